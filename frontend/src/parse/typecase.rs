//! Telling the keyword `typecase` from a name that is spelt the same.

use super::Parser;
use crate::lex::TokenKind::*;
use rustc_hash::FxHashSet;

/// What an `of` could belong to, inside one pair of brackets. A `typecase` before a bracket or a
/// sign is *doubtful*: it may be a call or a variable.
#[derive(Default)]
struct Level {
    /// How many certain keywords still wait for their `of`.
    waiting: usize,
    /// The first doubtful one of the current expression, unless a certain one was waiting.
    likely: Option<usize>,
    /// The other doubtful ones, for an `of` that finds nothing else.
    spare: Vec<usize>,
}

impl Parser<'_> {
    /// `typecase` is a keyword only where `e of` follows.
    pub(super) fn at_typecase(&self) -> bool {
        self.at_word("typecase")
            && (self.value_follows_name(self.at)
                || self.typecase_keywords.get_or_init(|| self.match_typecases()).contains(&self.at))
    }

    /// Whether the next token starts a value and cannot follow a variable.
    fn value_follows_name(&self, index: usize) -> bool {
        let next = index + 1;
        match self.kind_at(next) {
            Let | If | While => true,
            OpenParen => false,
            _ => self.starts_atom(next) && !self.could_follow_name(next),
        }
    }

    /// Pairs each `of` with its `typecase`, in one pass: trying both readings of
    /// `typecase (typecase (...` would take exponential time.
    fn match_typecases(&self) -> FxHashSet<usize> {
        let (mut level, mut outer, mut keywords) =
            (Level::default(), Vec::new(), FxHashSet::default());
        for (index, token) in self.tokens.iter().enumerate() {
            match token.kind {
                LowerName if self.text_at(index) != "typecase" => {}
                LowerName if self.value_follows_name(index) => level.waiting += 1,
                LowerName if matches!(self.kind_at(index + 1), OpenParen | Plus | Minus) => {
                    match (level.waiting, level.likely) {
                        (0, None) => level.likely = Some(index),
                        _ => level.spare.push(index),
                    }
                }
                Array => level.waiting += 1,
                Of if level.waiting > 0 => level.waiting -= 1,
                Of => keywords.extend(level.likely.take().or_else(|| level.spare.pop())),
                OpenParen => outer.push(std::mem::take(&mut level)),
                CloseParen => level = outer.pop().unwrap_or_default(),
                Then | Else | In | Do | Arrow | Comma | Colon | Equals => {
                    level.spare.extend(level.likely.take())
                }
                _ => {}
            }
        }
        keywords
    }
}
