//! What a template can make of a captured part.

use super::pattern::Match;
use super::shapes;
use super::words::Words;
use crate::lex::TokenKind::*;
use crate::wording::spelling::{capitalised, flip_case, keyword_like};
use std::ops::Range;

/// `None` if the part is not of the kind that the filter is for.
pub fn apply(filter: &str, words: &Words, range: Range<usize>, found: &Match) -> Option<String> {
    let text = words.text(range.clone());
    let parts = || {
        split(words, range.clone(), |at| matches!(words[at].text, "," | "or" | "and" | "||" | "&&"))
    };
    let compared = |function: &str, operator: &str| {
        let subject =
            Some(words.text(found.part("sum")?)).filter(|subject| !subject.contains("input"))?;
        nested(
            function,
            parts().into_iter().map(|part| format!("{subject} {operator} {}", words.text(part))),
        )
    };
    let each = |piece: &dyn Fn(Range<usize>) -> Option<String>| {
        Some(parts().into_iter().map(piece).collect::<Option<Vec<_>>>()?.join(", "))
    };
    let annotation = |part: Range<usize>| {
        part.clone()
            .find(|&at| matches!(words[at].kind, Colon | Equals))
            .map(|colon| (part.start..colon, colon + 1..part.end))
            .or_else(|| {
                (part.len() == 2).then_some((part.start + 1..part.end, part.start..part.start + 1))
            })
    };
    match filter {
        "tight" if shapes::atom(words, range.start).contains(&range.end) => Some(text.into()),
        "tight" => Some(format!("({text})")),
        "keyword" => keyword_like(text).map(String::from),
        "next" => text.parse::<u32>().ok().map(|number| (u64::from(number) + 1).to_string()),
        "blank" => (!text.contains(char::is_alphanumeric)).then(|| "Empty".into()),
        "tenfold" => Some(format!("{text}0")),
        "thousands" => (text.len() == 3).then(|| text.into()),
        "Camel" => Some(capital_words(text)),
        "camel" if text.contains(char::is_lowercase) => Some(flip_case(&capital_words(text))),
        "camel" => Some(flip_case(
            &text.to_lowercase().split(['_', ' ']).map(capitalised).collect::<String>(),
        )),
        "comment" => Some(text.lines().map(commented).collect::<Vec<_>>().join("\n")),
        "sides" => {
            let sides: Vec<_> =
                text.split(|c: char| !c.is_ascii_digit()).filter(|side| !side.is_empty()).collect();
            (sides.len() == 2).then(|| sides.join(", "))
        }
        "remark" => shapes::is_sentence(words, range)
            .then(|| format!("-- {}", text.trim_end_matches(['*', ' ']))),
        "symbols" => symbols(words, range),
        "anyOf" => compared("or", "=="),
        "noneOf" => compared("and", "/="),
        "and" | "or" => nested(filter, parts().into_iter().map(|part| words.text(part).into())),
        // Of parameters written as `n : Int` or `int n`.
        "names" => each(&|part| {
            Some(words.text(annotation(part.clone()).map_or(part, |halves| halves.0)).into())
        }),
        "types" => {
            let types = each(&|part| type_name(words.text(annotation(part)?.1)))?;
            Some(if parts().len() > 1 { format!("({types})") } else { types })
        }
        "type" => type_name(text),
        "values" => each(&|part| {
            Some(
                words
                    .text(
                        part.start + if words[part.start + 1].kind == Equals { 2 } else { 0 }
                            ..part.end,
                    )
                    .into(),
            )
        }),
        "text" => shown_text(words, range),
        "whole" => text
            .split_once('.')
            .filter(|(_, rest)| rest.bytes().all(|digit| digit == b'0'))
            .map(|halves| halves.0.into()),
        "times" => fraction(text).map(|(above, below)| scaling(above, below)),
        "over" => fraction(text).map(|(above, below)| scaling(below, above)),
        "power" => product(words, found.part("atom")?, "", text.parse().ok()?),
        "squared" => product(words, range, "", 2),
        "raised" => product(words, range.clone(), "²", 2).or_else(|| product(words, range, "³", 3)),
        _ => unreachable!("the table names only filters that exist"),
    }
}

/// The parts between the separators that are in no brackets.
fn split(
    words: &Words,
    range: Range<usize>,
    separates: impl Fn(usize) -> bool,
) -> Vec<Range<usize>> {
    let (mut parts, mut start, mut at) = (Vec::new(), range.start, range.start);
    while at < range.end {
        if at > start && separates(at) {
            parts.push(std::mem::replace(&mut start, at + 1)..at);
        } else if matches!(words[at].kind, OpenParen | OpenBrace | OpenSquare) {
            at = shapes::closer(words, at + 1).unwrap_or(at);
        } else if let Some(end) = shapes::text(words, at) {
            at = end - 1;
        }
        at += 1;
    }
    parts.extend((start < range.end).then_some(start..range.end));
    parts
}

