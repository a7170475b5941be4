//! The patterns of the table of habits. A pattern is a row of these, with spaces between them:
//!
//! | element | matches |
//! | --- | --- |
//! | `def`, `def\|function`, `?;` | that word; either (`¦¦` is `\|\|` there); it or nothing. Never a name that the program defines |
//! | `$sum`, `$sum2` | a [shape](super::shapes). A second `$sum` must have the text of the first |
//! | `<<`, `>>` | nothing; they mark the part to replace, which is otherwise the whole |
//! | `<here>` | nothing; the message points at the next word, and not at that part |
//! | `<no:a\|b>` | nothing, unless one of those words comes next |
//! | any other `<place>` | nothing, at [such a place](place) |
//!
//! A match stays on its line, except inside a shape and at a `<place>`.

use super::shapes::{self, Shape};
use super::words::Words;
use crate::lex::TokenKind::*;
use std::ops::Range;

/// How many elements may be tried from one start.
const STEPS: usize = 2_000;

pub struct Pattern(Vec<Element>);

enum Element {
    Word { texts: Vec<&'static str>, is_optional: bool },
    Capture(&'static str, Shape),
    Mark(&'static str),
    Not(Vec<&'static str>),
    Place(fn(&Words, usize) -> bool),
}

/// In words.
#[derive(Clone)]
pub struct Match {
    pub whole: Range<usize>,
    /// The captures, and the marks as empty ranges.
    parts: Vec<(&'static str, Range<usize>)>,
}

impl Match {
    pub fn part(&self, name: &str) -> Option<Range<usize>> {
        self.parts.iter().find(|part| part.0 == name).map(|part| part.1.clone())
    }

    pub fn marked(&self) -> Range<usize> {
        let mark = |name, otherwise| self.part(name).map_or(otherwise, |mark| mark.start);
        mark("<<", self.whole.start)..mark(">>", self.whole.end)
    }
}

fn place(name: &str) -> Option<fn(&Words, usize) -> bool> {
    fn is_top(words: &Words, at: usize) -> bool {
        words.has_definitions
            && words.is_at_margin(at)
            && (at == 0 || shapes::ends_value(words, at) || words.follows(at, &["}", ":"]))
    }
    fn is_in_signature(words: &Words, at: usize) -> bool {
        let start = words.line_start(at);
        words[start + 1].kind == Colon && !(start..at).any(|at| words[at].kind == Equals)
    }
    Some(match name {
        "<any>" => |_, _| true,
        "<break>" => |words, at| words.starts_line(at),
        // The start of a line that starts as the first one does.
        "<margin>" => |words, at| words.starts_line(at) && words[at].kind == words[0].kind,
        "<joined>" => |words, at| words.is_joined(at),
        // Where a definition can start.
        "<top>" => is_top,
        // There, but not where a signature's equation is due.
        "<alone>" => |words, at| is_top(words, at) && (at == 0 || !is_in_signature(words, at - 1)),
        // Where another language would start a statement.
        "<step>" => |words, at| {
            words.follows(at, &["=", "in", "then", "else", "do", ":", "{", ";"])
                || words.starts_line(at) && !words.is_at_margin(at)
        },
        // A further line of the same definition, which starts a value or a statement.
        "<more>" => |words, at| {
            let starts = matches!(words[at].kind, Let | If | While)
                || !shapes::atom(words, at).is_empty()
                || words[at].text == "return";
            starts
                && (words.starts_line(at) && !words.is_at_margin(at)
                    || words.follows(at, &[";"]) && !words.starts_line(at))
        },
        // Not where one text runs up to `in`: a mistake inside it has a message of its own.
        "<not_one_text>" => |words, at| {
            let is_last = |end: usize| words[end].kind == In;
            !(words[at].text.starts_with('"') && shapes::text(words, at).is_some_and(is_last))
        },
        "<not_a_name>" => |words, at| words[at].kind != LowerName,
        "<signature>" => is_in_signature,
        "<type>" => {
            |words, at| is_in_signature(words, at) || words[words.line_start(at)].kind == Type
        }
        "<expression>" => |words, at| {
            !is_in_signature(words, at)
                && words[words.line_start(at)].kind != Type
                && !is_top(words, at)
        },
        _ => return None,
    })
}

impl Pattern {
    /// # Panics
    /// On an unknown shape. A test reads every pattern.
    pub fn new(text: &'static str) -> Self {
        let alternatives = |text: &'static str| match text {
            "|" | "||" => vec![text],
            _ => text.split('|').map(|text| if text == "¦¦" { "||" } else { text }).collect(),
        };
        let element = |text: &'static str| {
            if let Some(name) =
                text.strip_prefix('$').filter(|name| name.starts_with(char::is_alphabetic))
            {
                let shape = shapes::find(name.trim_end_matches(char::is_numeric));
                Element::Capture(name, shape.expect("the table names only shapes that exist"))
            } else if let Some(texts) = text.strip_prefix("<no:") {
                Element::Not(alternatives(&texts[..texts.len() - 1]))
            } else if let "<<" | ">>" | "<here>" = text {
                Element::Mark(text)
            } else if let Some(holds) = place(text) {
                Element::Place(holds)
            } else {
                let optional = text.strip_prefix('?').filter(|rest| !rest.is_empty());
                Element::Word {
                    texts: alternatives(optional.unwrap_or(text)),
                    is_optional: optional.is_some(),
                }
            }
        };
        Self(text.split_whitespace().map(element).collect())
    }

    /// Whether each word that it needs is `present`. Most patterns go no further.
    pub fn is_possible(&self, present: impl Fn(&str) -> bool) -> bool {
        self.0.iter().all(|element| match element {
            Element::Word { texts, is_optional: false } => texts.iter().any(|text| present(text)),
            _ => true,
        })
    }

    pub fn match_at(&self, words: &Words, start: usize) -> Option<Match> {
        let mut matcher = Matcher { words, parts: Vec::new(), steps: STEPS };
        let end = matcher.rest(&self.0, start, true)?;
        Some(Match { whole: start..end, parts: matcher.parts })
    }
}

struct Matcher<'a> {
    words: &'a Words<'a>,
    parts: Vec<(&'static str, Range<usize>)>,
    steps: usize,
}

impl Matcher<'_> {
    /// Where `elements` end, if they match from `at`.
    fn rest(&mut self, elements: &[Element], at: usize, may_break: bool) -> Option<usize> {
        let Some((element, rest)) = elements.split_first() else { return Some(at) };
        self.steps = self.steps.checked_sub(1)?;
        let (words, word) = (self.words, self.words[at]);
        let is_in_reach = word.kind != End && (may_break || !words.starts_line(at));
        match element {
            Element::Word { texts, is_optional } => {
                let is_there =
                    is_in_reach && texts.contains(&word.text) && !words.is_signed(word.text);
                let taken = is_there.then(|| self.rest(rest, at + 1, false)).flatten();
                taken.or_else(|| is_optional.then(|| self.rest(rest, at, may_break))?)
            }
            Element::Capture(name, shape) if is_in_reach => {
                let earlier = self
                    .parts
                    .iter()
                    .find(|part| part.0 == *name)
                    .map(|part| words.text(part.1.clone()));
                let mut ends = shape(words, at)
                    .into_iter()
                    .filter(|&end| earlier.is_none_or(|text| text == words.text(at..end)));
                ends.find_map(|end| self.with_part(name, at..end, rest, false))
            }
            Element::Mark(name) => self.with_part(name, at..at, rest, may_break),
            Element::Not(texts) if !texts.contains(&word.text) => self.rest(rest, at, may_break),
            Element::Place(holds) if holds(words, at) => self.rest(rest, at, true),
            _ => None,
        }
    }

    fn with_part(
        &mut self,
        name: &'static str,
        range: Range<usize>,
        rest: &[Element],
        may_break: bool,
    ) -> Option<usize> {
        let end = range.end;
        self.parts.push((name, range));
        let found = self.rest(rest, end, may_break);
        if found.is_none() {
            self.parts.pop();
        }
        found
    }
}
