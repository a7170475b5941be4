//! The text after `show`: its pieces, and between them the tokens of its values.

use super::{Lexer, TokenKind};
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::wording::shown as wording;

const PLAIN_QUOTES: &[char] = &['"'];
const CURLY_QUOTES: &[char] = &['“', '”', '„'];

pub fn is_quote(character: char) -> bool {
    PLAIN_QUOTES.contains(&character) || CURLY_QUOTES.contains(&character)
}

/// The characters that a piece stands for, given its token.
pub fn piece(token: &str) -> String {
    let mut inside = token.chars();
    inside.next();
    inside.next_back();
    let mut piece = String::new();
    while let Some(character) = inside.next() {
        piece.extend(if "{}\\".contains(character) { inside.next() } else { Some(character) });
    }
    piece
}

/// A text one of whose values is being read.
#[derive(Clone, Copy)]
pub struct OpenText {
    first_token: usize,
    start: usize,
    closers: &'static [char],
    /// Where its line ends.
    limit: usize,
    /// The `{` of the value.
    brace: Span,
}

impl Lexer<'_> {
    /// Whether a piece of a text stood here; if so it has been passed.
    pub(super) fn text_piece(&mut self) -> bool {
        let Some(first) = self.rest().chars().next() else { return false };
        let text = if is_quote(first) && self.follows_show() {
            self.open_text(first)
        } else if let Some(text) = self.texts.pop_if(|_| first == '}') {
            text
        } else if is_quote(first) && !self.texts.is_empty() {
            self.abandon_text(self.at + first.len_utf8());
            return true;
        } else {
            return false;
        };
        self.read_piece(text, first.len_utf8());
        true
    }

    /// Whether a value's `}` is missing at the end of its line.
    pub(super) fn leave_open_text(&mut self) -> bool {
        let passed = self.texts.last().map(|text| text.limit).filter(|&limit| limit <= self.at);
        passed.inspect(|&limit| self.abandon_text(limit)).is_some()
    }

    pub(super) fn follows_show(&self) -> bool {
        self.out.tokens.last().is_some_and(|token| &self.text[token.span.range()] == "show")
    }

    fn open_text(&mut self, opener: char) -> OpenText {
        if self.line_end <= self.at {
            self.line_end = self.at + self.rest_of_line().len();
        }
        // One kind of quote may stand inside the other, unless it is all that can end the text.
        let (same, other) =
            if opener == '"' { (PLAIN_QUOTES, CURLY_QUOTES) } else { (CURLY_QUOTES, PLAIN_QUOTES) };
        let after = &self.text[self.at + opener.len_utf8()..self.line_end];
        OpenText {
            first_token: self.out.tokens.len(),
            start: self.at,
            closers: if after.contains(same) { same } else { other },
            limit: self.line_end,
            brace: self.span(0),
        }
    }

    /// The piece starts after the quote or brace of `opener` bytes that stands here.
    fn read_piece(&mut self, text: OpenText, opener: usize) {
        let line = &self.text[self.at..text.limit];
        let mut characters = line.char_indices().skip_while(|&(at, _)| at < opener).peekable();
        let mut mistake = None;
        while let Some((at, character)) = characters.next() {
            let end = at + character.len_utf8();
            let span = self.span(at).gap_to(self.span(end).after());
            let is_pair = |&(_, next): &(usize, char)| match character {
                '\\' => next == '\\' || is_quote(next),
                _ => "{}".contains(character) && next == character,
            };
            match character {
                _ if characters.next_if(is_pair).is_some() => {}
                '{' => {
                    self.texts.push(OpenText { brace: span, ..text });
                    return self.push_piece(TokenKind::TextBeforeValue, end, mistake);
                }
                _ if text.closers.contains(&character) => {
                    return self.push_piece(TokenKind::TextEnd, end, mistake);
                }
                _ if mistake.is_some() => {}
                '}' => mistake = Some(wording::lone_brace(span)),
                '\\' => mistake = Some(wording::unknown_escape(span, line[end..].chars().next())),
                _ if character.is_control() => mistake = Some(wording::control(span, character)),
                _ => {}
            }
        }
        let words = line.trim_end();
        let words = words.strip_suffix(" in").unwrap_or(words);
        let mistake = wording::unclosed(self.span(opener), self.span(words.len()).after());
        self.refuse_text(text, self.at + words.len(), mistake);
    }

    fn push_piece(&mut self, kind: TokenKind, length: usize, mistake: Option<Diagnostic>) {
        mistake.into_iter().for_each(|mistake| self.out.diagnostics.push(mistake));
        self.push(kind, length);
    }

    fn abandon_text(&mut self, end: usize) {
        if let Some(&text) = self.texts.last() {
            self.refuse_text(text, end, wording::unclosed_brace(text.brace));
        }
    }

    /// Makes one invalid token of `text` up to `end`, with any texts around it.
    fn refuse_text(&mut self, text: OpenText, end: usize, mistake: Diagnostic) {
        let outermost = self.texts.drain(..).next().unwrap_or(text);
        self.out.tokens.truncate(outermost.first_token);
        self.out.diagnostics.push(mistake);
        self.at = outermost.start;
        self.push(TokenKind::Invalid, end - self.at);
    }
}
