//! The rules for operators.

use super::Checker;
use super::expect::Expected;
use super::expressions::{FAILED, Typed};
use crate::source::Span;
use crate::syntax::{self, Operator};
use crate::typed::{Arithmetic, Expr, ExprKind};
use crate::types::{TypeId, Types};
use crate::wording::{expressions as words, mismatch::Reason, strict::Form, warnings};

impl<'a> Checker<'a> {
    pub(super) fn binary(
        &mut self,
        operator: Operator,
        span: Span,
        left: &'a syntax::Expr,
        right: &'a syntax::Expr,
    ) -> Typed {
        match operator {
            Operator::Arithmetic(operator) => self.arithmetic(operator, span, left, right),
            // T-COMPARE
            Operator::Compare(comparison) => {
                let number = Expected::plain(Types::INT, Reason::Comparison(self.text(span)));
                let errors = self.diagnostics.errors();
                let left = self.expect(left, number);
                // `X < O` is one mistake, not two.
                let right = match errors < self.diagnostics.errors() && left.ty != Types::EMPTY {
                    true => self.infer(right, None),
                    false => self.expect(right, number),
                };
                (ExprKind::Compare(comparison, left.into(), right.into()), Types::BOOL)
            }
            // T-EQ
            Operator::Equal | Operator::NotEqual => {
                let left = self.infer(left, None);
                let like_left = Expected::plain(left.ty, Reason::Equality);
                let right = self.infer(right, Some(like_left));
                let common = self.join_sides(&left, &right, span);
                let negated = operator == Operator::NotEqual;
                (
                    ExprKind::Equal { negated, common, left: left.into(), right: right.into() },
                    Types::BOOL,
                )
            }
            // T-GET
            Operator::Get => {
                let board = self.expect(left, Expected::plain(Types::BOARD, Reason::Board)).into();
                let position =
                    self.expect(right, Expected::plain(Types::POSITION, Reason::Position)).into();
                self.check_literal_position(right, true);
                (ExprKind::Get { board, position }, self.named.board.content)
            }
        }
    }

    /// T-ARITHMETIC, and its extension to tuples (thesis 4.2.7).
    fn arithmetic(
        &mut self,
        operator: Arithmetic,
        span: Span,
        left: &'a syntax::Expr,
        right: &'a syntax::Expr,
    ) -> Typed {
        if operator == Arithmetic::Remainder {
            self.beyond_thesis(span, Form::Remainder);
        }
        let reason = Reason::Arithmetic(self.text(span));
        let like = |checker: &Self, other: TypeId| {
            let is_tuple = checker.types.elements(other).is_some() && checker.is_numeric(other);
            Expected::plain(if is_tuple { other } else { Types::INT }, reason)
        };
        let left = self.infer(left, Some(like(self, Types::INT)));
        let right = self.infer(right, Some(like(self, left.ty)));
        if matches!(operator, Arithmetic::Divide | Arithmetic::Remainder) {
            self.check_divisor(&right);
        }
        if !self.is_numeric(left.ty) || !self.is_numeric(right.ty) {
            for (operand, other) in [(&left, right.ty), (&right, left.ty)] {
                if !self.is_numeric(operand.ty) {
                    self.subsume(operand, like(self, other));
                }
            }
            return FAILED;
        }
        let Some(ty) = self.types.union(left.ty, right.ty) else {
            self.report(words::arithmetic_shapes(span, self.found(&left), self.found(&right)));
            return FAILED;
        };
        if self.types.elements(ty).is_some() {
            self.beyond_thesis(span, Form::TupleArithmetic);
        }
        (ExprKind::Arithmetic(operator, left.into(), right.into()), self.within_limits(ty, span))
    }

    /// T-NEGATE
    pub(super) fn negation(&mut self, operand: &'a syntax::Expr, span: Span) -> Typed {
        self.beyond_thesis(self.keyword_at(span, "-"), Form::Negation);
        let number = Expected::plain(Types::INT, Reason::Arithmetic("-"));
        let operand = self.infer(operand, Some(number));
        if !self.is_numeric(operand.ty) {
            self.subsume(&operand, number);
            return FAILED;
        }
        let ty = operand.ty;
        (ExprKind::Negate(operand.into()), ty)
    }

    /// T-IS (thesis 4.3)
    pub(super) fn type_test(&mut self, subject: &'a syntax::Expr, test: &'a syntax::Type) -> Typed {
        self.beyond_thesis(test.span, Form::Is);
        let subject = self.infer(subject, None);
        let test = self.expand(test).unwrap_or(Types::EMPTY);
        (ExprKind::Is(subject.into(), test), Types::BOOL)
    }

    /// `Int`, or a tuple with nothing but `Int` in it.
    fn is_numeric(&self, ty: TypeId) -> bool {
        match self.types.elements(ty) {
            Some(elements) => elements.iter().all(|&element| self.is_numeric(element)),
            None => ty == Types::INT || ty == Types::EMPTY,
        }
    }

    fn check_divisor(&mut self, divisor: &Expr) {
        match &divisor.kind {
            ExprKind::Int(0) => self.report(warnings::zero_divisor(divisor.span)),
            ExprKind::Tuple(elements) => {
                elements.iter().for_each(|element| self.check_divisor(element))
            }
            _ => {}
        }
    }
}
