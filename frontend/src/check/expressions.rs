//! `Δ; Γ ⊢ e : b` (Figure 23): the rule for each form, and those for tuples, `let` and branches.

use super::Checker;
use super::expect::Hint;
use super::scope::Role;
use super::signatures::Declared;
use crate::source::Span;
use crate::syntax::{self, ExprKind as Syntax, Integer};
use crate::typed::{Arm, Expr, ExprKind, Shown};
use crate::types::{TypeId, Types};
use crate::wording::{expressions as words, strict::Form};

/// An expression without its span.
pub type Typed = (ExprKind, TypeId);

/// What stands for an expression with an error.
pub const FAILED: Typed = (ExprKind::Hole, Types::EMPTY);

impl<'a> Checker<'a> {
    /// The least type of `expr`.
    pub(super) fn infer(&mut self, expr: &'a syntax::Expr, hint: Hint<'a>) -> Expr {
        let expr = expr.without_brackets();
        if !self.is_recording() {
            return self.apply_rule(expr, hint);
        }
        self.open_rule();
        let typed = self.apply_rule(expr, hint);
        self.conclude(expr, &typed);
        typed
    }

    fn apply_rule(&mut self, expr: &'a syntax::Expr, hint: Hint<'a>) -> Expr {
        let span = expr.span;
        self.widening.count_step();
        let (kind, ty) = match &expr.kind {
            _ if self.gave_up.is_some() => FAILED,
            Syntax::Bracketed(inner) => return self.apply_rule(inner, hint),
            // T-INT
            Syntax::Int(value) => (ExprKind::Int(*value), Types::INT),
            Syntax::Bool(value) => (ExprKind::Bool(*value), Types::BOOL),
            Syntax::Symbol(name) => self.symbol(name, hint),
            Syntax::Variable(name) => self.variable(name),
            Syntax::Call(name, argument) => self.application(name, argument),
            Syntax::Tuple(elements) => self.tuple(elements, span, hint),
            Syntax::Project(tuple, indices) => self.projection(tuple, indices, span),
            Syntax::Binary { operator, operator_span, left, right } => {
                self.binary(*operator, *operator_span, left, right)
            }
            Syntax::Negate(operand) => self.negation(operand, span),
            Syntax::Is(subject, test) => self.type_test(subject, test),
            Syntax::Let { pattern, value, body } => self.let_in(pattern, value, body, hint),
            Syntax::If { condition, then, otherwise } => {
                self.if_then_else(condition, then, otherwise, hint)
            }
            Syntax::While { state, condition, body } => {
                self.while_do(state.as_deref(), condition, body, span)
            }
            Syntax::Typecase(subject, arms) => self.typecase(subject, arms, span, hint),
            Syntax::Show { shown, body } => self.show(shown, body, span, hint),
            Syntax::Hole => self.hole(span, hint),
            Syntax::Error => FAILED,
        };
        Expr { kind, ty, span }
    }

    /// T-TUPLE
    fn tuple(&mut self, elements: &'a [syntax::Expr], span: Span, hint: Hint<'a>) -> Typed {
        let mut typed = Vec::with_capacity(elements.len());
        for (position, element) in elements.iter().enumerate() {
            let hint = hint.and_then(|hint| self.expected_element(hint, position, elements.len()));
            typed.push(self.infer(element, hint));
        }
        let ty = self.types.tuple(typed.iter().map(|element| element.ty).collect());
        (ExprKind::Tuple(typed), self.within_limits(ty, span))
    }

    /// T-PROJECT
    fn projection(&mut self, tuple: &'a syntax::Expr, indices: &[Integer], span: Span) -> Typed {
        let tuple = self.infer(tuple, None);
        let Some(elements) = self.types.elements(tuple.ty) else {
            if tuple.ty != Types::EMPTY && !self.needs_narrowing_to_tuple(&tuple) {
                self.report(words::projection_of_other(self.found(&tuple)));
            }
            if let Some(index) =
                indices.iter().find(|index| index.value < 1 && tuple.ty == Types::EMPTY)
            {
                self.report(words::projection_outside(*index, None));
            }
            // No value gets this far, so the indices do not matter.
            return (tuple.kind, Types::EMPTY);
        };
        if let Some(index) =
            indices.iter().find(|index| !(1..=elements.len() as i64).contains(&index.value))
        {
            self.report(words::projection_outside(
                *index,
                Some((self.found(&tuple), elements.len())),
            ));
            return FAILED;
        }
        let positions: Vec<_> = indices.iter().map(|index| index.value as usize - 1).collect();
        let ty = match positions[..] {
            [only] => elements[only],
            _ => self.types.tuple(positions.iter().map(|&position| elements[position]).collect()),
        };
        (ExprKind::Project(tuple.into(), positions), self.within_limits(ty, span))
    }

