//! Top-level names: signatures (Figure 17), and which equations belong to each.

use super::Checker;
use crate::syntax::{self, Equation, Head, Item, ItemKind, Name, TypeKind};
use crate::typed::DefinitionId;
use crate::typed::builtins::{self, InThesis};
use crate::types::{TypeId, Types};
use crate::wording::spelling::closest;
use crate::wording::{definitions as words, strict::Form, types::type_in_signature};
use rustc_hash::FxHashSet;

pub struct Global<'a> {
    pub name: &'a Name,
    /// `None` for a value.
    pub parameter: Option<Declared<'a>>,
    pub result: Declared<'a>,
    pub signature: Signature,
    pub equations: Vec<(&'a Item, &'a Equation)>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Signature {
    Read,
    /// Not even whether this is a function is certain.
    Broken,
    Missing,
}

/// A type, with its text if the program has that.
#[derive(Clone, Copy)]
pub struct Declared<'a> {
    pub ty: TypeId,
    pub written: Option<&'a syntax::Type>,
}

impl<'a> Declared<'a> {
    pub const UNKNOWN: Self = Self::unwritten(Types::EMPTY);

    pub const fn unwritten(ty: TypeId) -> Self {
        Self { ty, written: None }
    }
}

impl<'a> Checker<'a> {
    pub(super) fn declare_globals(&mut self) {
        let names_of = |signatures: bool| -> FxHashSet<&str> {
            let wanted =
                |item: &&Item| matches!(item.kind, ItemKind::Signature { .. }) == signatures;
            self.trees.items().filter(wanted).map(|item| item.name.text.as_str()).collect()
        };
        let (signed, defined) = (names_of(true), names_of(false));
        let mut strays = Vec::new();
        for file in &self.trees.files {
            let mut current = None;
            for item in &file.items {
                current = match &item.kind {
                    ItemKind::Signature { parameter, result } => {
                        Some(self.signature(item, parameter.as_ref(), result))
                    }
                    ItemKind::Equation(equation) => {
                        let is_signed = signed.contains(item.name.text.as_str());
                        let mut owner =
                            current.filter(|&id| self.belongs_to(id, item, is_signed, &defined));
                        if owner.is_none() && !is_signed {
                            owner = Some(self.unsigned(item, equation));
                        }
                        match owner {
                            Some(id) => self.globals[id].equations.push((item, equation)),
                            None => strays.push((item, equation)),
                        }
                        owner
                    }
                    _ => None,
                };
            }
        }
        for (item, equation) in strays {
            self.adopt(item, equation);
        }
        self.globals.keys().for_each(|id| self.check_kind(id));
    }

    /// SIG-VAL and SIG-FUN
    fn signature(
        &mut self,
        item: &'a Item,
        parameter: Option<&'a syntax::Type>,
        result: &'a syntax::Type,
    ) -> DefinitionId {
        self.muted = item.broken;
        let mut declared =
            |written| if item.broken { Declared::UNKNOWN } else { self.base_type(written, item) };
        let (parameter, result) = (parameter.map(&mut declared), declared(result));
        self.muted = false;
        let signature = if item.broken { Signature::Broken } else { Signature::Read };
        self.declare(Global {
            name: &item.name,
            parameter,
            result,
            signature,
            equations: Vec::new(),
        })
    }

    /// A name, or a tuple of such: all that a signature or a `typecase` in `item` may hold.
    pub(super) fn base_type(
        &mut self,
        written: &'a syntax::Type,
        item: impl Into<Option<&'a Item>>,
    ) -> Declared<'a> {
        if let Some(part) = unnamed_part(written) {
            self.excuse_names_of(written);
            let name = self.unused_type_name("Choice");
            let place = item.into().map(|item| item.span.before());
            self.report(type_in_signature(part.span, self.text(part.span), &name, place));
            return Declared::UNKNOWN;
        }
        self.expand(written).map_or(Declared::UNKNOWN, |ty| Declared { ty, written: Some(written) })
    }

    /// `x ⋆ Γ`
    fn declare(&mut self, global: Global<'a>) -> DefinitionId {
        let name = global.name;
        let id = self.globals.push(global);
        self.index_global(name, id);
        if let Some(&first) = self.global_ids.get(name.text.as_str()) {
            self.report(words::defined_twice(name, self.globals[first].name.span));
            return id;
        }
        match builtins::find(&name.text).filter(|builtin| self.thesis_has(builtin)) {
            Some(builtin) if !builtin.may_be_hidden() => {
                self.report(words::builtin_redefined(name));
                self.globals[id].signature = Signature::Broken;
            }
            Some(builtin) => self.beyond_thesis(name.span, Form::HiddenBuiltin(builtin.name)),
            None => {}
        }
        self.global_ids.insert(&name.text, id);
        id
    }

    /// Figure 16: whether Γ starts with this name.
    pub(super) fn thesis_has(&self, builtin: &builtins::Entry) -> bool {
        match builtin.in_thesis {
            InThesis::Always => true,
            InThesis::WithBoard => self.named.has_board(),
            InThesis::WithInput => self.named.get("Input").is_some(),
            InThesis::Never => false,
        }
    }

    /// Whether `equation` continues the definition before it, perhaps under a mistaken name.
    fn belongs_to(
        &mut self,
        id: DefinitionId,
        equation: &'a Item,
        is_signed: bool,
        defined: &FxHashSet<&str>,
    ) -> bool {
        let (global, name) = (&self.globals[id], &equation.name);
        if global.name.text == name.text {
            return true;
        }
        let is_mistaken = match global.equations.last() {
            None => {
                !defined.contains(global.name.text.as_str())
                    || is_board_equation(equation) && !is_signed
            }
            Some((last, _)) => {
                let alike = || closest(&name.text, [global.name.text.as_str()]).is_some();
                is_board_equation(last) && is_board_equation(equation) && !is_signed && alike()
            }
        };
        if is_mistaken
            && !self.excused.contains(global.name.text.as_str())
            && self.excused.insert(&name.text)
        {
            self.report(words::equation_name(name, self.globals[id].name));
        }
        is_mistaken
    }

    fn unsigned(&mut self, item: &'a Item, equation: &Equation) -> DefinitionId {
        if let Some(&id) = self.global_ids.get(item.name.text.as_str()) {
            return id;
        }
        self.declare(Global {
            name: &item.name,
            parameter: matches!(equation.head, Head::Function(_)).then_some(Declared::UNKNOWN),
            result: Declared::UNKNOWN,
            signature: Signature::Missing,
            equations: Vec::new(),
        })
    }

    /// An equation that stands apart from its signature.
    fn adopt(&mut self, item: &'a Item, equation: &'a Equation) {
        let id = self.global_ids[item.name.text.as_str()];
        if self.globals[id].equations.is_empty() || is_board_equation(item) {
            self.report(words::equation_apart(&item.name, self.globals[id].name.span));
        }
        self.globals[id].equations.push((item, equation));
    }
}

pub fn is_board_equation(item: &Item) -> bool {
    matches!(item.kind, ItemKind::Equation(Equation { head: Head::Cells(..), .. }))
}

fn unnamed_part(written: &syntax::Type) -> Option<&syntax::Type> {
    match &written.kind {
        TypeKind::Enumeration(_) | TypeKind::Extended(_) => Some(written),
        TypeKind::Tuple(elements) => elements.iter().find_map(unnamed_part),
        TypeKind::Name(_) | TypeKind::Error => None,
    }
}
