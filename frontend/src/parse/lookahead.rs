//! Questions that take more than one token to answer.

use super::{Mode, Parser};
use crate::lex::TokenKind::*;

impl Parser<'_> {
    /// How far the token is indented, if it is the first on its line.
    pub(super) fn indentation(&self, index: usize) -> Option<usize> {
        let before = &self.text[..self.tokens.get(index)?.span.start as usize];
        let line = before.trim_end_matches([' ', '\t', '\u{a0}', '\u{feff}']);
        (line.is_empty() || line.ends_with(['\n', '\r'])).then(|| before.len() - line.len())
    }

    /// Whether the token starts a line, no further in than the current item.
    pub(super) fn is_outdented(&self, index: usize) -> bool {
        let item = || self.indentation(self.item_start).unwrap_or(0);
        self.indentation(index).is_some_and(|indentation| indentation <= item())
    }

    pub(super) fn starts_signature(&self, index: usize) -> bool {
        self.kind_at(index).is_name() && self.kind_at(index + 1) == Colon
    }

    /// `f =`, `f(...) =` or `f!(...) =`
    pub(super) fn starts_equation(&self, index: usize) -> bool {
        if !self.kind_at(index).is_name() {
            return false;
        }
        let mut next = index + 1 + usize::from(self.kind_at(index + 1) == Bang);
        if self.kind_at(next) == OpenParen {
            next += 1;
            while matches!(
                self.kind_at(next),
                LowerName | UpperName | Integer | Comma | Plus | Minus
            ) {
                next += 1;
            }
            return self.kind_at(next) == CloseParen && self.kind_at(next + 1) == Equals;
        }
        self.kind_at(index + 1) == Equals
    }

    /// Whether an item can start here, given that the one before it is complete.
    pub(super) fn at_item(&self) -> bool {
        matches!(self.peek(), Type | Game | End)
            || self.starts_signature(self.at)
            || self.starts_equation(self.at)
    }

    /// Whether an item seems to start here, even though the one before it is not complete.
    pub(super) fn at_boundary(&self) -> bool {
        let at = self.at;
        match self.kind_at(at) {
            End => true,
            _ if self.mode == Mode::Expression => false,
            Type | Game => self.kind_at(at + 1) == UpperName || self.is_outdented(at),
            _ if self.starts_signature(at) => self.indentation(at).is_some(),
            _ => self.starts_equation(at) && self.is_outdented(at),
        }
    }

    /// Any number of small names from `distance` on, and then `=`.
    pub(super) fn names_then_equals(&self, distance: usize) -> bool {
        (distance..).map(|distance| self.ahead(distance)).find(|&kind| kind != LowerName)
            == Some(Equals)
    }

    /// Whether the item before this one is a signature for the name that stands here.
    pub(super) fn has_signature_before(&self) -> bool {
        self.kind_at(self.previous_item + 1) == Colon
            && self.text_at(self.previous_item) == self.text_at(self.at)
    }

    /// `Player = {X, O}`
    pub(super) fn lacks_type_keyword(&self) -> bool {
        let starts_type = match self.ahead(2) {
            OpenBrace | Array => true,
            OpenParen => self.ahead(3) == UpperName,
            kind => kind == UpperName,
        };
        self.peek() == UpperName
            && self.ahead(1) == Equals
            && starts_type
            && !self.has_signature_before()
    }

    /// `score Int`, `add (Int, Int) -> Int`
    pub(super) fn lacks_colon(&self) -> bool {
        let in_type = |&index: &usize| {
            matches!(self.kind_at(index), UpperName | OpenParen | CloseParen | Comma | Arrow)
        };
        let end = (self.at + 1..).find(|index| !in_type(index)).unwrap_or(self.at);
        let ends_line = self.kind_at(end) == End
            || self.indentation(end).is_some() && self.kind_at(end) != Equals;
        self.peek() == LowerName
            && matches!(self.ahead(1), UpperName | OpenParen)
            && ends_line
            && !self.has_signature_before()
    }

    /// Whether the rest of the line closes a bracket that is open here.
    pub(super) fn closes_on_line(&self) -> bool {
        let mut depth = 0;
        let mut rest =
            (self.at + 1..self.tokens.len()).take_while(|&at| self.indentation(at).is_none());
        rest.any(|at| {
            depth += i32::from(self.kind_at(at) == OpenParen)
                - i32::from(self.kind_at(at) == CloseParen);
            depth < 0
        })
    }

    /// `( name :`
    pub(super) fn at_arm(&self) -> bool {
        self.peek() == OpenParen && self.ahead(1) == LowerName && self.ahead(2) == Colon
    }

    pub(super) fn starts_atom(&self, index: usize) -> bool {
        matches!(
            self.kind_at(index),
            LowerName | UpperName | Integer | True | False | Hole | OpenParen
        )
    }

    pub(super) fn at_operand(&self) -> bool {
        let starts = self.starts_atom(self.at) || matches!(self.peek(), Let | If | While | Minus);
        starts && !self.lost && !self.at_boundary()
    }

    /// Whether the name at `index` is the operator `is`, or starts the next definition.
    pub(super) fn could_follow_name(&self, index: usize) -> bool {
        self.is_type_test(index) || self.starts_signature(index) || self.starts_equation(index)
    }

    pub(super) fn is_type_test(&self, index: usize) -> bool {
        self.text_at(index) == "is" && self.kind_at(index + 1) == UpperName
    }
}
