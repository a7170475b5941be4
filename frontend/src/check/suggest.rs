//! Searches of the whole environment for something to suggest. A correct program needs none.

use super::Checker;
use super::expect::Hint;
use super::expressions::Typed;
use super::type_definitions::RESERVED;
use crate::source::Span;
use crate::syntax::{Equation, Head, Item, Name};
use crate::typed::ExprKind;
use crate::typed::builtins::{self, Meaning};
use crate::types::{Base, TypeId, Types};
use crate::wording::names::{self as words, Instead};
use crate::wording::spelling::closest;
use crate::wording::{strict::Form, warnings};

/// How many names may be looked at in all, so that a large program full of mistakes stays quick.
const SEARCHED_NAMES: usize = 1_000_000;

impl<'a> Checker<'a> {
    /// Whether one more search of the environment can be afforded.
    pub(super) fn may_search(&mut self) -> bool {
        let names =
            self.globals.len() + self.symbols.all.len() + self.named.all.len() + self.scope.mark();
        self.searched_names += names + self.body.map_or(0, |body| body.range().len() / 8);
        self.searched_names <= SEARCHED_NAMES
    }

    pub(super) fn may_use(&self, builtin: &builtins::Entry) -> bool {
        !self.global_ids.contains_key(builtin.name)
            && (!self.dialect.strict || self.thesis_has(builtin))
    }

    /// The names that stand for a value here, nearest first, with their types.
    pub(super) fn values(&self) -> impl Iterator<Item = (&'a str, TypeId)> {
        let locals =
            self.scope.reachable().map(|local| (self.text(local.name.span), local.current));
        let globals = self.globals.values().filter(|global| global.parameter.is_none());
        let builtins =
            builtins::ALL.iter().filter(|builtin| !builtin.is_function() && self.may_use(builtin));
        locals
            .chain(globals.map(|global| (global.name.text.as_str(), global.result.ty)))
            .chain(self.symbols.all.values().map(|symbol| (symbol.name.text.as_str(), symbol.ty)))
            .chain([("True", Types::BOOL), ("False", Types::BOOL)])
            .chain(builtins.map(|builtin| match builtin.meaning {
                Meaning::Input => (builtin.name, self.named.input),
                _ => (builtin.name, Types::INT),
            }))
    }

