//! What goes between two tokens: white space, and the comments that stood there.
//!
//! A comment that followed code on its line still does, and one that began a line still does.
//! The lines that continue a comment after code stay aligned below it.

use super::printer::{Doc, Printer};
use crate::syntax::TokenKind::*;
use pretty::{DocAllocator, DocBuilder};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Gap {
    Tight,
    Space,
    /// A line break if the enclosing group does not fit.
    TightOrLine,
    SpaceOrLine,
    Line,
    /// A line break, with a blank line if the author left one.
    LineOrBlank,
    Blank,
}

/// A comment, and the number of line breaks before it.
struct Comment<'a> {
    text: &'a str,
    breaks: usize,
    continuation: Vec<&'a str>,
}

impl<'a> Printer<'a> {
    /// The gap before the next token.
    pub(super) fn gap(&mut self, gap: Gap) -> Doc<'a> {
        let (mut comments, breaks_after) = self.take_comments();
        let Some(last) = comments.last() else { return self.white_space(gap, breaks_after) };
        let ends_line = last.text.starts_with("--")
            || last.text.contains('\n')
            || breaks_after > 0 && comments.iter().any(|comment| comment.breaks > 0);
        let mut has_blank = breaks_after > 1 || comments.iter().any(|comment| comment.breaks > 1);
        if gap == Gap::Blank
            && !has_blank
            && let Some(first) = comments.iter_mut().find(|comment| comment.breaks > 0)
        {
            (first.breaks, has_blank) = (2, true);
        }
        let began_line = comments.iter().any(|comment| comment.breaks > 0);
        let after = match gap {
            _ if self.peek() == End => Gap::Line,
            Gap::Blank if !has_blank => Gap::Blank,
            Gap::Blank | Gap::LineOrBlank => Gap::LineOrBlank,
            _ if ends_line && began_line => Gap::LineOrBlank,
            _ if ends_line => Gap::Line,
            Gap::Tight | Gap::TightOrLine if matches!(self.peek(), Comma | CloseParen) => gap,
            _ if began_line => Gap::Space,
            Gap::Tight => Gap::Space,
            Gap::TightOrLine => Gap::SpaceOrLine,
            _ => gap,
        };
        self.write_comments(&comments) + self.white_space(after, breaks_after)
    }

    /// The comments before the next token, and the number of line breaks after them.
    fn take_comments(&mut self) -> (Vec<Comment<'a>>, usize) {
        let (text, next) = (self.text, self.tokens[0].span.start);
        let count = self.comments.iter().take_while(|comment| comment.start < next).count();
        let (taken, rest) = self.comments.split_at(count);
        self.comments = rest;
        let breaks_before = |at: u32| {
            let before = text[..at as usize].chars().rev();
            before.take_while(|c| c.is_whitespace()).filter(|&c| c == '\n').count()
        };
        let column = |at: u32| text[..at as usize].chars().rev().take_while(|&c| c != '\n').count();
        let mut comments: Vec<Comment> = Vec::new();
        // Of the comment after code, for as long as the next line may continue it.
        let mut trailing = None;
        for span in taken {
            let (text, breaks) = (text[span.range()].trim_end(), breaks_before(span.start));
            let is_line = text.starts_with("--");
            let is_below = |first| {
                let own = column(span.start);
                own == column(first) || own > column(next)
            };
            match comments.last_mut() {
                Some(last) if is_line && breaks == 1 && trailing.is_some_and(is_below) => {
                    last.continuation.push(text)
                }
                _ => {
                    let follows_code = self.previous.is_some() && breaks == 0;
                    trailing = (is_line && follows_code).then_some(span.start);
                    comments.push(Comment { text, breaks, continuation: Vec::new() });
                }
            }
        }
        (comments, breaks_before(next))
    }

    fn write_comments(&self, comments: &[Comment<'a>]) -> Doc<'a> {
        let after_bracket = self.previous.is_some_and(|token| token.kind == OpenParen);
        self.arena.concat(comments.iter().enumerate().map(|(index, comment)| {
            let is_inline = comment.text.starts_with("{-") && !comment.text.contains('\n');
            let before = match comment.breaks {
                _ if index == 0 && self.previous.is_none() => Gap::Tight,
                0 if index == 0 && after_bracket && is_inline => Gap::Tight,
                0 if !is_inline => return self.trailing(comment),
                0 => Gap::Space,
                _ => Gap::LineOrBlank,
            };
            let text = match is_inline {
                true => self.arena.text(comment.text),
                false => self.unmeasured(comment.text),
            };
            self.white_space(before, comment.breaks) + text
        }))
    }

    fn trailing(&self, comment: &Comment<'a>) -> Doc<'a> {
        let below =
            comment.continuation.iter().map(|line| self.arena.hardline() + self.unmeasured(line));
        let lines = self.unmeasured(" ") + self.unmeasured(comment.text) + self.arena.concat(below);
        lines.nest(1).align()
    }

    /// `breaks` is the number of line breaks that the author wrote.
    fn white_space(&self, gap: Gap, breaks: usize) -> Doc<'a> {
        match gap {
            Gap::Tight => self.arena.nil(),
            Gap::Space => self.arena.space(),
            Gap::TightOrLine => self.arena.line_(),
            Gap::SpaceOrLine => self.arena.line(),
            Gap::Line => self.arena.hardline(),
            Gap::LineOrBlank if breaks < 2 => self.arena.hardline(),
            // A second `hardline` would indent the blank line.
            Gap::LineOrBlank | Gap::Blank => self.unmeasured("\n") + self.arena.hardline(),
        }
    }

    /// Text that does not count towards the width, so that a long comment breaks no code.
    fn unmeasured(&self, text: &'a str) -> Doc<'a> {
        let text = self.arena.alloc(pretty::Doc::BorrowedText(text));
        DocBuilder(self.arena, pretty::Doc::RenderLen(0, text).into())
    }
}
