//! Operators, by precedence climbing.

use super::Parser;
use crate::lex::{TokenKind, TokenKind::*};
use crate::source::Span;
use crate::syntax::{Expr, ExprKind, Operator};
use crate::typed::{Arithmetic, Comparison};
use crate::wording::syntax as wording;

/// Loosest first. The first two are for infix `or` and `and`, which are mistakes.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Level {
    Any,
    Or,
    And,
    NotEqual,
    Equal,
    Compare,
    Sum,
    Product,
    Get,
    Project,
}

fn binary_operator(kind: TokenKind) -> Option<(Operator, Level)> {
    Some(match kind {
        Bang => (Operator::Get, Level::Get),
        Star => (Operator::Arithmetic(Arithmetic::Multiply), Level::Product),
        Slash => (Operator::Arithmetic(Arithmetic::Divide), Level::Product),
        Percent => (Operator::Arithmetic(Arithmetic::Remainder), Level::Product),
        Plus => (Operator::Arithmetic(Arithmetic::Add), Level::Sum),
        Minus => (Operator::Arithmetic(Arithmetic::Subtract), Level::Sum),
        Less => (Operator::Compare(Comparison::Less), Level::Compare),
        LessEquals => (Operator::Compare(Comparison::LessOrEqual), Level::Compare),
        Greater => (Operator::Compare(Comparison::Greater), Level::Compare),
        GreaterEquals => (Operator::Compare(Comparison::GreaterOrEqual), Level::Compare),
        EqualsEquals | Equals => (Operator::Equal, Level::Equal),
        SlashEquals => (Operator::NotEqual, Level::NotEqual),
        _ => return None,
    })
}

impl Parser<'_> {
    pub(super) fn whole_expression(&mut self) -> Expr {
        let expr = self.expression();
        if self.peek() != End {
            self.left_over();
        }
        expr
    }

    pub(super) fn expression(&mut self) -> Expr {
        self.tighter_than(Level::Any)
    }

    /// An expression whose operators all bind more tightly than `floor`.
    pub(super) fn tighter_than(&mut self, floor: Level) -> Expr {
        let mut left = self.nested(Self::operand);
        while let Some(level) = self.operator_level().filter(|&level| level > floor) {
            let start = left.span;
            let kind = self.operation(left, level);
            left = self.node(start, kind);
        }
        left
    }

    /// The expression from `start` to the last token read.
    pub(super) fn node(&mut self, start: Span, kind: ExprKind) -> Expr {
        let mut expr = Expr { kind, span: self.since(start), height: 0 };
        let mut below = 0;
        expr.for_each_child(|child| below = below.max(child.height));
        expr.height = below + 1;
        self.limit_nesting(expr.height);
        expr
    }

    fn operator_level(&self) -> Option<Level> {
        match self.peek() {
            Hash | OpenSquare => Some(Level::Project),
            AndAnd | Ampersand => Some(Level::And),
            OrOr | Bar => Some(Level::Or),
            LowerName if self.is_type_test(self.at) => Some(Level::Compare),
            LowerName if self.at_word("and") && !self.at_item() => Some(Level::And),
            LowerName if self.at_word("or") && !self.at_item() => Some(Level::Or),
            kind => binary_operator(kind).map(|(_, level)| level),
        }
    }

    fn operation(&mut self, left: Expr, level: Level) -> ExprKind {
        let kind = self.peek();
        if let Some((operator, _)) = binary_operator(kind) {
            let operator_span = self.advance();
            if kind == Equals {
                self.single_equals = Some((self.diagnostics.len(), left.span));
                self.report(wording::single_equals(operator_span));
            }
            let right = self.tighter_than(level);
            return ExprKind::Binary {
                operator,
                operator_span,
                left: left.into(),
                right: right.into(),
            };
        }
        match level {
            Level::Project if kind == Hash => self.projection(left),
            Level::Project => self.square_index(left),
            Level::Compare => {
                self.advance();
                ExprKind::Is(left.into(), self.type_atom())
            }
            _ => self.infix_logic(left, level),
        }
    }

    fn projection(&mut self, tuple: Expr) -> ExprKind {
        self.advance();
        let index = |parser: &mut Self| {
            let index = parser.integer();
            if index.is_none() {
                parser.fail(wording::projection_index);
            }
            index
        };
        let indices = match self.peek() {
            OpenParen => self.list(CloseParen, index),
            _ => Vec::from_iter(index(self)),
        };
        ExprKind::Project(tuple.into(), indices)
    }
}
