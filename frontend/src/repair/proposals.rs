//! The ways in which one message might be put, and its mistake fixed, best first.

use super::habits::{self, Habit, Reach, Trust};
use super::pattern::{Match, Pattern};
use super::words::Words;
use super::{Findings, template};
use crate::diagnostic::{Code, Diagnostic, Edit};
use crate::lex::TokenKind::*;
use crate::source::Span;
use rustc_hash::FxHashSet;

/// How many words before a mistake a habit may start.
const LOOK_BACK: usize = 80;
/// How many matches of one habit are tried.
const MATCHES: usize = 3;

pub struct Proposal {
    pub diagnostic: Diagnostic,
    pub origin: Origin,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Origin {
    /// The text of the whole match.
    Habit(Trust, Span),
    Guess,
    /// The message as it was reported.
    Report,
}

impl Origin {
    /// Whether it is a habit that only a working fix can vouch for.
    pub fn is_doubtful(self) -> bool {
        matches!(self, Origin::Habit(Trust::Maybe | Trust::Last, _))
    }
}

pub fn proposals(words: &Words, findings: &Findings, report: &Diagnostic) -> Vec<Proposal> {
    let recognised = if report.is_error() { recognised(words, report) } else { Vec::new() };
    let (late, mut all): (Vec<_>, Vec<_>) = recognised
        .into_iter()
        .partition(|each| matches!(each.origin, Origin::Habit(Trust::Otherwise | Trust::Last, _)));
    if all.iter().any(|each| matches!(each.origin, Origin::Habit(Trust::Sure, _))) {
        return all;
    }
    let guesses = findings
        .guesses
        .iter()
        .filter(|guess| guess.span == report.span && guess.code == report.code);
    for (diagnostic, origin) in
        guesses.map(|guess| (guess, Origin::Guess)).chain([(report, Origin::Report)])
    {
        let with_edits =
            |edits| Proposal { diagnostic: Diagnostic { edits, ..diagnostic.clone() }, origin };
        all.extend(variants(words, diagnostic).into_iter().map(with_edits));
    }
    all.extend(late);
    all
}

fn recognised(words: &Words, report: &Diagnostic) -> Vec<Proposal> {
    let at = words.at(report.span);
    let starts =
        at.saturating_sub(LOOK_BACK)..words.at(report.span.after()).min(at + LOOK_BACK) + 2;
    let present: FxHashSet<_> =
        (starts.start..starts.end + 4 * LOOK_BACK).map(|at| words[at].text).collect();
    let mut proposals = Vec::new();
    for (habit, pattern) in habits::all() {
        if !habit.is_about(report.code) || !pattern.is_possible(|text| present.contains(text)) {
            continue;
        }
        let touches = |found: &Match| {
            // What is missing is reported at the end of the word before.
            let previous = words[found.whole.start.saturating_sub(1)].span.after();
            // And a word too many, at the word after.
            let next = Some(found.whole.end).filter(|&next| !words.is_at_margin(next));
            words.span(found.whole.clone()).touches(report.span)
                || report.span == previous
                || report.code == Code::Syntax && next == Some(at)
        };
        let mut ends = FxHashSet::default();
        let matches =
            starts.clone().filter_map(|start| pattern.match_at(words, start)).filter(touches);
        let described =
            matches.filter_map(|found| Some((describe(habit, words, &found, report.code)?, found)));
        let distinct = described.filter(|(_, found)| ends.insert(found.marked().end));
        for (diagnostic, found) in distinct.take(MATCHES) {
            let origin = Origin::Habit(habit.trust, words.span(found.whole.clone()));
            let fixes =
                habit.fixes.iter().filter_map(|fix| edits(habit, pattern, fix, words, &found));
            let with_edits =
                |edits| Proposal { diagnostic: Diagnostic { edits, ..diagnostic.clone() }, origin };
            proposals.extend(fixes.chain([Vec::new()]).map(with_edits));
        }
    }
    proposals
}

fn describe(habit: &Habit, words: &Words, found: &Match, code: Code) -> Option<Diagnostic> {
    let marked = found.part("<here>").unwrap_or(found.marked());
    let end = marked.end.max(marked.start + 1).min(words.line_end(marked.start));
    let message = template::sentence(habit.message, words, found)?;
    let help = template::sentence(habit.help, words, found)?;
    Some(Diagnostic::new(code, words.span(marked.start..end), message).help(help))
}

fn edits(
    habit: &Habit,
    pattern: &Pattern,
    fix: &str,
    words: &Words,
    found: &Match,
) -> Option<Vec<Edit>> {
    let edits = template::edits(fix, words, found)?;
    Some(match habit.reach {
        Reach::Here => edits,
        Reach::SameWords => {
            let Edit { span, replacement } = edits.first()?;
            renaming(words, *span, replacement, 0..words.len())
        }
        Reach::EveryMatch => {
            let matches = (0..words.len()).filter_map(|start| pattern.match_at(words, start));
            matches.filter_map(|found| template::edits(fix, words, &found)).flatten().collect()
        }
    })
}

/// Replaces the words of `span` wherever they stand `within`.
fn renaming(words: &Words, span: Span, new: &str, within: std::ops::Range<usize>) -> Vec<Edit> {
    let (old, length) = (words.sources.slice(span), words.at(span.after()) - words.at(span));
    let same = within.filter(|&at| words.text(at..at + length) == old);
    same.map(|at| Edit { span: words.span(at..at + length), replacement: new.into() }).collect()
}

/// The edits of a message, and other places where they might belong.
fn variants(words: &Words, diagnostic: &Diagnostic) -> Vec<Vec<Edit>> {
    let mut variants = vec![diagnostic.edits.clone()];
    let [Edit { span, replacement }] = &diagnostic.edits[..] else { return variants };
    let at = words.at(diagnostic.span);
    match diagnostic.code {
        Code::UnknownName | Code::UnknownType | Code::NameCase | Code::ReservedName
            if *span == words[at].span =>
        {
            let reaches = [at..words.definition(at).end, 0..words.len()];
            variants.splice(..0, reaches.map(|within| renaming(words, *span, replacement, within)));
        }
        Code::UnclosedBracket => {
            let ends_part = |&at: &usize| {
                matches!(
                    words[at].kind,
                    Comma
                        | EqualsEquals
                        | SlashEquals
                        | Less
                        | Greater
                        | LessEquals
                        | GreaterEquals
                        | Plus
                        | Minus
                )
            };
            let earlier = (at + 2..words.at(*span)).rev().filter(ends_part).take(8);
            variants.extend(earlier.map(|at| {
                vec![Edit { span: words[at - 1].span.after(), replacement: replacement.clone() }]
            }));
        }
        _ => {}
    }
    variants.dedup();
    variants
}
