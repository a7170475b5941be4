//! Moving over tokens, and the smallest forms: names, integers and lists.

use super::Parser;
use crate::diagnostic::Diagnostic;
use crate::lex::{TokenKind, TokenKind::*, normalise};
use crate::limits;
use crate::source::Span;
use crate::syntax::{self, Name};
use crate::wording::spelling::flip_case;
use crate::wording::{self, syntax::Found};

impl<'a> Parser<'a> {
    pub(super) fn kind_at(&self, index: usize) -> TokenKind {
        self.tokens.get(index).map_or(End, |token| token.kind)
    }

    pub(super) fn text_at(&self, index: usize) -> &'a str {
        self.tokens.get(index).map_or("", |token| self.slice(token.span))
    }

    pub(super) fn slice(&self, span: Span) -> &'a str {
        &self.text[span.range()]
    }

    pub(super) fn peek(&self) -> TokenKind {
        self.ahead(0)
    }

    pub(super) fn ahead(&self, distance: usize) -> TokenKind {
        if self.lost { End } else { self.kind_at(self.at + distance) }
    }

    pub(super) fn at_word(&self, word: &str) -> bool {
        self.peek().is_name() && self.text_at(self.at) == word
    }

    pub(super) fn span(&self) -> Span {
        self.tokens[self.at].span
    }

    pub(super) fn previous(&self) -> Span {
        self.at.checked_sub(1).map_or(self.span().before(), |index| self.tokens[index].span)
    }

    /// From `start` to the last token read.
    pub(super) fn since(&self, start: Span) -> Span {
        let end = self.previous().end;
        Span { start: start.start.min(end), end, ..start }
    }

    pub(super) fn advance(&mut self) -> Span {
        let span = self.span();
        self.at = (self.at + 1).min(self.tokens.len() - 1);
        span
    }

    pub(super) fn eat(&mut self, kind: TokenKind) -> bool {
        let found = self.peek() == kind;
        if found {
            self.advance();
        }
        found
    }

    /// `example` shows the form that is being read.
    pub(super) fn expect(&mut self, kind: TokenKind, wanted: &str, example: &str) {
        if !self.eat(kind) {
            self.fail(|found| wording::syntax::expected_in(found, wanted, example));
        }
    }

    /// A mistake after which the parser knows how to go on.
    pub(super) fn report(&mut self, diagnostic: Diagnostic) {
        if !self.lost {
            self.diagnostics.push(diagnostic);
        }
    }

    /// A mistake after which the parser is lost.
    pub(super) fn fail(&mut self, describe: impl FnOnce(Found<'a>) -> Diagnostic) {
        let follows_invalid = self.at > self.item_start && self.kind_at(self.at - 1) == Invalid;
        let reported =
            self.peek() == Invalid || follows_invalid || self.truncated && self.peek() == End;
        if !self.lost && !reported {
            let found = match self.at > self.item_start && self.at_boundary() || self.peek() == End
            {
                true => Found::EndAfter(self.previous(), self.slice(self.previous())),
                false => Found::Text(self.span(), self.text_at(self.at)),
            };
            self.diagnostics.push(describe(found));
        }
        self.lost = true;
    }

    /// Reads something one level deeper.
    pub(super) fn nested<T>(&mut self, rule: impl FnOnce(&mut Self) -> T) -> T {
        self.depth += 1;
        self.limit_nesting(self.depth);
        let read = rule(self);
        self.depth -= 1;
        read
    }

    pub(super) fn limit_nesting(&mut self, levels: u32) {
        if levels > limits::NESTING && !self.lost {
            self.report(wording::limits::nesting(self.previous()));
            self.lost = true;
        }
    }

    pub(super) fn take_name(&mut self) -> Name {
        let span = self.advance();
        Name { text: normalise(self.slice(span)).into_owned(), span }
    }

    /// The name of `role` where it is introduced.
    pub(super) fn name(&mut self, case: TokenKind, role: &str) -> Option<Name> {
        let (kind, span, text) = (self.peek(), self.span(), self.text_at(self.at));
        if kind == case {
            return Some(self.take_name());
        }
        if kind.is_name() && (self.at == self.item_start || !self.at_boundary()) {
            let name = self.take_name();
            let flipped = flip_case(&name.text);
            if self.doubtful_names.insert(name.text.clone()) && flipped != name.text {
                self.report(wording::syntax::name_case(span, text, role));
            }
            self.doubtful_names.insert(flipped);
            return Some(name);
        }
        self.fail(|found| match found {
            Found::Text(..) if kind.is_keyword() => {
                wording::syntax::keyword_as_name(span, text, role)
            }
            _ => wording::syntax::expected(found, &format!("the name of {role}")),
        });
        None
    }

    pub(super) fn at_integer(&self) -> bool {
        self.peek() == Integer || matches!(self.peek(), Plus | Minus) && self.ahead(1) == Integer
    }

    pub(super) fn integer(&mut self) -> Option<syntax::Integer> {
        if !self.at_integer() {
            return None;
        }
        let start = self.span();
        let negative = !self.eat(Plus) && self.eat(Minus);
        let written = self.text_at(self.at);
        let span = start.to(self.advance());
        let value = integer_value(written, negative).unwrap_or_else(|| {
            self.report(wording::syntax::number_too_large(span));
            1
        });
        Some(syntax::Integer { value, span })
    }

    /// From an opening bracket: one or more items with commas between them, and `closer`.
    pub(super) fn list<T>(
        &mut self,
        closer: TokenKind,
        mut item: impl FnMut(&mut Self) -> Option<T>,
    ) -> Vec<T> {
        let opener = self.advance();
        let mut items = Vec::from_iter(item(self));
        while self.eat(Comma) {
            items.extend(item(self));
        }
        if !self.eat(closer) {
            self.unclosed(opener, closer);
        }
        items
    }
}

/// The value of an `Integer` token, if it fits.
pub fn integer_value(written: &str, negative: bool) -> Option<i64> {
    let (digits, radix) = match written.get(..2) {
        Some("0x" | "0X") => (&written[2..], 16),
        Some("0o" | "0O") => (&written[2..], 8),
        _ => (written, 10),
    };
    let size = i128::from_str_radix(digits, radix).ok()?;
    i64::try_from(if negative { -size } else { size }).ok()
}
