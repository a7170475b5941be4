//! The layout of expressions.

use super::gaps::Gap;
use super::printer::{Doc, Packing, Printer};
use crate::syntax::{Arm, Expr, ExprKind, Operator, Pattern, Shown, TokenKind};
use crate::typed::Arithmetic;
use std::slice;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Place {
    /// The body of an equation, or a branch or body inside that. Each step gets its own line.
    Block,
    /// Inside a larger expression, where what fits on one line stays on one.
    Inline,
}

impl Place {
    fn between_steps(self) -> Gap {
        if self == Self::Block { Gap::Line } else { Gap::SpaceOrLine }
    }
}

impl<'a> Printer<'a> {
    pub(super) fn expression(&mut self, expr: &Expr, place: Place) -> Doc<'a> {
        use ExprKind::*;
        match &expr.kind {
            Int(_) | Bool(_) | Symbol(_) | Variable(_) | Hole | Error => self.tokens_of(expr.span),
            Bracketed(inner) => self.elements(slice::from_ref(inner)),
            Tuple(elements) => self.elements(elements),
            Call(_, argument) => self.token() + self.operand(Gap::Tight, argument),
            Project(tuple, indices) => {
                let start = self.inline(tuple) + self.hanging(Gap::Space, Self::token);
                start
                    + self.hanging(Gap::Space, |p| match p.peek() {
                        TokenKind::OpenParen => {
                            p.list(indices, Packing::Fill, |p, index| p.tokens_of(index.span))
                        }
                        _ => p.tokens_of(expr.span),
                    })
            }
            Negate(operand) => {
                let minus = self.token();
                // Two that touched would start a comment.
                let gap = if self.peek() == TokenKind::Minus { Gap::Space } else { Gap::Tight };
                minus + self.operand(gap, operand)
            }
            Binary { operator: Operator::Get, left, right, .. } => {
                self.inline(left) + self.token() + self.operand(Gap::Tight, right)
            }
            Binary { operator, .. } => self.operations(expr, family(*operator)),
            Is(subject, ty) => self.inline(subject) + self.word() + self.type_after_space(ty),
            Let { .. } | Show { .. } => self.steps(expr, place),
            If { .. } => self.conditional(expr, place),
            While { condition, body, .. } => {
                let heading = self.token() + self.operand(Gap::Space, condition) + self.word();
                heading + self.branch(body, place)
            }
            Typecase(subject, arms) => self.typecase(subject, arms, place),
        }
    }

    fn inline(&mut self, expr: &Expr) -> Doc<'a> {
        self.expression(expr, Place::Inline)
    }

    fn operand(&mut self, gap: Gap, expr: &Expr) -> Doc<'a> {
        match starts_with_keyword(expr) {
            true => self.indented(gap, |p| p.inline(expr)),
            false => self.hanging(gap, |p| p.inline(expr)),
        }
    }

    fn elements(&mut self, elements: &[Expr]) -> Doc<'a> {
        let are_words = elements.iter().all(|element| element.height == 1);
        self.list(elements, if are_words { Packing::Fill } else { Packing::OneEach }, Self::inline)
    }

    /// A run of operators of one family breaks before each of them, or before none.
    fn operations(&mut self, mut first: &Expr, of: Family) -> Doc<'a> {
        let mut others = Vec::new();
        while let ExprKind::Binary { operator, left, right, .. } = &first.kind
            && family(*operator) == of
        {
            others.push(right);
            first = left;
        }
        let mut doc = self.inline(first);
        for other in others.into_iter().rev() {
            doc += self.indented(Gap::SpaceOrLine, |p| p.token() + p.operand(Gap::Space, other));
        }
        doc.group()
    }

    /// What follows `then`, `else`, `do` or `->`.
    fn branch(&mut self, expr: &Expr, place: Place) -> Doc<'a> {
        let gap = if starts_with_keyword(expr) { place.between_steps() } else { Gap::SpaceOrLine };
        self.indented(gap, |p| p.expression(expr, place)).group()
    }

    /// A run of `let`s and `show`s, and the expression after them.
    fn steps(&mut self, mut expr: &Expr, place: Place) -> Doc<'a> {
        let mut steps = Vec::new();
        loop {
            let (step, body) = match &expr.kind {
                ExprKind::Let { pattern, value, body } => (self.binding(pattern, value), body),
                ExprKind::Show { shown, body } => (self.show(shown), body),
                _ => break,
            };
            steps.push(step + self.gap(place.between_steps()));
            expr = body;
        }
        steps.push(self.expression(expr, place));
        self.together(steps)
    }

    /// `let pattern = value in`
    fn binding(&mut self, pattern: &Pattern, value: &Expr) -> Doc<'a> {
        let names = self.token() + self.hanging(Gap::Space, |p| p.pattern(pattern)) + self.word();
        let value = self.indented(Gap::SpaceOrLine, |p| p.inline(value));
        names + (value + self.gap(Gap::SpaceOrLine) + self.token()).group()
    }

    /// `show shown in`. A text stays as it was written.
    fn show(&mut self, shown: &Shown) -> Doc<'a> {
        let keyword = self.token();
        let shown = match &shown.values[..] {
            [value] if shown.pieces.is_empty() => self.operand(Gap::Space, value),
            _ => self.hanging(Gap::Space, |p| p.verbatim(shown.span)),
        };
        keyword + shown + self.word()
    }

    /// An `if`, with every `else if` that follows.
    fn conditional(&mut self, mut expr: &Expr, place: Place) -> Doc<'a> {
        if let ExprKind::If { condition, then, otherwise } = &expr.kind
            && !starts_with_keyword(then)
            && !starts_with_keyword(otherwise)
        {
            return self.plain_choice(condition, then, otherwise);
        }
        let mut steps = Vec::new();
        while let ExprKind::If { condition, then, otherwise } = &expr.kind {
            if !steps.is_empty() {
                steps.push(self.gap(Gap::Space));
            }
            let test = self.token() + self.operand(Gap::Space, condition) + self.word();
            let then = self.branch(then, place);
            steps.push(test + then + self.gap(place.between_steps()) + self.token());
            expr = otherwise;
        }
        steps.push(self.branch(expr, place));
        self.together(steps)
    }

    /// It breaks before `else`, and if that is not enough, before `then`.
    fn plain_choice(&mut self, condition: &Expr, then: &Expr, otherwise: &Expr) -> Doc<'a> {
        let test = self.token() + self.operand(Gap::Space, condition);
        let mut outcome =
            |expr| self.gap(Gap::SpaceOrLine) + self.token() + self.operand(Gap::Space, expr);
        ((test + outcome(then)).group() + outcome(otherwise)).group()
    }

    fn typecase(&mut self, subject: &Expr, arms: &[Arm], place: Place) -> Doc<'a> {
        let mut steps = vec![self.token() + self.operand(Gap::Space, subject) + self.word()];
        for arm in arms {
            steps.push(self.indented(place.between_steps(), |p| {
                let name = p.token() + p.token() + p.word();
                let test = p.type_after_space(&arm.test) + p.token() + p.word();
                name + test + p.branch(&arm.body, place)
            }));
        }
        self.together(steps)
    }

    fn together(&self, steps: Vec<Doc<'a>>) -> Doc<'a> {
        pretty::DocAllocator::concat(self.arena, steps).group()
    }
}

fn starts_with_keyword(expr: &Expr) -> bool {
    use ExprKind::*;
    matches!(expr.kind, Let { .. } | Show { .. } | If { .. } | While { .. } | Typecase(..))
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Family {
    Cell,
    Product,
    Sum,
    Comparison,
}

fn family(operator: Operator) -> Family {
    match operator {
        Operator::Get => Family::Cell,
        Operator::Arithmetic(Arithmetic::Add | Arithmetic::Subtract) => Family::Sum,
        Operator::Arithmetic(_) => Family::Product,
        Operator::Compare(_) | Operator::Equal | Operator::NotEqual => Family::Comparison,
    }
}