    pub(super) fn functions(&self) -> impl Iterator<Item = &'a str> {
        let own = self.globals.values().filter(|global| global.parameter.is_some());
        let builtins =
            builtins::ALL.iter().filter(|builtin| builtin.is_function() && self.may_use(builtin));
        own.map(|global| global.name.text.as_str()).chain(builtins.map(|builtin| builtin.name))
    }

    fn type_names(&self) -> impl Iterator<Item = &'a str> {
        self.named.all.iter().map(|named| named.name).chain(RESERVED)
    }

    pub(super) fn unknown_name(&mut self, name: &Name, is_called: bool, hint: Hint<'a>) {
        let text = name.text.as_str();
        if self.excused.contains(text) {
            return;
        }
        let is_value = !is_called && self.may_search();
        let wanted = hint
            .map(|hint| hint.declared.ty)
            .filter(|&ty| is_value && !self.types[ty].symbols.is_empty());
        let instead = match self.scope.closed(text) {
            _ if self.named.get(text).is_some() || RESERVED.contains(&text) => Instead::IsType,
            _ if self.symbols.ids.contains_key(text) => Instead::IsSymbol,
            Some(bound) => Instead::OutOfScope(bound),
            None if is_value && let Some(function) = self.function_with_parameter(text) => {
                Instead::OtherFunction(function)
            }
            None if let Some(ty) = wanted.filter(|_| !text.starts_with(char::is_lowercase)) => {
                Instead::OneOf(self.symbol_names(ty))
            }
            None if is_value && self.reads_undeclared_input() => Instead::Answer,
            None => Instead::Nothing,
        };
        let is_explained = matches!(instead, Instead::OutOfScope(_));
        self.report_guessing(words::unknown_name(name, is_called, instead), |checker| {
            match is_explained {
                true => Vec::new(),
                false => checker.meant_names(name, is_called, hint),
            }
        });
    }

    fn function_with_parameter(&self, name: &str) -> Option<&'a Name> {
        let has_it = |(_, equation): &&(&Item, &Equation)| matches!(&equation.head, Head::Function(pattern) if pattern.names.iter().any(|each| each.text == name));
        self.globals
            .values()
            .find_map(|global| global.equations.first().filter(has_it).map(|_| global.name))
    }

    pub(super) fn symbol_names(&self, ty: TypeId) -> Vec<&'a str> {
        let symbols = self.types[ty].symbols.iter().take(warnings::MOST_FITTING + 1);
        symbols.map(|&id| self.symbols.all[id].name.text.as_str()).collect()
    }

    pub(super) fn unknown_type(&mut self, name: &Name) {
        let instead = match name.text.to_lowercase().as_str() {
            _ if self.symbols.ids.contains_key(name.text.as_str()) => Instead::IsSymbol,
            "integer" | "number" | "num" | "nat" => Instead::Similar("Int"),
            "grid" | "array" if self.named.has_board() => Instead::Similar("Board"),
            "position" | "pos" | "point" | "coordinate" | "coord" | "pair" | "tuple" => {
                Instead::Position
            }
            "boolean" => Instead::Similar("Bool"),
            _ if !self.may_search() => Instead::Nothing,
            _ => closest(&name.text, self.type_names()).map_or(Instead::Nothing, Instead::Similar),
        };
        self.report(words::unknown_type(name, instead));
    }

    /// T-HOLE
    pub(super) fn hole(&mut self, span: Span, hint: Hint<'a>) -> Typed {
        let expected =
            hint.map(|hint| hint.declared).filter(|declared| declared.ty != Types::EMPTY);
        let mut fitting = Vec::new();
        if self.may_search() {
            let fits = |&(_, ty): &(_, TypeId)| {
                ty != Types::EMPTY && expected.is_none_or(|e| self.fits(ty, e.ty))
            };
            let results = self.globals.values().filter(|global| global.parameter.is_some());
            let calls =
                results.map(|global| (global.name.text.as_str(), global.result.ty)).filter(fits);
            let is_default = |name| {
                self.scope.lookup(name).is_none()
                    && builtins::find(name).is_some_and(|b| self.may_use(b) && !self.thesis_has(b))
            };
            let names = self
                .values()
                .filter(fits)
                .map(|(name, _)| name)
                .filter(|name| !is_default(name))
                .map(String::from);
            for name in names.chain(calls.map(|(name, _)| format!("{name}(...)"))) {
                if fitting.len() <= warnings::MOST_FITTING && !fitting.contains(&name) {
                    fitting.push(name);
                }
            }
        }
        let ty = expected.map(|expected| self.describe_written(expected.ty, expected.written));
        let warning = warnings::hole(span, ty, &fitting);
        self.index_hole(&warning);
        match self.dialect.strict {
            true => self.beyond_thesis(span, Form::Hole),
            false => self.report(warning),
        }
        (ExprKind::Hole, Types::EMPTY)
    }

    pub(super) fn unused_type_name(&self, wish: &str) -> String {
        let is_free = |name: &String| {
            self.named.get(name).is_none() && !self.symbols.ids.contains_key(name.as_str())
        };
        let numbered = (2..100).map(|number| format!("{wish}{number}"));
        std::iter::once(wish.to_string())
            .chain(numbered)
            .find(is_free)
            .unwrap_or_else(|| wish.into())
    }

    /// Where a new type definition can go: after the program's last, or its `game` line.
    pub(super) fn place_for_type(&self) -> Option<Span> {
        let last = self
            .named
            .all
            .last()
            .map(|named| named.item.span)
            .filter(|span| span.file == self.trees.program);
        last.or(self.trees.game().map(|game| game.span)).map(Span::after)
    }

    /// The narrowest type that a signature can name around `part`, which is within `whole`.
    pub(super) fn covering_name(&self, part: TypeId, whole: TypeId) -> String {
        self.nameable_text(part).unwrap_or_else(|| {
            let around =
                self.named.all.iter().filter(|named| self.types.is_subtype(part, named.ty));
            let narrowest = around.min_by_key(|named| self.types[named.ty].symbols.len());
            narrowest.map_or_else(|| self.describe(whole), |named| named.name.into())
        })
    }

    /// An expression of the type, with a hole where there is none to offer.
    pub(super) fn example_value(&self, ty: TypeId) -> String {
        let ty = &self.types[ty];
        let empty = self.symbols.ids.get("Empty").filter(|&&empty| ty.has(empty));
        let is_cell = ty == &self.types[self.named.board.content];
        match (empty.filter(|_| is_cell).or(ty.symbols.first()), &ty.base) {
            (Some(&symbol), _) => self.symbols.all[symbol].name.text.clone(),
            (_, Some(Base::Int)) => {
                if is_cell && self.named.has_board() { "0" } else { "1" }.into()
            }
            (_, Some(Base::Bool)) => "False".into(),
            (_, Some(Base::Tuple(elements))) => {
                let elements: Vec<_> =
                    elements.iter().map(|&element| self.example_value(element)).collect();
                format!("({})", elements.join(", "))
            }
            (_, Some(Base::Board)) => self
                .values()
                .find(|&(_, ty)| ty == Types::BOARD)
                .map_or("?", |board| board.0)
                .into(),
            (_, None) => "?".into(),
        }
    }
}
