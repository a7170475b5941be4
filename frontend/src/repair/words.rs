//! A file as a row of words with their layout, which is all that a habit's pattern sees.

use crate::lex::{TokenKind, TokenKind::*, lex};
use crate::source::{FileId, Sources, Span};
use rustc_hash::FxHashSet;
use std::ops::Range;

#[derive(Clone, Copy)]
pub struct Word<'a> {
    pub kind: TokenKind,
    pub text: &'a str,
    pub span: Span,
    /// If it is the first on its line.
    pub indentation: Option<usize>,
}

pub struct Words<'a> {
    pub sources: &'a Sources,
    /// Otherwise the file is one expression, as at the REPL.
    pub has_definitions: bool,
    /// The last one is `End`, which starts a line.
    all: Vec<Word<'a>>,
    line_starts: Vec<usize>,
    /// The indentation of definitions.
    margin: usize,
    /// The names that have a signature.
    signed: FxHashSet<&'a str>,
}

impl<'a> Words<'a> {
    pub fn new(sources: &'a Sources, file: FileId, has_definitions: bool) -> Self {
        let lexed = lex(file, sources.text(file));
        // The lexer reports a `;` and leaves it out.
        let reported = lexed.diagnostics.into_sorted().into_iter().map(|each| (each.span, Invalid));
        let semicolons = reported.filter(|(span, _)| sources.slice(*span) == ";");
        let mut tokens: Vec<_> =
            lexed.tokens.iter().map(|token| (token.span, token.kind)).chain(semicolons).collect();
        tokens.sort_by_key(|token| token.0);
        let mut last_line = 0;
        let word = |(span, kind): (Span, TokenKind)| {
            let starts_line = std::mem::replace(&mut last_line, sources.line(span)) < last_line;
            let indentation = match kind {
                End => Some(0),
                _ => starts_line.then(|| (span.start - sources.whole_lines(span).start) as usize),
            };
            Word { kind, text: sources.slice(span), span, indentation }
        };
        let all: Vec<_> = tokens.into_iter().map(word).collect();
        let margin =
            all.iter().filter(|word| word.kind != End).filter_map(|word| word.indentation).min();
        let line_starts = (0..all.len()).filter(|&at| all[at].indentation.is_some()).collect();
        let mut words = Self {
            sources,
            has_definitions,
            all,
            line_starts,
            margin: margin.unwrap_or(0),
            signed: FxHashSet::default(),
        };
        words.signed = (0..words.len())
            .filter(|&at| words.starts_signature(at))
            .map(|at| words[at].text)
            .collect();
        words
    }

    /// Without `End`.
    pub fn len(&self) -> usize {
        self.all.len() - 1
    }

    /// The first word that does not end before `span` starts.
    pub fn at(&self, span: Span) -> usize {
        self.all.partition_point(|word| word.span.end <= span.start).min(self.len())
    }

    pub fn span(&self, range: Range<usize>) -> Span {
        match range.is_empty() {
            true => self[range.start].span.before(),
            false => self[range.start].span.to(self[range.end - 1].span),
        }
    }

    pub fn text(&self, range: Range<usize>) -> &'a str {
        self.sources.slice(self.span(range))
    }

    pub fn is_signed(&self, name: &str) -> bool {
        self.signed.contains(name)
    }

    pub fn starts_line(&self, at: usize) -> bool {
        self[at].indentation.is_some()
    }

    pub fn is_at_margin(&self, at: usize) -> bool {
        self[at].indentation.is_some_and(|indentation| indentation <= self.margin)
    }

    /// Whether there is no space before the word.
    pub fn is_joined(&self, at: usize) -> bool {
        at > 0 && self[at - 1].span.end == self[at].span.start
    }

    pub fn follows(&self, at: usize, texts: &[&str]) -> bool {
        at > 0 && texts.contains(&self[at - 1].text)
    }

    pub fn line_start(&self, at: usize) -> usize {
        self.line_starts[self.line_starts.partition_point(|&start| start <= at) - 1]
    }

    /// The first word of the next line.
    pub fn line_end(&self, at: usize) -> usize {
        let next = self.line_starts.partition_point(|&start| start <= at);
        self.line_starts.get(next).copied().unwrap_or(self.len())
    }

    pub fn starts_signature(&self, at: usize) -> bool {
        self[at].kind == LowerName
            && self[at + 1].kind == Colon
            && matches!(self[at + 2].kind, UpperName | OpenParen)
    }

    /// The definition around a word, as its layout suggests, however little of it can be read.
    pub fn definition(&self, at: usize) -> Range<usize> {
        let starts = |&at: &usize| {
            let is_head = || {
                self[at].kind.is_name()
                    && (at..self.line_end(at)).any(|at| matches!(self[at].kind, Equals | Colon))
            };
            self.is_at_margin(at) && (matches!(self[at].kind, Type | Game) || is_head())
        };
        let name = |at: usize| {
            self[at + usize::from(matches!(self[at].text, "def" | "function" | "type"))].text
        };
        let own = (0..=at).rev().find(starts).unwrap_or(0);
        let is_other = |&at: &usize| name(at) != name(own) || self.starts_signature(at);
        let earlier = (0..=own).rev().filter(starts).take_while(|&at| name(at) == name(own));
        earlier.last().unwrap_or(own)
            ..(at + 1..self.len()).filter(starts).find(is_other).unwrap_or(self.len())
    }
}

/// Past the last word there is `End`.
impl<'a> std::ops::Index<usize> for Words<'a> {
    type Output = Word<'a>;

    fn index(&self, at: usize) -> &Word<'a> {
        &self.all[at.min(self.len())]
    }
}