    /// T-LET
    fn let_in(
        &mut self,
        pattern: &'a syntax::Pattern,
        value: &'a syntax::Expr,
        body: &'a syntax::Expr,
        hint: Hint<'a>,
    ) -> Typed {
        let is_written_out = matches!(value.without_brackets().kind, Syntax::Tuple(_));
        let value = self.infer(value, None);
        let mut declared = Declared { ty: value.ty, written: self.written_type_of(&value) };
        if !self.pattern_fits(pattern, value.ty) {
            if !self.needs_narrowing_to_tuple(&value) {
                let parts = self.types.elements(value.ty).map(<[_]>::len);
                self.report(words::let_shape(pattern, self.found(&value), parts));
            }
            declared = Declared::UNKNOWN;
        } else if pattern.names.len() > 1 && !is_written_out {
            self.beyond_thesis(value.span, Form::TupleLet);
        }
        let outer = self.scope.mark();
        let pattern = self.bind(pattern, declared, Role::Variable, body.span);
        let body = self.infer(body, hint);
        self.scope.leave(outer);
        let ty = body.ty;
        (ExprKind::Let { pattern, value: value.into(), body: body.into() }, ty)
    }

    /// T-SHOW
    fn show(
        &mut self,
        shown: &'a syntax::Shown,
        body: &'a syntax::Expr,
        span: Span,
        hint: Hint<'a>,
    ) -> Typed {
        self.beyond_thesis(self.keyword_at(span, "show"), Form::Show);
        let values = shown.values.iter().map(|value| self.infer(value, None)).collect();
        let shown = Shown { pieces: shown.pieces.clone(), values }.into();
        let body = self.infer(body, hint);
        let ty = body.ty;
        (ExprKind::Show { shown, body: body.into() }, ty)
    }

    /// T-IF
    fn if_then_else(
        &mut self,
        condition: &'a syntax::Expr,
        then: &'a syntax::Expr,
        otherwise: &'a syntax::Expr,
        hint: Hint<'a>,
    ) -> Typed {
        let condition = self.condition(condition, "if");
        let then = self.assuming(&condition, true, |checker| checker.infer(then, hint));
        let otherwise = self.assuming(&condition, false, |checker| checker.infer(otherwise, hint));
        let ty = self.join_branches(&[&then, &otherwise], "if", hint);
        (
            ExprKind::If {
                condition: condition.expr.into(),
                then: then.into(),
                otherwise: otherwise.into(),
            },
            ty,
        )
    }

    /// T-TYPECASE (thesis 4.3)
    fn typecase(
        &mut self,
        subject: &'a syntax::Expr,
        arms: &'a [syntax::Arm],
        span: Span,
        hint: Hint<'a>,
    ) -> Typed {
        let keyword = self.keyword_at(span, "typecase");
        self.beyond_thesis(keyword, Form::Typecase);
        let subject = self.infer(subject, None);
        let mut left = subject.ty;
        let mut typed = Vec::new();
        for arm in arms {
            let test = self.base_type(&arm.test, None);
            left =
                if test.ty == Types::EMPTY { test.ty } else { self.types.without(left, test.ty) };
            left = self.within_limits(left, arm.test.span);
            let outer = self.scope.mark();
            let local = self.bind_name(&arm.name, test, Role::Variable, arm.body.span);
            typed.push(Arm { test: test.ty, local, body: self.infer(&arm.body, hint) });
            self.scope.leave(outer);
        }
        if left != Types::EMPTY {
            let case = self.covering_name(left, subject.ty);
            self.report(words::incomplete_typecase(
                keyword,
                self.found(&subject),
                &self.describe(left),
                &case,
            ));
        }
        let bodies: Vec<_> = typed.iter().map(|arm| &arm.body).collect();
        let ty = self.join_branches(&bodies, "typecase", hint);
        (ExprKind::Typecase(subject.into(), typed), ty)
    }

    /// The keyword with which the expression at `span` starts.
    pub(super) fn keyword_at(&self, span: Span, keyword: &str) -> Span {
        let length = if self.text(span).starts_with(keyword) { keyword.len() } else { 0 };
        Span { end: span.start + length as u32, ..span }
    }
}
