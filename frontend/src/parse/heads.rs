//! What is bound on the left of an `=`: parameters, board positions and a `let`'s names.

use super::Parser;
use crate::lex::TokenKind::*;
use crate::syntax::{Head, Name, Pattern, Position};
use crate::wording::{definitions::cells_without_bang, syntax as wording};

const BOARD_EQUATION: &str = "start!(x, y) = Empty";

impl Parser<'_> {
    pub(super) fn head(&mut self, name: &Name) -> Option<Head> {
        match self.peek() {
            OpenParen if self.ahead(1) == CloseParen => {
                let signature = &self.tokens[self.previous_item..self.item_start];
                self.empty_brackets(signature.iter().any(|token| token.kind == Arrow));
                Some(Head::Value)
            }
            OpenParen
                if self.text_at(self.previous_item) == name.text
                    && self.kind_at(self.previous_item + 1) == Bang =>
            {
                self.report(cells_without_bang(name, self.span()));
                self.cells()
            }
            OpenParen => Some(Head::Function(self.pattern("a parameter"))),
            LowerName if self.names_then_equals(0) => {
                Some(Head::Function(self.parameters_without_brackets(name)))
            }
            OpenSquare => {
                self.square_brackets();
                self.lost = true;
                None
            }
            Bang => {
                self.advance();
                self.cells()
            }
            _ => Some(Head::Value),
        }
    }

    fn cells(&mut self) -> Option<Head> {
        self.expect(OpenParen, "`(`", BOARD_EQUATION);
        let column = self.position()?;
        self.expect(Comma, "`,`", BOARD_EQUATION);
        let row = self.position()?;
        self.expect(CloseParen, "`)`", BOARD_EQUATION);
        Some(Head::Cells(column, row))
    }

    fn position(&mut self) -> Option<Position> {
        if self.peek().is_name() {
            return self.name(LowerName, "a position").map(Position::Every);
        }
        let position = self.integer().map(Position::At);
        if position.is_none() {
            self.fail(|found| wording::expected_in(found, "a number or a name", BOARD_EQUATION));
        }
        position
    }

    pub(super) fn pattern(&mut self, role: &str) -> Pattern {
        let start = self.span();
        let in_equation = self.at == self.item_start + 1;
        let names = if self.peek() == OpenParen {
            self.list(CloseParen, |parser| {
                if in_equation && parser.at_constant() {
                    parser.fail(wording::value_as_parameter);
                }
                parser.name(LowerName, role)
            })
        } else {
            Vec::from_iter(self.name(LowerName, role))
        };
        Pattern { names, span: self.since(start) }
    }

    /// A number, a truth value, or a symbol that some enumeration lists.
    fn at_constant(&self) -> bool {
        let listed = || self.listed_symbols().contains(self.text_at(self.at));
        self.at_integer()
            || matches!(self.peek(), True | False)
            || self.peek() == UpperName && listed()
    }
}
