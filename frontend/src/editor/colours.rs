//! What each token and comment is, for highlighting.

use super::Document;
use crate::check::analysis::NameKind;
use crate::source::Span;
use crate::syntax::{Token, TokenKind::*};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Colour {
    Comment,
    Keyword,
    Number,
    Operator,
    Name(NameKind),
    /// A piece of the text after `show`.
    Text,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Coloured {
    pub span: Span,
    pub colour: Colour,
    pub is_definition: bool,
    pub is_builtin: bool,
}

impl Document {
    /// In the order of the text. Brackets, commas and unknown names have no colour.
    pub fn colours(&self) -> Vec<Coloured> {
        let comments = self.parsed.comments.iter().map(|&span| plain(span, Colour::Comment));
        let tokens = self.parsed.tokens.iter().filter_map(|&token| self.colour(token));
        let mut all: Vec<_> = tokens.chain(comments).collect();
        all.sort_by_key(|coloured| coloured.span);
        all
    }

    fn colour(&self, Token { kind, span }: Token) -> Option<Coloured> {
        if let Some(name) = self.name_of(span).filter(|_| kind.is_name()) {
            let (is_definition, is_builtin) =
                (name.definition == Some(span), name.definition.is_none());
            return Some(Coloured {
                span,
                colour: Colour::Name(name.kind),
                is_definition,
                is_builtin,
            });
        }
        let colour = match kind {
            _ if kind.is_keyword() => Colour::Keyword,
            Hole => Colour::Keyword,
            LowerName if matches!(self.sources.slice(span), "is" | "typecase" | "show") => {
                Colour::Keyword
            }
            TextBeforeValue | TextEnd => Colour::Text,
            Integer => Colour::Number,
            LowerName | UpperName | OpenParen | CloseParen | OpenBrace | CloseBrace | Comma
            | OpenSquare | CloseSquare | Invalid | End => return None,
            _ => Colour::Operator,
        };
        Some(plain(span, colour))
    }
}

fn plain(span: Span, colour: Colour) -> Coloured {
    Coloured { span, colour, is_definition: false, is_builtin: false }
}
