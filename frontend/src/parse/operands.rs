//! What stands between operators: atoms, calls, and the forms that start with a keyword.

use super::Parser;
use super::expressions::Level;
use crate::lex::TokenKind::*;
use crate::syntax::{Arm, Expr, ExprKind};
use crate::wording::syntax as wording;

const ARM: &str = "(n : Int) -> n + 1";

impl Parser<'_> {
    pub(super) fn operand(&mut self) -> Expr {
        let start = self.span();
        let kind = match self.peek() {
            LowerName if self.at_typecase() => self.typecase(),
            LowerName if self.at_show() => self.show(),
            LowerName | UpperName if !self.at_boundary() => self.variable_or_call(),
            Let => self.let_in(),
            If => self.if_then_else(),
            While => self.while_do(),
            Minus if !self.at_integer() => {
                self.advance();
                ExprKind::Negate(self.tighter_than(Level::Product).into())
            }
            Bang => self.prefix_bang(),
            _ => return self.atom(),
        };
        self.node(start, kind)
    }

    pub(super) fn atom(&mut self) -> Expr {
        let start = self.span();
        let kind = match self.peek() {
            True | False | Hole | Invalid => {
                let kind = match self.peek() {
                    Hole => ExprKind::Hole,
                    Invalid => ExprKind::Error,
                    truth => ExprKind::Bool(truth == True),
                };
                self.advance();
                kind
            }
            LowerName if !self.at_boundary() => ExprKind::Variable(self.take_name()),
            UpperName if !self.at_boundary() => ExprKind::Symbol(self.take_name()),
            OpenParen => {
                tuple_or_bracketed(self.list(CloseParen, |parser| Some(parser.expression())))
            }
            _ => {
                self.integer().map_or_else(|| self.missing_value(), |int| ExprKind::Int(int.value))
            }
        };
        self.node(start, kind)
    }

    fn variable_or_call(&mut self) -> ExprKind {
        if let Some(meant) = self.mistaken_name() {
            return meant;
        }
        let capital = self.peek() == UpperName;
        let name = self.take_name();
        if self.peek() == OpenParen && self.ahead(1) == CloseParen {
            self.empty_brackets(self.is_function(&name.text));
        }
        match self.peek() == OpenParen && !self.at_arm() {
            true => ExprKind::Call(name, self.atom().into()),
            false if capital => ExprKind::Symbol(name),
            false => ExprKind::Variable(name),
        }
    }

    fn let_in(&mut self) -> ExprKind {
        let opener = self.advance();
        let pattern = self.pattern("a variable");
        self.expect(Equals, "`=`", "let n = 1 in n + n");
        let value = self.expression().into();
        self.refuse_second_binding();
        self.keyword(In, "in", opener);
        ExprKind::Let { pattern, value, body: self.expression().into() }
    }

    fn if_then_else(&mut self) -> ExprKind {
        let opener = self.advance();
        let condition = self.expression().into();
        self.keyword(Then, "then", opener);
        let then = self.expression().into();
        self.keyword(Else, "else", opener);
        ExprKind::If { condition, then, otherwise: self.expression().into() }
    }

    fn while_do(&mut self) -> ExprKind {
        let opener = self.advance();
        let condition = self.expression().into();
        self.keyword(Do, "do", opener);
        self.skip_assignment();
        ExprKind::While { state: None, condition, body: self.expression().into() }
    }

    fn typecase(&mut self) -> ExprKind {
        let opener = self.advance();
        let subject = self.expression().into();
        self.keyword(Of, "of", opener);
        if !self.at_arm() {
            self.fail(|found| wording::expected_in(found, "a case", ARM));
        }
        let mut arms = Vec::new();
        while self.at_arm() {
            self.advance();
            let name = self.take_name();
            self.advance();
            let test = self.type_expression();
            self.expect(CloseParen, "`)`", ARM);
            self.expect(Arrow, "`->`", ARM);
            arms.push(Arm { name, test, body: self.expression() });
        }
        ExprKind::Typecase(subject, arms)
    }
}

pub(super) fn tuple_or_bracketed(elements: Vec<Expr>) -> ExprKind {
    match <[Expr; 1]>::try_from(elements) {
        Ok([only]) => ExprKind::Bracketed(only.into()),
        Err(elements) => ExprKind::Tuple(elements),
    }
}
