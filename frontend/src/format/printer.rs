//! Moving over the tokens. The tree decides only what goes between them, so none can be lost.

use super::gaps::Gap;
use crate::source::Span;
use crate::syntax::{File, Parsed, Token, TokenKind};
use pretty::{Arena, DocAllocator, DocBuilder};

pub type Doc<'a> = DocBuilder<'a, Arena<'a>>;

const INDENT: isize = 2;

/// Deeper levels move no further right, or the result would grow as the square of the nesting.
const MOST_INDENTS: usize = 24;

pub struct Printer<'a> {
    pub(super) arena: &'a Arena<'a>,
    pub(super) text: &'a str,
    /// What is still to be written. The last token, `End`, stays.
    pub(super) tokens: &'a [Token],
    pub(super) comments: &'a [Span],
    pub(super) previous: Option<Token>,
    indents: usize,
}

impl<'a> Printer<'a> {
    pub fn new(arena: &'a Arena<'a>, text: &'a str, parsed: &'a Parsed<File>) -> Self {
        let (tokens, comments) = (&parsed.tokens[..], &parsed.comments[..]);
        Self { arena, text, tokens, comments, previous: None, indents: 0 }
    }

    pub(super) fn peek(&self) -> TokenKind {
        self.tokens[0].kind
    }

    /// The next token. Unless its gap has been written, it touches the one before.
    pub(super) fn token(&mut self) -> Doc<'a> {
        let gap = self.gap(Gap::Tight);
        let token = self.tokens[0];
        if token.kind != TokenKind::End {
            self.tokens = &self.tokens[1..];
        }
        self.previous = Some(token);
        gap + self.arena.text(&self.text[token.span.range()])
    }

    /// A space and the next token.
    pub(super) fn word(&mut self) -> Doc<'a> {
        self.gap(Gap::Space) + self.token()
    }

    /// The tokens up to the end of `span`, with no space between them.
    pub(super) fn tokens_of(&mut self, span: Span) -> Doc<'a> {
        let mut doc = self.token();
        while self.tokens[0].span.start < span.end {
            doc += self.token();
        }
        doc
    }

    /// The tokens of `span`, which has no comment or line break, with the author's spaces.
    pub(super) fn verbatim(&mut self, span: Span) -> Doc<'a> {
        let _ = self.tokens_of(span);
        self.arena.text(&self.text[span.range()])
    }

    /// A gap and what follows it, one level further in.
    pub(super) fn indented(
        &mut self,
        gap: Gap,
        rest: impl FnOnce(&mut Self) -> Doc<'a>,
    ) -> Doc<'a> {
        self.indents += 1;
        let doc = self.gap(gap) + rest(self);
        self.indents -= 1;
        if self.indents < MOST_INDENTS { doc.nest(INDENT) } else { doc }
    }

    /// A gap that stays on its line. If a comment breaks the line, the rest is indented.
    pub(super) fn hanging(&mut self, gap: Gap, rest: impl FnOnce(&mut Self) -> Doc<'a>) -> Doc<'a> {
        if self.at_comment() { self.indented(gap, rest) } else { self.gap(gap) + rest(self) }
    }

    pub(super) fn at_comment(&self) -> bool {
        self.comments.first().is_some_and(|comment| comment.start < self.tokens[0].span.start)
    }

    /// Brackets around one or more items: on one line, or else with the brackets on their own.
    pub(super) fn list<T>(
        &mut self,
        items: &[T],
        packing: Packing,
        mut write: impl FnMut(&mut Self, &T) -> Doc<'a>,
    ) -> Doc<'a> {
        let open = self.token();
        let inside = self.indented(Gap::TightOrLine, |printer| {
            let mut doc = write(printer, &items[0]);
            for item in &items[1..] {
                doc += printer.token();
                let next = printer.gap(Gap::SpaceOrLine) + write(printer, item);
                doc += if packing == Packing::Fill { next.group() } else { next };
            }
            doc
        });
        (open + inside + self.gap(Gap::TightOrLine) + self.token()).group()
    }
}

/// How a list that is too long for one line is broken.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Packing {
    OneEach,
    Fill,
}
