//! The tokens.

use crate::source::Span;
use logos::Logos;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token {
    pub kind: TokenKind,
    pub span: Span,
}

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip r"[\s\u{200B}-\u{200F}\u{2060}\u{FEFF}\u{AD}]+")]
#[rustfmt::skip]
pub enum TokenKind {
    /// Starts with a small letter. `is` and `typecase` are such names too.
    #[regex(r"[\p{L}_][\p{L}\p{M}\p{N}_'\u{200B}-\u{200D}\u{2060}\u{FEFF}\u{AD}]*")]
    LowerName,
    UpperName,
    /// Without its sign.
    #[regex("[0-9]+|0[xX][0-9a-fA-F]+|0[oO][0-7]+")]
    Integer,
    /// With its name, if it has one.
    #[token("?")] Hole,

    Game, Type, Array, Of, Let, In, If, Then, Else, While, Do, True, False,

    #[token("(")] OpenParen,
    #[token(")")] CloseParen,
    #[token("{")] OpenBrace,
    #[token("}")] CloseBrace,
    #[token(",")] Comma,
    #[token(":")] Colon,
    #[token("->")] Arrow,
    #[token("=")] Equals,
    #[token("&")] Ampersand,
    #[token("#")] Hash,
    #[token("!")] Bang,
    #[token("+")] Plus,
    #[token("-")] Minus,
    #[token("*")] Star,
    #[token("/")] Slash,
    #[token("%")] Percent,
    #[token("<")] Less,
    #[token("<=")] LessEquals,
    #[token(">")] Greater,
    #[token(">=")] GreaterEquals,
    #[token("==")] EqualsEquals,
    #[token("/=")] SlashEquals,

    // Not BoGL, but the parser can tell what was meant.
    #[token("[")] OpenSquare,
    #[token("]")] CloseSquare,
    #[token("&&")] AndAnd,
    #[token("||")] OrOr,
    #[token("|")] Bar,

    /// Something that the lexer has reported.
    Invalid,
    End,

    // What follows `show`. Between the pieces of a text stand the tokens of its values.
    /// `"...{` or `}...{`
    TextBeforeValue,
    /// `"..."` or `}..."`
    TextEnd,
}

impl TokenKind {
    pub(super) fn keyword(word: &str) -> Option<Self> {
        Some(match word {
            "game" => Self::Game,
            "type" => Self::Type,
            "Array" => Self::Array,
            "of" => Self::Of,
            "let" => Self::Let,
            "in" => Self::In,
            "if" => Self::If,
            "then" => Self::Then,
            "else" => Self::Else,
            "while" => Self::While,
            "do" => Self::Do,
            "True" => Self::True,
            "False" => Self::False,
            _ => return None,
        })
    }

    pub fn is_keyword(self) -> bool {
        (Self::Game as u8..=Self::False as u8).contains(&(self as u8))
    }

    pub fn is_name(self) -> bool {
        matches!(self, Self::LowerName | Self::UpperName)
    }
}
