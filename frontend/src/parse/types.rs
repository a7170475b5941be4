//! Type expressions. The checker decides which forms may stand where.

use super::Parser;
use crate::lex::TokenKind::*;
use crate::syntax::{self, TypeKind};
use crate::wording::syntax as wording;

impl Parser<'_> {
    pub(super) fn type_expression(&mut self) -> syntax::Type {
        let first = self.type_atom();
        if self.peek() == Bar {
            self.fail(wording::bar_in_type);
        }
        if self.peek() != Ampersand {
            return first;
        }
        let start = first.span;
        let mut parts = vec![first];
        while self.eat(Ampersand) {
            parts.push(self.type_atom());
        }
        syntax::Type { kind: TypeKind::Extended(parts), span: self.since(start) }
    }

    /// One side of a signature's arrow.
    pub(super) fn signature_type(&mut self) -> syntax::Type {
        let first = self.type_expression();
        if self.peek() != Comma {
            return first;
        }
        let (start, comma) = (first.span, self.span());
        let mut parts = vec![first];
        while self.eat(Comma) {
            parts.push(self.type_expression());
        }
        let span = self.since(start);
        self.report(wording::parameter_types_without_brackets(comma, span));
        syntax::Type { kind: TypeKind::Tuple(parts), span }
    }

    pub(super) fn type_atom(&mut self) -> syntax::Type {
        let start = self.span();
        let kind = match self.peek() {
            // The checker knows which type a name with a small letter was meant for.
            UpperName | LowerName if !self.at_boundary() => TypeKind::Name(self.take_name()),
            OpenParen => {
                TypeKind::Tuple(self.list(CloseParen, |p| Some(p.nested(Self::type_expression))))
            }
            OpenBrace => {
                TypeKind::Enumeration(self.list(CloseBrace, |p| p.name(UpperName, "a symbol")))
            }
            _ => {
                self.fail(|found| wording::expected(found, "a type, such as `Int`,"));
                TypeKind::Error
            }
        };
        syntax::Type { kind, span: self.since(start) }
    }
}
