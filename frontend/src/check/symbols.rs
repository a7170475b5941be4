//! Symbolic values: which type declares each (ENV-TYPEDEF's `V : N`), and their freshness.

use super::Checker;
use super::type_definitions::RESERVED;
use crate::check::analysis::NameKind;
use crate::limits;
use crate::source::Span;
use crate::syntax::{Name, Type, TypeKind};
use crate::types::{SymbolId, TypeId, Types};
use crate::wording::{self, strict::Form, types as words, warnings};
use cranelift_entity::PrimaryMap;
use rustc_hash::FxHashMap;

#[derive(Default)]
pub struct Symbols<'a> {
    pub all: PrimaryMap<SymbolId, Symbol<'a>>,
    pub ids: FxHashMap<&'a str, SymbolId>,
    lists: Vec<List<'a>>,
}

pub struct Symbol<'a> {
    /// Where it is first listed.
    pub name: &'a Name,
    pub ty: TypeId,
    /// Numbers the enumeration in which that is.
    pub list: usize,
}

/// An enumeration in a type definition.
#[derive(Clone, Copy)]
struct List<'a> {
    names: &'a [Name],
    span: Span,
    definition: usize,
    in_tuple: bool,
}

impl<'a> Checker<'a> {
    pub(super) fn declare_symbols(&mut self) {
        for definition in 0..self.named.all.len() {
            let written = self.named.all[definition].written;
            let whole = List { names: &[], span: written.span, definition, in_tuple: false };
            self.declare_lists(written, whole);
        }
    }

    fn declare_lists(&mut self, written: &'a Type, place: List<'a>) {
        match &written.kind {
            TypeKind::Enumeration(names) => {
                self.symbols.lists.push(List { names, span: written.span, ..place });
                names.iter().for_each(|name| self.declare_symbol(name));
            }
            TypeKind::Tuple(elements) => {
                let place = List { in_tuple: place.in_tuple || elements.len() > 1, ..place };
                elements.iter().for_each(|element| self.declare_lists(element, place));
            }
            TypeKind::Extended(parts) => {
                parts.iter().for_each(|part| self.declare_lists(part, place))
            }
            TypeKind::Name(_) | TypeKind::Error => {}
        }
    }

    fn declare_symbol(&mut self, name: &'a Name) {
        if self.symbols.ids.contains_key(name.text.as_str()) {
            return;
        }
        if self.symbols.all.len() == limits::SYMBOLS {
            return self.give_up(wording::limits::symbols(name.span));
        }
        if RESERVED.contains(&name.text.as_str()) {
            self.report(words::reserved_type_name(name, "a symbol"));
        } else if let Some(ty) = self.named.get(&name.text).map(|ty| ty.item.name.span) {
            self.beyond_thesis(ty.max(name.span), Form::SymbolNamedAsType);
        }
        let id = self.symbols.all.push(Symbol {
            name,
            ty: Types::EMPTY,
            list: self.symbols.lists.len(),
        });
        self.symbols.ids.insert(&name.text, id);
    }

    pub(super) fn enumeration(&mut self, names: &[Name]) -> Option<TypeId> {
        let symbols = names.iter().map(|name| self.symbols.ids.get(name.text.as_str()).copied());
        let symbols = symbols.collect::<Option<_>>()?;
        Some(self.types.enumeration(symbols))
    }

    /// A symbol's type is the first that declares it; `Input` and tuples come last.
    pub(super) fn type_symbols(&mut self) {
        if self.gave_up.is_some() {
            return;
        }
        let lists = std::mem::take(&mut self.symbols.lists);
        let comes_last =
            |list: &&List| list.in_tuple || self.named.all[list.definition].name == "Input";
        let (last, first): (Vec<&List>, Vec<_>) = lists.iter().partition(comes_last);
        // Backwards, so that the first declaration has the last word.
        for list in first.into_iter().chain(last).rev() {
            let ty = match list.in_tuple {
                true => self.enumeration(list.names).unwrap_or(Types::EMPTY),
                false => self.named.all[list.definition].ty,
            };
            for name in list.names {
                self.symbols.all[self.symbols.ids[name.text.as_str()]].ty = ty;
            }
        }
        for list in lists {
            list.names.iter().for_each(|name| self.index_symbol(name));
            self.check_freshness(list);
        }
    }

    fn check_freshness(&mut self, list: List<'a>) {
        let first_listing =
            |name: &Name| self.symbols.all[self.symbols.ids[name.text.as_str()]].name.span;
        let Some(again) = list.names.iter().find(|name| first_listing(name) != name.span) else {
            return;
        };
        let first = first_listing(again);
        if self.dialect.strict {
            return self.beyond_thesis(again.span, Form::SymbolAgain);
        }
        let better = self.as_extension(list).map(|better| (list.span, better));
        self.report(warnings::symbol_again(again, first, better));
    }

    /// `Player & {Empty}` for `{X, O, Empty}`.
    fn as_extension(&mut self, list: List<'a>) -> Option<String> {
        let whole = self.enumeration(list.names).filter(|_| self.may_search())?;
        let earlier = self.named.all[..list.definition].iter();
        let within = earlier
            .filter(|named| named.ty != Types::EMPTY && self.types.is_subtype(named.ty, whole));
        let part = within.max_by_key(|named| self.types[named.ty].symbols.len())?;
        let is_new = |name: &&str| !self.types[part.ty].has(self.symbols.ids[name]);
        let rest: Vec<_> =
            list.names.iter().map(|name| name.text.as_str()).filter(is_new).collect();
        Some(if rest.is_empty() {
            part.name.into()
        } else {
            format!("{} & {{{}}}", part.name, rest.join(", "))
        })
    }

    /// The symbols of a type that was refused are not unknown as well.
    pub(super) fn excuse_names_of(&mut self, written: &'a Type) {
        match &written.kind {
            TypeKind::Enumeration(names) => {
                self.excused.extend(names.iter().map(|name| name.text.as_str()))
            }
            TypeKind::Tuple(parts) | TypeKind::Extended(parts) => {
                parts.iter().for_each(|part| self.excuse_names_of(part));
            }
            TypeKind::Name(_) | TypeKind::Error => {}
        }
    }

    pub(super) fn index_symbol(&mut self, name: &Name) {
        let Symbol { name: first, ty, .. } = self.symbols.all[self.symbols.ids[name.text.as_str()]];
        self.index_name(name.span, NameKind::Symbol, Some(first.span), |checker| {
            checker.describe(ty)
        });
    }
}
