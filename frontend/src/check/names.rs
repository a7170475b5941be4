//! Names in expressions: T-VAR and T-SYMBOL.

use super::Checker;
use super::expect::Hint;
use super::expressions::{FAILED, Typed};
use super::scope::Role;
use super::signatures::Signature;
use crate::syntax::Name;
use crate::typed::builtins::{self, InThesis, Meaning};
use crate::typed::{Builtin, DefinitionId, ExprKind, LocalId};
use crate::types::Types;
use crate::wording::{calls, strict::Form};

#[derive(Clone, Copy)]
pub enum Resolved {
    Local(LocalId),
    Global(DefinitionId),
    Builtin(&'static builtins::Entry),
}

impl<'a> Checker<'a> {
    /// T-SYMBOL
    pub(super) fn symbol(&mut self, name: &Name, hint: Hint<'a>) -> Typed {
        let Some(&id) = self.symbols.ids.get(name.text.as_str()) else {
            self.unknown_name(name, false, hint);
            return FAILED;
        };
        self.index_symbol(name);
        (ExprKind::Symbol(id), self.symbols.all[id].ty)
    }

    /// T-VAR
    pub(super) fn variable(&mut self, name: &Name) -> Typed {
        let (signature, parameter) = match self.resolve(name, false) {
            None => return FAILED,
            Some(Resolved::Local(id)) => return (ExprKind::Local(id), self.scope[id].current),
            Some(Resolved::Global(id)) if self.globals[id].parameter.is_none() => {
                return (ExprKind::Value(id), self.globals[id].result.ty);
            }
            Some(Resolved::Global(id)) => (
                self.describe_global(id),
                self.globals[id].parameter.map_or(Types::EMPTY, |each| each.ty),
            ),
            Some(Resolved::Builtin(builtin)) => match builtin.meaning {
                Meaning::Input => return (ExprKind::Input, self.named.input),
                Meaning::Width => {
                    return (ExprKind::Int(self.named.board.width.into()), Types::INT);
                }
                Meaning::Height => {
                    return (ExprKind::Int(self.named.board.height.into()), Types::INT);
                }
                Meaning::Function(function) => {
                    (builtin.signature.into(), self.builtin_type(function).0)
                }
            },
        };
        self.report_guessing(calls::missing_arguments(name, &signature), |checker| {
            checker.meant_arguments(name.span, parameter)
        });
        FAILED
    }

    /// `None` if the name is unknown, which is reported, or its signature could not be read.
    pub(super) fn resolve(&mut self, name: &Name, is_called: bool) -> Option<Resolved> {
        // The thesis does not bind position names, so they must not hide its functions.
        let hides = |&id: &LocalId| !is_called || self.scope[id].role != Role::Position;
        if let Some(id) = self.scope.lookup(&name.text).filter(hides) {
            if self.scope[id].role == Role::Position {
                self.beyond_thesis(name.span, Form::PositionName);
            }
            self.scope[id].is_used = true;
            // The start of a loop's state has the span of the binding, and is not in the text.
            if name.span != self.scope[id].name.span {
                self.index_local(name, id, None);
            }
            return Some(Resolved::Local(id));
        }
        if let Some(&id) = self.global_ids.get(name.text.as_str()) {
            self.index_global(name, id);
            return (self.globals[id].signature != Signature::Broken)
                .then_some(Resolved::Global(id));
        }
        let Some(builtin) = builtins::find(&name.text) else {
            self.unknown_name(name, is_called, None);
            return None;
        };
        if self.dialect.strict && !self.thesis_has(builtin) {
            let form = match builtin.in_thesis {
                InThesis::WithInput => Form::NoInput,
                InThesis::WithBoard => Form::NoBoard,
                _ if builtin.meaning == Meaning::Function(Builtin::Random) => Form::Random,
                _ => Form::ClassroomBuiltin(builtin.name),
            };
            self.beyond_thesis(name.span, form);
        }
        self.index_builtin(name, builtin);
        Some(Resolved::Builtin(builtin))
    }
}
