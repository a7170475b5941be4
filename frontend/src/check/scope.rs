//! The local part of Γ.

use super::Checker;
use super::signatures::Declared;
use crate::source::Span;
use crate::syntax::{self, Name};
use crate::typed::{Local, LocalId, Pattern};
use crate::types::{TypeId, Types};
use crate::wording::{definitions::repeated_name, warnings};
use cranelift_entity::{EntityRef, PrimaryMap};
use rustc_hash::FxHashMap;

#[derive(Default)]
pub struct Scope<'a> {
    /// Every variable of the definition so far.
    variables: Vec<Variable<'a>>,
    visible: FxHashMap<&'a str, LocalId>,
    /// The open bindings, innermost last, each with the variable that it hides.
    open: Vec<(LocalId, Option<LocalId>)>,
}

pub struct Variable<'a> {
    pub name: &'a Name,
    pub role: Role,
    pub declared: TypeId,
    pub written: Option<&'a syntax::Type>,
    /// Its type here, after refinement.
    pub current: TypeId,
    pub is_used: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Parameter,
    Variable,
    LoopState,
    Position,
}

impl<'a> Scope<'a> {
    pub fn lookup(&self, name: &str) -> Option<LocalId> {
        self.visible.get(name).copied()
    }

    /// The variables that a name can reach, innermost first.
    pub fn reachable(&self) -> impl Iterator<Item = &Variable<'a>> {
        let ids = self.open.iter().rev().map(|&(id, _)| id);
        ids.filter(|&id| self.lookup(&self[id].name.text) == Some(id)).map(|id| &self[id])
    }

    /// Where a nearby variable of this name was bound, now that it is out of reach.
    pub fn closed(&self, name: &str) -> Option<Span> {
        let mut nearby = self.variables.iter().rev().take(50).map(|variable| variable.name);
        nearby.find(|bound| bound.text == name).map(|bound| bound.span)
    }

    pub fn mark(&self) -> usize {
        self.open.len()
    }

    /// Closes the bindings made since `mark`.
    pub fn leave(&mut self, mark: usize) {
        for (id, hidden) in self.open.drain(mark..).rev() {
            let name = self.variables[id.index()].name.text.as_str();
            match hidden {
                Some(hidden) => self.visible.insert(name, hidden),
                None => self.visible.remove(name),
            };
        }
    }

    pub fn variable_count(&self) -> usize {
        self.variables.len()
    }

    /// Drops the variables of an expression that will be checked again.
    pub fn forget_after(&mut self, count: usize) {
        self.variables.truncate(count);
    }

    /// The locals of the definition that has just been checked.
    pub fn finish(&mut self) -> PrimaryMap<LocalId, Local> {
        let local =
            |v: Variable| Local { name: v.name.text.clone(), ty: v.declared, span: v.name.span };
        self.variables.drain(..).map(local).collect()
    }
}

impl<'a> std::ops::Index<LocalId> for Scope<'a> {
    type Output = Variable<'a>;

    fn index(&self, id: LocalId) -> &Variable<'a> {
        &self.variables[id.index()]
    }
}

impl std::ops::IndexMut<LocalId> for Scope<'_> {
    fn index_mut(&mut self, id: LocalId) -> &mut Self::Output {
        &mut self.variables[id.index()]
    }
}

impl<'a> Checker<'a> {
    pub(super) fn pattern_fits(&self, pattern: &syntax::Pattern, ty: TypeId) -> bool {
        let count = pattern.names.len();
        count == 1
            || ty == Types::EMPTY
            || self.types.elements(ty).is_some_and(|elements| elements.len() == count)
    }

    /// `Γ, x1 : b1, ..., xn : bn` for use in `body`. The pattern fits the type.
    pub(super) fn bind(
        &mut self,
        pattern: &'a syntax::Pattern,
        declared: Declared<'a>,
        role: Role,
        body: Span,
    ) -> Pattern {
        if let [name] = &pattern.names[..] {
            return Pattern {
                locals: vec![self.bind_name(name, declared, role, body)],
                ty: declared.ty,
            };
        }
        let nothing = || vec![Types::EMPTY; pattern.names.len()];
        let elements = self.types.elements(declared.ty).map_or_else(nothing, <[_]>::to_vec);
        let first = self.scope.variable_count();
        let mut locals = Vec::new();
        for (position, (name, &ty)) in pattern.names.iter().zip(&elements).enumerate() {
            let twin = self.scope.lookup(&name.text).filter(|twin| twin.index() >= first);
            if let Some(twin) = twin.filter(|_| role != Role::LoopState) {
                self.report(repeated_name(name, self.scope[twin].name.span));
            }
            locals.push(self.bind_name(
                name,
                self.declared_element(declared, position, ty),
                role,
                body,
            ));
        }
        let ty = self.types.tuple(elements);
        Pattern { locals, ty: self.within_limits(ty, pattern.span) }
    }

    pub(super) fn bind_name(
        &mut self,
        name: &'a Name,
        declared: Declared<'a>,
        role: Role,
        body: Span,
    ) -> LocalId {
        if name.text == "input" {
            self.report(warnings::hidden_input(name.span));
        }
        let Declared { ty, written } = declared;
        let id = LocalId::new(self.scope.variables.len());
        self.scope.variables.push(Variable {
            name,
            role,
            declared: ty,
            written,
            current: ty,
            is_used: false,
        });
        self.scope.open.push((id, self.scope.visible.insert(&name.text, id)));
        if role != Role::LoopState {
            self.index_local(name, id, Some(body));
        }
        id
    }
}
