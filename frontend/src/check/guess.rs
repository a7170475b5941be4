//! Guessing, from the types and the names in reach, what a mistake was meant to be.
//!
//! A guess need only be plausible, since `repair` tries it before anyone sees it.

use super::Checker;
use super::expect::{Expected, Hint};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::Span;
use crate::syntax::{self, Name, TypeKind};
use crate::typed::{Expr, ExprKind};
use crate::types::{TypeId, Types};
use crate::wording::guesses::{self as words, Fix};
use crate::wording::mismatch::Reason;
use crate::wording::spelling::closest;

/// How many of the program's types, and of the nearest variables, a guess considers.
const TYPES: usize = 5;
const VARIABLES: usize = 12;

const POSITION: &str = "(Int, Int)";

impl<'a> Checker<'a> {
    fn own_type_names(&self) -> impl Iterator<Item = &'a str> {
        let names = self.named.all.iter().map(|named| named.name);
        names.filter(|name| !matches!(*name, "Content" | "Input")).take(TYPES)
    }

    /// How often the equation that is being checked has the word.
    fn mentions(&self, word: &str) -> usize {
        let body = self.body.map_or("", |body| self.text(body));
        body.split(|c: char| !c.is_alphanumeric() && !"_'".contains(c))
            .filter(|each| *each == word)
            .count()
    }

    pub(super) fn reads_undeclared_input(&self) -> bool {
        self.named.get("Input").is_none() && self.mentions("input") > 0
    }

    /// A type error near `input` often means that `Input` is not what the program needs.
    pub(super) fn input_types(&self, error: &Diagnostic) -> Vec<Fix> {
        use Code::*;
        if !matches!(error.code, TypeMismatch | NoCommonType | TupleShape | ArgumentCount) {
            return Vec::new();
        }
        let fix = |ty| match self.named.get("Input") {
            None if self.reads_undeclared_input() => {
                Some(words::new_input_type(self.place_for_type()?, ty))
            }
            Some(input) if self.text(error.span) == "input" && input.ty == Types::INT => {
                Some(words::other_input_type(input.written.span, ty))
            }
            _ => None,
        };
        [POSITION, "Bool"].into_iter().chain(self.own_type_names()).map_while(fix).collect()
    }

    pub(super) fn meant_names(&self, name: &Name, is_called: bool, hint: Hint) -> Vec<Fix> {
        let (text, small) = (name.text.as_str(), name.text.to_lowercase());
        let all = || -> Vec<_> {
            if is_called {
                self.functions().collect()
            } else {
                self.values().map(|value| value.0).collect()
            }
        };
        let mut meant: Vec<_> = closest(text, all()).into_iter().map(String::from).collect();
        let is_symbol = !text.starts_with(char::is_lowercase);
        let is_short_for = |short: &str, long: &str| {
            short.len() > 2 && long.len() > short.len() && long.contains(short)
        };
        let alike = all().into_iter().filter(|other| {
            let other = other.to_lowercase();
            (is_short_for(&small, &other) || is_short_for(&other, &small))
                && (is_called || is_symbol)
        });
        meant.extend(alike.take(2).map(String::from));
        if is_symbol && ["none", "blank", "nothing", "null", "free"].contains(&small.as_str()) {
            meant.extend(self.symbols.ids.contains_key("Empty").then(|| "Empty".into()));
        }
        if !is_called && !is_symbol {
            meant.extend(self.meant_variables(&small));
        }
        let similar = meant.iter().map(|similar| words::did_you_mean(name.span, text, similar));
        let listing =
            hint.filter(|_| is_symbol && !is_called).and_then(|hint| self.listing(text, hint));
        similar.chain(listing).collect()
    }

    /// `b` for `board`, a parameter that is never used, or `x * y` for `xy`.
    fn meant_variables(&self, written: &str) -> Vec<String> {
        let nearest = || {
            self.scope
                .reachable()
                .take(VARIABLES)
                .map(|local| (self.text(local.name.span), local.current))
        };
        let is_alike = |&(name, ty): &(&str, TypeId)| {
            let name = name.to_lowercase();
            written.starts_with(&name)
                || name.starts_with(written)
                || self.describe(ty).to_lowercase() == written
        };
        let product = |(left, _): (&str, _)| {
            let right =
                written.strip_prefix(left).filter(|right| self.scope.lookup(right).is_some())?;
            Some(format!("{left} * {right}"))
        };
        // Two long names that are not alike probably mean two things.
        let is_unused = |&(name, _): &(&str, TypeId)| {
            self.mentions(name) == 0 && name.len().min(written.len()) <= 2
        };
        let alike = nearest()
            .filter(is_alike)
            .filter(|local| is_unused(local) || local.1 != Types::INT || written.len() > 2);
        let names = alike.chain(nearest().filter(is_unused)).map(|local| local.0.into());
        nearest().filter_map(product).chain(names).take(4).collect()
    }

    /// Adds a symbol to the type that is needed where it stands.
    fn listing(&self, symbol: &str, hint: Expected) -> Option<Fix> {
        let ty = Some(hint.declared.ty).filter(|&ty| {
            !self.types[ty].symbols.is_empty() || matches!(hint.reason, Reason::Cell)
        })?;
        let name = match hint.declared.written {
            Some(written) => self.text(written.span),
            None if ty == self.named.board.content => "Content",
            None => self.named.names.get(&ty)?,
        };
        let named = self.named.get(name).filter(|_| self.named.get(symbol).is_none())?;
        let last = match &named.written.kind {
            TypeKind::Extended(parts) => parts.last()?,
            _ => named.written,
        };
        let name = &named.item.name.text;
        Some(match &last.kind {
            TypeKind::Enumeration(names) => {
                words::new_symbol(symbol, name, names.last()?.span.after(), true)
            }
            _ => words::new_symbol(symbol, name, last.span.after(), false),
        })
    }

    /// `expr` does not fit, and is a branch of something of the type `whole`.
    pub(super) fn meant_values(&self, expr: &Expr, expected: Expected, whole: TypeId) -> Vec<Fix> {
        let wanted = expected.declared.ty;
        let is_loop = matches!(expr.kind, ExprKind::While { .. });
        let is_literal =
            matches!(expr.kind, ExprKind::Int(_) | ExprKind::Bool(_) | ExprKind::Symbol(_));
        let elements =
            self.types.elements(expr.ty).filter(|_| !matches!(expr.kind, ExprKind::Tuple(_)));
        let mut fitting =
            elements.into_iter().flatten().enumerate().filter(|(_, ty)| self.fits(**ty, wanted));
        match (fitting.next(), fitting.next()) {
            (Some((position, _)), None) => {
                let is_atom = matches!(
                    expr.kind,
                    ExprKind::Local(_) | ExprKind::Value(_) | ExprKind::Call(..) | ExprKind::Input
                );
                return vec![words::part_of_tuple(expr.span, is_atom, position)];
            }
            (Some(_), _) if is_loop => return Vec::new(),
            _ => {}
        }
        let (Reason::Result(name), Some(written)) = (expected.reason, expected.declared.written)
        else {
            return Vec::new();
        };
        let is_question = ["is", "has", "can"].iter().any(|start| {
            name.strip_prefix(start).is_some_and(|rest| rest.starts_with(char::is_uppercase))
        });
        let is_expression_slip = is_literal && self.body == Some(expr.span)
            || wanted == Types::BOOL && is_question
            || wanted == Types::BOARD
                && expr.ty != Types::INT
                && self.fits(expr.ty, self.named.board.content);
        let ty = self.nameable_text(whole).filter(|_| !is_expression_slip);
        Vec::from_iter(ty.map(|ty| words::result_type(written.span, ty)))
    }

    /// The one variable in reach that has the type.
    fn only_variable(&self, ty: TypeId, excluded: &[&str]) -> Option<&'a str> {
        let fitting =
            self.scope.reachable().take(VARIABLES).filter(|local| self.fits(local.current, ty));
        let mut names =
            fitting.map(|local| self.text(local.name.span)).filter(|name| !excluded.contains(name));
        names.next().filter(|_| names.next().is_none())
    }

    /// For a function that is named with no arguments.
    pub(super) fn meant_arguments(&self, function: Span, parameter: TypeId) -> Vec<Fix> {
        let wanted = self.types.elements(parameter).unwrap_or(std::slice::from_ref(&parameter));
        let names: Option<Vec<_>> = wanted.iter().map(|&ty| self.only_variable(ty, &[])).collect();
        Vec::from_iter(names.map(|names| words::arguments(function, &names.join(", "))))
    }

    /// For a call with one argument too many or too few.
    pub(super) fn meant_call(&self, given: &[Span], wanted: &[TypeId]) -> Vec<Fix> {
        let texts: Vec<_> = given.iter().map(|&span| self.text(span)).collect();
        let fix = |(position, &ty): (usize, &TypeId)| {
            if given.len() == wanted.len() + 1 && self.types.is_subtype(Types::POSITION, ty) {
                return Some(words::position_brackets(given[position].to(given[position + 1])));
            }
            let name =
                self.only_variable(ty, &texts).filter(|_| given.len() + 1 == wanted.len())?;
            Some(words::one_more_argument(
                name,
                &self.describe(ty),
                given.get(position).copied(),
                *given.last()?,
            ))
        };
        wanted.iter().enumerate().take(VARIABLES).filter_map(fix).collect()
    }

    /// Signatures for an equation with these parameters: first what their names suggest, and then
    /// with one type changed. `results` are the result types that are likely.
    pub(super) fn meant_signatures(
        &self,
        parameters: Option<&syntax::Pattern>,
        results: &[String],
    ) -> Vec<String> {
        let Some(parameters) = parameters.filter(|pattern| pattern.names.len() <= VARIABLES) else {
            return if results.is_empty() {
                vec!["Int".into(), "Bool".into()]
            } else {
                results.to_vec()
            };
        };
        let types =
            || self.named.has_board().then_some("Board").into_iter().chain(self.own_type_names());
        let suggested = |name: &Name| match name.text.to_lowercase().as_str() {
            "pos" | "position" => POSITION,
            "n" | "x" | "y" => "Int",
            small => types().find(|ty| ty.to_lowercase().starts_with(small)).unwrap_or("Int"),
        };
        let first: Vec<_> = parameters.names.iter().map(suggested).collect();
        let changed = (0..first.len()).flat_map(|position| {
            let others = ["Int", "Bool", POSITION].into_iter().chain(types());
            let first = &first;
            others
                .filter(move |ty| *ty != first[position])
                .map(move |ty| [&first[..position], &[ty], &first[position + 1..]].concat())
        });
        let signatures = std::iter::once(first.clone()).chain(changed).flat_map(|types| {
            let takes = if let [only] = types[..] {
                only.into()
            } else {
                format!("({})", types.join(", "))
            };
            let results = if results.is_empty() {
                vec![types[0].into(), "Int".into()]
            } else {
                results.to_vec()
            };
            results.into_iter().map(move |result| format!("{takes} -> {result}"))
        });
        signatures.take(2 * VARIABLES).collect()
    }

    /// The names that a body uses and nothing defines, which may be meant as its parameters.
    pub(super) fn free_names(&self, body: &syntax::Expr, names: &mut Vec<&'a str>) {
        if let syntax::ExprKind::Variable(name) = &body.kind {
            let text = self.text(name.span);
            let is_known =
                self.global_ids.contains_key(text) || crate::typed::builtins::find(text).is_some();
            names.extend(
                (!is_known && names.len() < VARIABLES && !names.contains(&text)).then_some(text),
            );
        }
        body.for_each_child(|child| self.free_names(child, names));
    }
}
