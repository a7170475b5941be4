//! `show`, which is a keyword only where it could not be a name.

use super::Parser;
use crate::lex::{TokenKind::*, piece};
use crate::source::Span;
use crate::syntax::{ExprKind, Shown};
use crate::wording::{shown, syntax as wording};

impl Parser<'_> {
    pub(super) fn at_show(&self) -> bool {
        let next = self.at + 1;
        self.at_word("show")
            && match self.kind_at(next) {
                TextBeforeValue | TextEnd | Invalid => !self.text_at(next).starts_with('}'),
                LowerName | UpperName => !self.could_follow_name(next),
                _ => false,
            }
    }

    pub(super) fn show(&mut self) -> ExprKind {
        let opener = self.advance();
        let start = self.span();
        let mut shown = Shown { pieces: Vec::new(), values: Vec::new(), span: start };
        match self.peek() {
            TextBeforeValue | TextEnd => self.text(&mut shown),
            _ => shown.values.push(self.expression()),
        }
        shown.span = self.since(start);
        self.keyword(In, "in", opener);
        ExprKind::Show { shown: shown.into(), body: self.expression().into() }
    }

    fn text(&mut self, shown: &mut Shown) {
        while let kind @ (TextBeforeValue | TextEnd) = self.peek() {
            let span = self.advance();
            shown.pieces.push(piece(self.slice(span)));
            if kind == TextEnd {
                return;
            }
            if matches!(self.peek(), TextBeforeValue | TextEnd) {
                let braces = Span { start: span.end - 1, end: self.span().start + 1, ..span };
                self.fail(|_| shown::empty_braces(braces));
            }
            shown.values.push(self.expression());
        }
        self.fail(|found| wording::expected_in(found, "`}`", "show \"You have {score}\" in ..."));
    }
}
