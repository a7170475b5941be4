//! Why a line is not a literal of its type, and the words for it.

use core::fmt::{self, Display};

use boglc_abi::Base;

use super::describe::Expected;
use crate::{
    schema::Ty,
    text::{Count, Quoted, unicode::caseless_spelling},
};

/// Displays as whole sentences.
#[derive(Clone, Copy, Debug)]
pub enum Mistake<'a> {
    Unexpected { text: &'a str, expected: Ty<'a> },
    WrongSize { text: &'a str, expected: Ty<'a> },
    Misspelt { text: &'a str, name: &'a str },
    Ambiguous { text: &'a str, one: &'a str, other: &'a str },
    TooLarge(&'a str),
    Unclosed(char),
    Unopened(char),
    NothingBefore(char),
    NothingAfter(char),
    LookAlike { found: char, name: &'static str, replacement: Option<char> },
}

/// The first character that was probably pasted from a document in place of a plain one.
pub fn look_alike(line: &str) -> Option<Mistake<'static>> {
    line.chars().find_map(|found| {
        let (name, replacement) = match found {
            '\u{2010}'..='\u{2012}' | '\u{2015}' => ("a typographic dash", Some('-')),
            '–' => ("an en dash", Some('-')),
            '—' => ("an em dash", Some('-')),
            '−' => ("a typographic minus sign", Some('-')),
            '‘' | '’' | '′' => ("a curly quote", Some('\'')),
            '“' | '”' | '„' => ("a curly quotation mark", None),
            '"' => ("a quotation mark", None),
            '！'..='＠' | '［' | '］' => {
                ("a full-width character", char::from_u32(u32::from(found) - 0xFEE0))
            }
            _ => return None,
        };
        Some(Mistake::LookAlike { found, name, replacement })
    })
}

impl Display for Mistake<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match *self {
            Self::Unexpected { text, expected } => {
                write!(f, "{} is not {}.", Quoted(text), Expected::brief(expected))
            }
            Self::WrongSize { text, expected } if expected.base() == Base::Board => write!(
                f,
                "{} should have {} of {}, with `;` between rows.",
                Quoted(text),
                Count(expected.schema.board_height, "row"),
                Count(expected.schema.board_width, "cell"),
            ),
            Self::WrongSize { text, expected } => {
                let values = Count(expected.elements().len(), "value");
                write!(f, "{} should have {values}, with `,` between them.", Quoted(text))
            }
            Self::Misspelt { text, name } => {
                write!(f, "{} is not one of the choices. Did you mean {name}?", Quoted(text))
            }
            Self::Ambiguous { text, one, other } => {
                let is_whole = caseless_spelling(text) == caseless_spelling(one);
                let advice =
                    if is_whole { "capital letters matter here" } else { "type more of it" };
                write!(f, "{} could be {one} or {other}: {advice}.", Quoted(text))
            }
            Self::TooLarge(text) => {
                write!(
                    f,
                    "{} is too large: numbers go from {} to {}.",
                    Quoted(text),
                    i64::MIN,
                    i64::MAX
                )
            }
            Self::Unclosed(bracket) => write!(f, "A `{bracket}` is never closed."),
            Self::Unopened(bracket) => write!(f, "A `{bracket}` has no bracket to match it."),
            Self::NothingBefore(c) => write!(f, "A value is missing before `{c}`."),
            Self::NothingAfter(c) => write!(f, "A value is missing after `{c}`."),
            Self::LookAlike { found, name, replacement } => {
                write!(f, "`{found}` is {name} (U+{:04X}). ", u64::from(found))?;
                match replacement {
                    Some(plain) => write!(f, "Type `{plain}` instead."),
                    None => f.write_str("Leave it out."),
                }
            }
        }
    }
}
