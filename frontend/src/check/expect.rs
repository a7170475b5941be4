//! T-SUBSUMPTION where the context needs a type, and finding the culprit when it fails.

use super::Checker;
use super::signatures::Declared;
use crate::diagnostic::Code;
use crate::syntax;
use crate::typed::{Expr, ExprKind};
use crate::types::{TypeId, Types};
use crate::wording::mismatch::{self as words, Found, Reason, Wanted};

#[derive(Clone, Copy)]
pub struct Expected<'a> {
    pub declared: Declared<'a>,
    pub reason: Reason<'a>,
}

/// What the context will probably need. It changes messages, and never a type.
pub type Hint<'a> = Option<Expected<'a>>;

impl<'a> Expected<'a> {
    pub fn plain(ty: TypeId, reason: Reason<'a>) -> Self {
        Self { declared: Declared::unwritten(ty), reason }
    }
}

impl<'a> Checker<'a> {
    pub(super) fn expect(&mut self, expr: &'a syntax::Expr, expected: Expected<'a>) -> Expr {
        let typed = self.infer(expr, Some(expected));
        self.subsume(&typed, expected);
        typed
    }

    /// T-SUBSUMPTION
    pub(super) fn subsume(&mut self, expr: &Expr, expected: Expected<'a>) {
        self.record_subsumption(expr, expected.declared);
        if !self.fits(expr.ty, expected.declared.ty) {
            self.blame(expr, expected);
        }
    }

    pub(super) fn fits(&self, ty: TypeId, expected: TypeId) -> bool {
        expected == Types::EMPTY || self.types.is_subtype(ty, expected)
    }

    pub(super) fn expected_element(
        &self,
        tuple: Expected<'a>,
        position: usize,
        of: usize,
    ) -> Hint<'a> {
        let elements =
            self.types[tuple.declared.ty].elements().filter(|elements| elements.len() == of)?;
        let reason = match tuple.reason {
            Reason::Argument { function, position: None, builtin } => {
                Reason::Argument { function, position: Some(position), builtin }
            }
            Reason::Argument { function, .. } => Reason::Part(function),
            Reason::Result(name) => Reason::Part(name),
            Reason::Position => Reason::Coordinate,
            Reason::LoopBody | Reason::Equality | Reason::Cell => return None,
            reason => reason,
        };
        Some(Expected {
            declared: self.declared_element(tuple.declared, position, elements[position]),
            reason,
        })
    }

    /// Reports the branches and elements of `expr` that do not fit.
    pub(super) fn blame(&mut self, expr: &Expr, expected: Expected<'a>) {
        let mut results = Vec::new();
        collect_results(expr, &mut results);
        let total = results.len();
        results.retain(|result| !self.fits(result.ty, expected.declared.ty));
        // If no branch fits, it is more likely that the expectation is wrong, once.
        if results.len() == total {
            results.truncate(1);
        }
        for result in results {
            match &result.kind {
                ExprKind::Tuple(elements)
                    if self.expected_element(expected, 0, elements.len()).is_some() =>
                {
                    for (position, element) in elements.iter().enumerate() {
                        if let Some(expected) =
                            self.expected_element(expected, position, elements.len())
                        {
                            self.blame(element, expected);
                        }
                    }
                }
                _ => self.mismatch(result, expected, expr.ty),
            }
        }
    }

    /// `whole` is the type of the expression of which `expr` is a branch.
    fn mismatch(&mut self, expr: &Expr, expected: Expected<'a>, whole: TypeId) {
        let Declared { ty, written } = expected.declared;
        let name = self.describe_written(ty, written);
        let wanted = Wanted {
            meaning: self.named.get(&name).map(|named| self.written_text(named.written.span)),
            ty: name,
            written: written.map(|written| written.span),
            reason: expected.reason,
            symbols: self.symbol_names(ty),
            lacks_board: !self.named.has_board(),
        };
        let excess = self.types.without(expr.ty, ty);
        let overlaps = self.types[excess].base.is_none() && excess != expr.ty;
        let diagnostic = match expr.kind {
            ExprKind::Symbol(symbol) if self.types[ty].has(symbol) => words::symbol_of_other_type(
                self.found(expr),
                wanted,
                self.symbols.all[symbol].name.span,
            ),
            ExprKind::Symbol(_) => words::mismatch(self.found(expr), wanted, false),
            ExprKind::Local(id)
                if !overlaps
                    && self.types.intersection(self.scope[id].declared, ty) != Types::EMPTY =>
            {
                words::narrowed_away(self.found(expr), wanted)
            }
            _ if overlaps && self.narrowing_is_unsure => return,
            _ if overlaps => {
                words::needs_narrowing(self.found(expr), wanted, self.narrowing(expr, excess))
            }
            _ => words::mismatch(
                self.found(expr),
                wanted,
                matches!(expr.kind, ExprKind::While { .. }),
            ),
        };
        let is_plain = diagnostic.code == Code::TypeMismatch;
        self.report_guessing(diagnostic, |checker| {
            if is_plain { checker.meant_values(expr, expected, whole) } else { Vec::new() }
        });
    }

    /// Reports a tuple that might be a symbol instead, where its parts are wanted.
    pub(super) fn needs_narrowing_to_tuple(&mut self, expr: &Expr) -> bool {
        let is_extended =
            self.types[expr.ty].elements().is_some() && self.types.elements(expr.ty).is_none();
        if is_extended {
            let tuple = self.types.base_of(expr.ty);
            self.mismatch(expr, Expected::plain(tuple, Reason::Parts), expr.ty);
        }
        is_extended
    }

    fn narrowing(&self, expr: &Expr, excess: TypeId) -> words::Narrowing<'a> {
        let symbols =
            self.types[excess].symbols.iter().map(|&id| self.symbols.all[id].name.text.as_str());
        words::Narrowing {
            symbols: symbols.collect(),
            their_type: self.named.names.get(&excess).copied(),
            is_variable: matches!(expr.kind, ExprKind::Local(_)),
            is_possible: self.dialect.refines,
        }
    }

    pub(super) fn found(&self, expr: &Expr) -> Found<'a> {
        let written = self.written_type_of(expr).map(|written| written.span);
        Found {
            span: expr.span,
            text: self.text(expr.span),
            ty: self.describe_type_of(expr),
            written,
        }
    }
}

/// The expressions that may give `expr` its value.
pub fn collect_results<'e>(expr: &'e Expr, results: &mut Vec<&'e Expr>) {
    match &expr.kind {
        _ if expr.ty == Types::EMPTY => {}
        ExprKind::Let { body, .. } | ExprKind::Show { body, .. } => collect_results(body, results),
        ExprKind::If { then, otherwise, .. } => {
            [then, otherwise].into_iter().for_each(|e| collect_results(e, results))
        }
        ExprKind::Typecase(_, arms) => {
            arms.iter().for_each(|arm| collect_results(&arm.body, results))
        }
        _ => results.push(expr),
    }
}