/// `n * n`, for a base that is written with `suffix`.
fn product(words: &Words, base: Range<usize>, suffix: &str, power: usize) -> Option<String> {
    let factor = words.text(base.clone()).strip_suffix(suffix)?;
    let is_plain =
        (2..=4).contains(&power) && !factor.contains("input") && !factor.contains("random");
    let product = is_plain.then(|| vec![factor; power].join(" * "))?;
    Some(if words.follows(base.start, &["/", "%"]) { format!("({product})") } else { product })
}

/// `and(a, and(b, c))`
fn nested(function: &str, parts: impl DoubleEndedIterator<Item = String>) -> Option<String> {
    parts.rev().reduce(|rest, part| format!("{function}({part}, {rest})"))
}

/// `HighScore`, from `high score` or `high_score`.
fn capital_words(text: &str) -> String {
    text.split(|c: char| !c.is_alphanumeric()).map(capitalised).collect()
}

fn commented(line: &str) -> String {
    if line.trim().is_empty() || line.trim_start().starts_with("--") {
        line.into()
    } else {
        format!("-- {line}")
    }
}

/// `X, O`, from words with anything between them and around them.
fn symbols(words: &Words, range: Range<usize>) -> Option<String> {
    let range =
        range.start..range.clone().find(|&at| words[at].text == "deriving").unwrap_or(range.end);
    let is_name = |at: usize| {
        words[at].kind.is_name() && !matches!(words[at].text, "or" | "and")
            || shapes::text(words, at).is_some()
    };
    let is_mark = |at: usize| {
        [",", "|", "||", "/", ";", "or", "and", "(", ")", "[", "]", "{", "}"]
            .contains(&words[at].text)
    };
    let symbol = |at: usize| capital_words(words[at].text);
    let symbols: Vec<_> = range.clone().filter(|&at| is_name(at)).map(symbol).collect();
    let is_list = range.clone().all(|at| is_name(at) || is_mark(at));
    (is_list && symbols.iter().all(|symbol| !matches!(symbol.as_str(), "" | "Int" | "Bool")))
        .then(|| symbols.join(", "))
}

fn type_name(foreign: &str) -> Option<String> {
    match foreign {
        "int" | "number" | "long" | "Integer" => Some("Int".into()),
        "bool" | "boolean" | "Boolean" => Some("Bool".into()),
        _ => (!foreign.starts_with(char::is_lowercase)).then(|| foreign.into()),
    }
}

/// One text for `show`, from texts and values with `,` or `+` between them.
fn shown_text(words: &Words, range: Range<usize>) -> Option<String> {
    let is_text = |at: usize| shapes::text(words, at).is_some() || words[at].kind == TextEnd;
    let separates = |at: usize| {
        words[at].kind == Comma || words[at].kind == Plus && (is_text(at - 1) || is_text(at + 1))
    };
    let mut line = String::new();
    for part in split(words, range, separates) {
        if words.follows(part.start, &[","]) && !line.ends_with(' ') {
            line.push(' ');
        }
        let start =
            part.start + usize::from(words[part.start].text == "f" && is_text(part.start + 1));
        let is_converted =
            words[start].text == "str" && words[start + 1].kind == OpenParen && part.len() > 3;
        match shapes::text(words, start) {
            Some(end) if end != part.end => return None,
            Some(end) => {
                let mut inside = words.text(start..end).chars();
                inside.next().zip(inside.next_back())?;
                line += inside.as_str();
            }
            None => line.extend([
                "{",
                words.text(if is_converted { start + 2..part.end - 1 } else { part }),
                "}",
            ]),
        }
    }
    Some(format!("\"{line}\""))
}

/// A decimal in its lowest terms.
fn fraction(decimal: &str) -> Option<(u64, u64)> {
    let (whole, digits) = decimal.split_once('.')?;
    let above = format!("{whole}{digits}").parse().ok().filter(|&above| above > 0)?;
    let below = 10_u64.checked_pow(digits.len() as u32)?;
    let (mut common, mut rest) = (above, below);
    while rest > 0 {
        (common, rest) = (rest, common % rest);
    }
    Some((above / common, below / common))
}

/// Multiplying comes first, since dividing rounds.
fn scaling(above: u64, below: u64) -> String {
    match (above, below) {
        (_, 1) => format!("* {above}"),
        (1, _) => format!("/ {below}"),
        _ => format!("* {above} / {below}"),
    }
}
