//! Text to tokens and comments.

mod foreign;
mod text;
mod token;

pub use text::{is_quote, piece};
pub use token::{Token, TokenKind};

use crate::diagnostic::Diagnostics;
use crate::source::{FileId, Span};
use crate::wording::text as wording;
use logos::Logos;
use rustc_hash::FxHashSet;
use std::borrow::Cow;
use unicode_normalization::UnicodeNormalization;

#[derive(Default)]
pub struct Lexed {
    /// The last one is `End`.
    pub tokens: Vec<Token>,
    pub comments: Vec<Span>,
    /// Set if the tokens end early, as they do at a comment that is never closed.
    pub unread: Option<Span>,
    pub diagnostics: Diagnostics,
}

pub fn lex(file: FileId, text: &str) -> Lexed {
    let (bad_names, texts, out) = Default::default();
    let mut lexer = Lexer { file, text, at: 0, bad_names, texts, line_end: 0, out };
    if let Some(zero) = text.find('\0') {
        // A file that is not text has nothing more to tell.
        lexer.at = zero;
        lexer.out.diagnostics.push(wording::stray_character(lexer.span(1), '\0'));
        lexer.out.unread = Some(lexer.span(0));
        lexer.at = text.len();
    }
    while let Some((kind, length)) = lexer.next() {
        let is_read = lexer.leave_open_text()
            || lexer.text_piece()
            || lexer.texts.is_empty() && lexer.comment()
            || lexer.foreign(kind, length);
        if !is_read {
            lexer.token(kind.unwrap_or(TokenKind::Invalid), length);
        }
    }
    lexer.at = text.len();
    lexer.leave_open_text();
    lexer.push(TokenKind::End, 0);
    lexer.out
}

/// A name as the program means it, however it was saved.
pub fn normalise(word: &str) -> Cow<'_, str> {
    let invisible = |c| matches!(c, '\u{200b}'..='\u{200d}' | '\u{2060}' | '\u{feff}' | '\u{ad}');
    if word.is_ascii() {
        word.into()
    } else {
        word.chars().filter(|&c| !invisible(c)).nfc().collect()
    }
}

/// The length of the name or keyword with which `text` starts, or 0.
fn word_length(text: &str) -> usize {
    let mut tokens = TokenKind::lexer(text);
    let is_word = text.starts_with(char::is_alphabetic) && tokens.next().is_some_and(|t| t.is_ok());
    if is_word { tokens.span().end } else { 0 }
}

struct Lexer<'a> {
    file: FileId,
    text: &'a str,
    at: usize,
    bad_names: FxHashSet<&'a str>,
    /// The texts around this place, innermost last.
    texts: Vec<text::OpenText>,
    /// Of the last text, so that a line of many texts is not measured for each.
    line_end: usize,
    out: Lexed,
}

impl<'a> Lexer<'a> {
    /// Moves past white space, and gives the kind and length of what stands there.
    fn next(&mut self) -> Option<(Option<TokenKind>, usize)> {
        let mut tokens = TokenKind::lexer(self.rest());
        let kind = tokens.next()?.ok();
        self.at += tokens.span().start;
        let first = self.rest().chars().next()?.len_utf8();
        Some((kind, if kind.is_some() { tokens.span().len() } else { first }))
    }

    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn rest_of_line(&self) -> &'a str {
        self.rest().split(['\n', '\r']).next().unwrap_or_default()
    }

    fn span(&self, length: usize) -> Span {
        Span { file: self.file, start: self.at as u32, end: (self.at + length) as u32 }
    }

    fn push(&mut self, kind: TokenKind, length: usize) {
        self.out.tokens.push(Token { kind, span: self.span(length) });
        self.at += length;
    }

    fn push_comment(&mut self, length: usize) {
        self.out.comments.push(self.span(length));
        self.at += length;
    }

    fn token(&mut self, kind: TokenKind, length: usize) {
        match kind {
            TokenKind::LowerName => self.word(length),
            TokenKind::Hole => self.push(kind, 1 + word_length(&self.rest()[1..])),
            _ => self.push(kind, length),
        }
    }

    fn word(&mut self, length: usize) {
        let word = &self.rest()[..length];
        let kind = match TokenKind::keyword(&normalise(word)) {
            Some(keyword) => keyword,
            None if word.starts_with(char::is_lowercase) => TokenKind::LowerName,
            // Only a capital or a title-case letter has another form in lower case.
            None if word.starts_with(|c: char| c.is_uppercase() || c.to_lowercase().ne([c])) => {
                TokenKind::UpperName
            }
            None => {
                if self.bad_names.insert(word) {
                    self.out.diagnostics.push(wording::caseless_name(self.span(length), word));
                }
                TokenKind::LowerName
            }
        };
        self.push(kind, length);
    }

    fn comment(&mut self) -> bool {
        if self.rest().starts_with("--") {
            self.push_comment(self.rest_of_line().len());
        } else if self.rest().starts_with("{-") {
            let length = block_comment_length(self.rest()).unwrap_or_else(|| {
                let line_end = self.span(self.rest_of_line().len()).after();
                self.out.diagnostics.push(wording::open_comment(self.span(2), line_end));
                self.out.unread = Some(self.span(self.rest().len()));
                self.rest().len()
            });
            self.push_comment(length);
        } else {
            return false;
        }
        true
    }
}

fn block_comment_length(text: &str) -> Option<usize> {
    let (mut at, mut depth) = (2, 1);
    while depth > 0 {
        match text.as_bytes().get(at..at + 2)? {
            b"{-" => (at, depth) = (at + 2, depth + 1),
            b"-}" => (at, depth) = (at + 2, depth - 1),
            _ => at += 1,
        }
    }
    Some(at)
}
