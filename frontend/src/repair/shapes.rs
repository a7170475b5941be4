//! What the `$names` of a pattern stand for. These only count words; they build no tree.

use super::words::Words;
use crate::lex::{TokenKind::*, is_quote};
use crate::wording::spelling;
use std::ops::Range;

/// No shape has more words, so that a pattern costs little wherever it is tried.
const LONGEST: usize = 300;

const ARITHMETIC: &[&str] = &["+", "-", "*", "/", "%", "//"];
const COMPARISONS: &[&str] = &["==", "/=", "<", "<=", ">", ">=", "!=", "===", "!==", "is"];
const LOGIC: &[&str] = &["and", "or", "&&", "||"];

/// Where a shape that starts at a word can end, best first.
pub type Shape = fn(&Words, usize) -> Vec<usize>;

pub fn find(name: &str) -> Option<Shape> {
    fn one(holds: bool, at: usize) -> Vec<usize> {
        Vec::from_iter(holds.then_some(at + 1))
    }
    Some(match name {
        "name" => |words, at| one(words[at].kind == LowerName, at),
        "Name" => |words, at| one(words[at].kind == UpperName, at),
        "word" => |words, at| one(words[at].kind.is_name(), at),
        "number" => |words, at| one(words[at].kind == Integer, at),
        "constant" => |words, at| one(is_constant(words, at), at),
        "decimal" => |words, at| one(is_decimal(words, at), at),
        "order" => |words, at| {
            one(matches!(words[at].kind, Less | LessEquals | Greater | GreaterEquals), at)
        },
        "typo" => |words, at| {
            one(words[at].kind.is_name() && spelling::keyword_like(words[at].text).is_some(), at)
        },
        "text" => |words, at| Vec::from_iter(text(words, at)),
        // A name, a call, a constant or brackets, with any `!` and `#`.
        "atom" => atom,
        "term" => |words, at| operations(words, at, &[&["*"]]),
        "sum" => |words, at| operations(words, at, &[ARITHMETIC]),
        "test" => |words, at| operations(words, at, &[ARITHMETIC, COMPARISONS]),
        "value" => |words, at| Vec::from_iter(value(words, at)),
        // All up to the bracket that closes the one before.
        "list" => |words, at| Vec::from_iter(closer(words, at).filter(|&end| end > at)),
        // Constants with `or` or commas between them.
        "choices" => choices,
        "type" => |words, at| Vec::from_iter(written_type(words, at)),
        // Some or all of the rest of the line.
        "line" => |words, at| (at + 1..=line_end(words, at)).rev().collect(),
        "spaced" => spaced,
        "prose" => prose,
        "heading" => heading,
        _ => return None,
    })
}

fn line_end(words: &Words, at: usize) -> usize {
    Some(words.line_end(at)).filter(|&end| end < at + LONGEST).unwrap_or(at)
}

fn is_constant(words: &Words, at: usize) -> bool {
    matches!(words[at].kind, UpperName | Integer | True | False)
}

fn is_decimal(words: &Words, at: usize) -> bool {
    words[at].kind == Invalid
        && words[at].text.trim_start_matches('.').starts_with(|c: char| c.is_ascii_digit())
}

pub fn text(words: &Words, at: usize) -> Option<usize> {
    let word = words[at];
    match word.kind {
        _ if !word.text.starts_with(|c| is_quote(c) || "'‘".contains(c)) => None,
        TextBeforeValue => {
            (at..at + LONGEST).find(|&at| words[at].kind == TextEnd).map(|at| at + 1)
        }
        _ => Some(at + 1),
    }
}

/// The first closing bracket from `at` on that nothing after `at` opens.
pub fn closer(words: &Words, at: usize) -> Option<usize> {
    let mut depth = 0;
    (at..words.len().min(at + LONGEST)).find(|&at| {
        depth += match words[at].kind {
            OpenParen | OpenBrace | OpenSquare => 1,
            CloseParen | CloseBrace | CloseSquare => -1,
            _ => 0,
        };
        depth < 0
    })
}

fn primary(words: &Words, at: usize) -> Option<usize> {
    let bracketed = |at| closer(words, at + 1).map(|closer| closer + 1);
    match words[at].kind {
        LowerName if words[at + 1].kind == OpenParen && words.is_joined(at + 1) => {
            bracketed(at + 1)
        }
        LowerName if LOGIC.contains(&words[at].text) || words[at].text == "return" => None,
        OpenParen => bracketed(at),
        _ if words[at].kind == LowerName || is_constant(words, at) || is_decimal(words, at) => {
            Some(at + 1)
        }
        _ => text(words, at),
    }
}

pub fn atom(words: &Words, at: usize) -> Vec<usize> {
    let is_negative = words[at].kind == Minus && !ends_value(words, at);
    let next = |&end: &usize| match words[end].kind {
        Bang | Hash => primary(words, end + 1),
        OpenSquare if words.is_joined(end) => closer(words, end + 1).map(|closer| closer + 1),
        _ => None,
    };
    longest_first(at, std::iter::successors(primary(words, at + usize::from(is_negative)), next))
}

/// Whether the word before `at` is the last of a value.
pub fn ends_value(words: &Words, at: usize) -> bool {
    at > 0
        && !words.follows(at, &["by", "to", "return", "mod"])
        && (is_constant(words, at - 1)
            || matches!(words[at - 1].kind, LowerName | CloseParen | CloseSquare | Invalid))
}

fn longest_first(start: usize, ends: impl Iterator<Item = usize>) -> Vec<usize> {
    let mut ends: Vec<_> = ends.take_while(|&end| end < start + LONGEST).collect();
    ends.reverse();
    ends
}

