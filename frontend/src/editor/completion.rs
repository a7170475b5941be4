//! The words that may be typed at a place.

use super::Document;
use crate::check::analysis::{NameKind, Occurrence};
use crate::source::Span;
use crate::syntax::{ItemKind, Token, TokenKind};
use rustc_hash::FxHashSet;

const KEYWORDS: &str = "if then else let in while do typecase of is show True False type game";
const BUILTIN_TYPES: [&str; 5] = ["Int", "Bool", "Board", "Content", "Input"];

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Completion {
    pub word: String,
    /// `None` for a keyword.
    pub kind: Option<NameKind>,
    pub ty: String,
}

impl Document {
    /// The nearest first. Choosing among them by what has been typed is left to the editor.
    pub fn completions(&self, offset: u32) -> Vec<Completion> {
        if self.is_in_comment(offset) || self.is_in_text(offset) {
            return Vec::new();
        }
        let previous = self.token_before_word(offset);
        let mut words = match previous {
            Some(previous) if self.wants_type(previous) => self.types(),
            _ => self.values(previous.map_or(0, |token| token.span.end), offset),
        };
        let mut seen = FxHashSet::default();
        words.retain(|completion| seen.insert(completion.word.clone()));
        words
    }

    fn is_in_comment(&self, offset: u32) -> bool {
        self.parsed.comments.iter().any(|&span| {
            let is_closed = self.sources.slice(span).ends_with("-}");
            span.start < offset && offset + u32::from(is_closed) <= span.end
        })
    }

    fn is_in_text(&self, offset: u32) -> bool {
        self.parsed.tokens.iter().any(|Token { kind, span }| {
            matches!(kind, TokenKind::TextBeforeValue | TokenKind::TextEnd)
                && (span.start + 1..span.end).contains(&offset)
        })
    }

    /// The last token before the word that is being typed.
    fn token_before_word(&self, offset: u32) -> Option<Token> {
        let is_before = |token: &&Token| match token.kind {
            TokenKind::End => false,
            kind if kind.is_name() || kind.is_keyword() => token.span.end < offset,
            _ => token.span.end <= offset,
        };
        self.parsed.tokens.iter().rfind(is_before).copied()
    }

    fn wants_type(&self, previous: Token) -> bool {
        use TokenKind::*;
        let item = self.parsed.tree.items.iter().rfind(|item| item.span.start < previous.span.end);
        let is_about_types = item.is_some_and(|item| !matches!(item.kind, ItemKind::Equation(_)));
        match previous.kind {
            Colon => true,
            LowerName => self.word(previous.span) == "is" && self.name_of(previous.span).is_none(),
            Equals | Arrow | Ampersand | OpenParen | Comma | Of => is_about_types,
            _ => false,
        }
    }

    fn types(&self) -> Vec<Completion> {
        let own = self.definitions().filter(|name| name.kind == NameKind::Type);
        let builtin = BUILTIN_TYPES.map(|word| completion(word, Some(NameKind::Type), ""));
        let keyword = completion("Array", None, "");
        own.map(|name| self.offer(name)).chain(builtin).chain([keyword]).collect()
    }

    /// An unfinished expression ends at `last_end`, some way before the cursor.
    fn values(&self, last_end: u32, offset: u32) -> Vec<Completion> {
        let reaches =
            |scope: Span| self.owns(scope) && scope.start <= offset && last_end <= scope.end;
        let all = self.analysis.occurrences.iter();
        let locals = all.rev().filter(|name| name.scope.is_some_and(reaches));
        let globals = self.definitions().filter(|name| {
            matches!(name.kind, NameKind::Value | NameKind::Function | NameKind::Symbol)
        });
        let builtins = self.analysis.builtins.iter().map(|&(word, ty)| {
            let kind = if ty.contains("->") { NameKind::Function } else { NameKind::Value };
            completion(word, Some(kind), ty)
        });
        let keywords = KEYWORDS.split(' ').map(|word| completion(word, None, ""));
        locals.chain(globals).map(|name| self.offer(name)).chain(builtins).chain(keywords).collect()
    }

    fn definitions(&self) -> impl Iterator<Item = &Occurrence> {
        self.analysis.occurrences.iter().filter(|name| name.definition == Some(name.span))
    }

    fn offer(&self, name: &Occurrence) -> Completion {
        completion(&self.word(name.span), Some(name.kind), &name.ty)
    }
}

fn completion(word: &str, kind: Option<NameKind>, ty: &str) -> Completion {
    Completion { word: word.into(), kind, ty: ty.into() }
}
