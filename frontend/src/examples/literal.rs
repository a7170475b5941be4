//! An expected result, read as people type it.

use crate::lex::{TokenKind, lex, normalise};
use crate::parse::integer_value;
use crate::source::FileId;

#[derive(PartialEq)]
enum Part {
    Int(i64),
    Word(String),
    Mark(char),
}

pub fn is_literal(text: &str) -> bool {
    parts(text).is_some()
}

pub fn are_same(expected: &str, actual: &str) -> bool {
    let is_same = |pair: (&Part, &Part)| match pair {
        // A spreadsheet writes `TRUE`, but that may be a symbol too.
        (Part::Word(written), Part::Word(truth)) if truth == "True" || truth == "False" => {
            written.eq_ignore_ascii_case(truth)
        }
        (written, part) => written == part,
    };
    parts(expected).zip(parts(actual)).is_some_and(|(expected, actual)| {
        expected.len() == actual.len() && expected.iter().zip(&actual).all(is_same)
    })
}

/// Without comments and needless brackets. `None` if `text` is not one literal.
fn parts(text: &str) -> Option<Vec<Part>> {
    use TokenKind::*;
    // The lexer reads typographic signs as what was meant, but takes a first dash for a comment.
    let text = format!("({}", without_remark(text).replace(';', "|"));
    let mut tokens = lex(FileId::from_u32(0), &text).tokens.into_iter().skip(1);
    // For each open bracket: where its part is, its closer, and whether it has several elements.
    let (mut parts, mut open) = (Vec::new(), Vec::<(usize, TokenKind, bool)>::new());
    let mut wants_value = true;
    loop {
        let token = tokens.next()?;
        let word = &text[token.span.range()];
        let part = match (wants_value, token.kind) {
            (true, OpenParen | OpenSquare) => {
                let (mark, closer) =
                    if token.kind == OpenParen { ('(', CloseParen) } else { ('[', CloseSquare) };
                open.push((parts.len(), closer, closer == CloseSquare));
                Some(Part::Mark(mark))
            }
            (true, Integer) => Some(Part::Int(integer_value(word, false)?)),
            (true, Plus | Minus) => {
                let digits = tokens.next().filter(|next| next.kind == Integer)?;
                Some(Part::Int(integer_value(&text[digits.span.range()], token.kind == Minus)?))
            }
            (true, UpperName | True | False) => Some(Part::Word(normalise(word).into_owned())),
            (true, LowerName) if word == "true" || word == "false" => Some(Part::Word(word.into())),
            (false, Comma | Bar) => {
                open.last_mut()?.2 = true;
                Some(Part::Mark(if token.kind == Comma { ',' } else { ';' }))
            }
            (false, End) if open.is_empty() => return Some(parts.into_iter().flatten().collect()),
            (false, kind) => {
                let (opener, _, is_needed) = open.pop().filter(|bracket| bracket.1 == kind)?;
                parts[opener] = Option::take(&mut parts[opener]).filter(|_| is_needed);
                is_needed.then_some(Part::Mark(')'))
            }
            _ => return None,
        };
        wants_value = matches!(token.kind, OpenParen | OpenSquare | Comma | Bar);
        parts.push(part);
    }
}

/// A comment in any of the usual ways, or after the dash that a word processor makes of `--`.
fn without_remark(text: &str) -> &str {
    let starts_remark = |&(at, character): &(usize, char)| {
        let words = text[at..].trim_start_matches(['#', '/', '–', '—', ' ']);
        at > 0 && "#/–—".contains(character) && words.starts_with(char::is_alphabetic)
    };
    &text[..text.char_indices().take(1_000).find(starts_remark).map_or(text.len(), |(at, _)| at)]
}