fn operations(words: &Words, at: usize, operators: &[&[&str]]) -> Vec<usize> {
    let operand = |at| atom(words, at).first().copied();
    let is_operator = |at: usize| operators.iter().any(|family| family.contains(&words[at].text));
    longest_first(
        at,
        std::iter::successors(operand(at), |&end| operand(end + 1).filter(|_| is_operator(end))),
    )
}

/// A whole expression, with its `if`s and `let`s.
fn value(words: &Words, start: usize) -> Option<usize> {
    let (mut at, mut awaited) = (start, 0);
    while at < start + LONGEST {
        let starts_value = |at| primary(words, at).is_some();
        let (skipped, keywords) = match words[at].text {
            "if" => (1, 2),
            "while" => (1, 1),
            "show" if starts_value(at + 1) => (1, 1),
            "let" => (primary(words, at + 1)? + 1 - at, 1),
            "not" | "!" if words[at + 1].kind != OpenParen || !words.is_joined(at + 1) => (1, 0),
            _ => {
                at = *operations(words, at, &[ARITHMETIC, COMPARISONS, LOGIC]).first()?;
                match words[at].kind {
                    Then | Else | In | Do if awaited > 0 => (1, -1),
                    LowerName if LOGIC.contains(&words[at].text) && !words.starts_line(at) => {
                        (1, 0)
                    }
                    _ => return Some(at).filter(|_| awaited == 0),
                }
            }
        };
        (at, awaited) = (at + skipped, awaited + keywords);
    }
    None
}

fn choices(words: &Words, at: usize) -> Vec<usize> {
    let choice = |at: usize| {
        let continues = [ARITHMETIC, COMPARISONS].concat().contains(&words[at + 1].text);
        (is_constant(words, at) && !continues).then_some(at + 1)
    };
    let next = |&end: &usize| {
        choice(end + 1).filter(|_| words[end].text == "," || LOGIC.contains(&words[end].text))
    };
    longest_first(at, std::iter::successors(choice(at), next).skip(1))
}

fn written_type(words: &Words, at: usize) -> Option<usize> {
    let part = |at: usize| match words[at].kind {
        UpperName | LowerName => Some(at + 1),
        OpenParen | OpenBrace => closer(words, at + 1).map(|closer| closer + 1),
        _ => None,
    };
    let next = |&end: &usize| part(end + 1).filter(|_| words[end].kind == Ampersand);
    longest_first(at, std::iter::successors(part(at), next)).first().copied()
}

/// A name written as several words: `high score`, `high-score`, `player 1`.
fn spaced(words: &Words, at: usize) -> Vec<usize> {
    let next = |&end: &usize| {
        let word = end
            + usize::from(
                words[end].kind == Minus && words.is_joined(end) && words.is_joined(end + 1),
            );
        let is_part = words[word].kind.is_name()
            || words[word].kind.is_keyword()
            || words[word].kind == Integer;
        (is_part && !words.starts_line(word) && end < at + 8).then_some(word + 1)
    };
    longest_first(
        at,
        std::iter::successors(words[at].kind.is_name().then_some(at + 1), next).skip(1),
    )
}

/// Whether two plain words stand side by side, as they never do in a program, before any bracket.
pub fn is_sentence(words: &Words, range: Range<usize>) -> bool {
    let start = range.clone().take_while(|&at| words[at].kind != OpenParen);
    let is_plain = |at: usize| {
        words[at].kind.is_name()
            && !matches!(words[at].text, "and" | "or" | "not" | "is" | "show" | "return")
    };
    let is_pair = |at: usize| {
        is_plain(at - 1) && is_plain(at) && words[at - 1].text.len() + words[at].text.len() > 3
    };
    let count =
        start.clone().filter(|&at| words[at].kind.is_name() || words[at].kind.is_keyword()).count();
    (count > 2 || range.len() == 2) && start.skip(1).any(is_pair)
}

/// The rest of a line that reads as a sentence, or a whole line that reads as a title.
fn prose(words: &Words, at: usize) -> Vec<usize> {
    let line = at..line_end(words, at);
    let has = |wanted: &dyn Fn(usize) -> bool| line.clone().any(wanted);
    let is_code = has(&|at| matches!(words[at].kind, Arrow | EqualsEquals | OpenBrace))
        || has(&|at| {
            words[at].kind == Equals || words[at].kind == OpenParen && words.is_joined(at)
        });
    let is_title = words.is_at_margin(at)
        && (words[at].kind == UpperName || !has(&|at| words[at].kind == LowerName));
    let is_rule = line.len() > 1
        && !has(&|at| words[at].text.contains(char::is_alphanumeric))
        && words.starts_line(at);
    Vec::from_iter(
        (is_rule || !is_code && (is_sentence(words, line.clone()) || is_title) && !line.is_empty())
            .then_some(line.end),
    )
}

/// All that stands above the `game` line, unless there is a definition in it.
fn heading(words: &Words, at: usize) -> Vec<usize> {
    let is_game_line =
        |&at: &usize| words[at].kind == Game && words.starts_line(at) && words.starts_line(at + 2);
    let is_code = |at: usize| {
        words[at].kind == Arrow || words[at].kind == Equals && words[at - 1].kind != EqualsEquals
    };
    let game = (1..LONGEST).take_while(|_| at == 0 && words[0].kind != Game).find(is_game_line);
    Vec::from_iter(game.filter(|&game| !(1..game).any(is_code)))
}
