//! Choosing what to say about each mistake, by trying fixes on a copy of the program.
//!
//! The parser and the checker only report. For each report there are [`proposals`]: the
//! [`habits`] that match there, the checker's guesses, and the report's own fix. A fix is shown only
//! if the copy then has no new error on the lines that it changed. Where it uncovers the next step
//! of the same habit, that is fixed too. Reports that vanish with a fix were the same slip.
//!
//! Nothing here runs for a program with no messages, and nothing here decides what is accepted.

mod draft;
mod filters;
mod habits;
mod pattern;
mod proposals;
mod shapes;
mod template;
mod words;

use crate::diagnostic::{Code, Diagnostic};
use crate::source::{FileId, Sources, Span};
use draft::Draft;
use habits::Trust;
use proposals::{Origin, Proposal, proposals};
use rustc_hash::FxHashMap;
use words::Words;

/// For all the copies together, in bytes and steps of the checker. Past it, no more fixes are shown.
const WORK: usize = 4_000_000;
/// The least that one try counts as, for matching the table.
const WORK_OF_A_TRY: usize = 2_000;
/// For one proposal, with all that follows from it.
const TRIES: usize = 30;
/// How many fixes may follow from one.
const STEPS: usize = 12;
const MOST_NOTES: usize = 3;

/// What one check of the program reports.
pub struct Findings {
    /// In the order of the source.
    pub reports: Vec<Diagnostic>,
    /// Copies of reports, each with a fix that is to be shown only if it works.
    pub guesses: Vec<Diagnostic>,
    /// The places of the reports that the lexer and the parser made.
    pub unreadable: Vec<Span>,
    pub work: usize,
}

impl Findings {
    fn is_syntax(&self, report: &Diagnostic) -> bool {
        report.is_error() && self.unreadable.contains(&report.span)
    }

    /// Syntax errors first, since a type error before one may only follow from it.
    fn by_priority(&self) -> Vec<usize> {
        let mut order: Vec<_> = (0..self.reports.len()).collect();
        order.sort_by_key(|&index| {
            (!self.reports[index].is_error(), !self.is_syntax(&self.reports[index]))
        });
        order
    }
}

/// The messages to show for `findings`, which `check` made of `sources`.
pub fn review(
    sources: &Sources,
    definition_files: &[FileId],
    findings: Findings,
    check: &dyn Fn(&Sources) -> Findings,
) -> Vec<Diagnostic> {
    let Some(definition) = findings.reports.first().map(|report| report.span) else {
        return Vec::new();
    };
    if findings.reports.iter().any(|report| report.code == Code::Limit) {
        return findings.reports.into_iter().map(without_fix).collect();
    }
    let mut reviewer = Reviewer {
        sources,
        definition_files,
        original: &findings,
        check,
        work: WORK,
        tries: 0,
        definition,
    };
    let mut files = FxHashMap::<FileId, Words>::default();
    let (mut shown, mut is_settled) = (Vec::new(), vec![false; findings.reports.len()]);
    for index in findings.by_priority() {
        let report = &findings.reports[index];
        if std::mem::replace(&mut is_settled[index], true) {
            continue;
        }
        if reviewer.work == 0 || !report.is_error() && report.edits.is_empty() {
            shown.push(without_fix(report.clone()));
            continue;
        }
        let file = report.span.file;
        let words = files
            .entry(file)
            .or_insert_with(|| Words::new(sources, file, definition_files.contains(&file)));
        let (message, same_slip) = reviewer.message(index, words);
        same_slip.into_iter().for_each(|other| is_settled[other] = true);
        shown.push(message);
    }
    shown.sort_by_key(|message| (message.span.file, message.span.start));
    shown.dedup_by(|next, first| next.span == first.span && next.message == first.message);
    drop_outer_mismatches(&mut shown);
    shown
}

/// An expression with an error inside may well have the wrong type too.
fn drop_outer_mismatches(messages: &mut Vec<Diagnostic>) {
    let errors: Vec<_> =
        messages.iter().filter(|each| each.is_error()).map(|error| error.span).collect();
    let holds_error = |outer: Span| {
        let is_inside = |inner: &Span| {
            inner.file == outer.file && outer.start <= inner.start && inner.end <= outer.end
        };
        errors.iter().any(|inner| *inner != outer && is_inside(inner))
    };
    messages.retain(|each| each.code != Code::TypeMismatch || !holds_error(each.span));
}

struct Reviewer<'a> {
    sources: &'a Sources,
    /// The program and its prelude.
    definition_files: &'a [FileId],
    original: &'a Findings,
    check: &'a dyn Fn(&Sources) -> Findings,
    /// What is left of each allowance.
    work: usize,
    tries: usize,
    /// Around the report that is being worked on.
    definition: Span,
}

/// A copy in which the slip is gone.
struct Mended {
    draft: Draft,
    /// The original reports that went with it.
    gone: Vec<usize>,
    /// The messages of the further steps.
    steps: Vec<String>,
    rest: Rest,
}

/// How the rest of the definition stands after a fix, best first.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Rest {
    Right,
    /// It has an error that it had before.
    Known,
    /// There is a new error on another line, which the slip may have hidden.
    Uncovered,
}

impl Reviewer<'_> {
    /// What to show for a report, and which other reports that covers.
    fn message(&mut self, index: usize, words: &Words) -> (Diagnostic, Vec<usize>) {
        let report = &self.original.reports[index];
        let word =
            words.at(report.span).saturating_sub(usize::from(report.span.range().is_empty()));
        self.definition = words.span(words.definition(word));
        let is_syntax = self.original.is_syntax(report);
        let may_hide_errors = is_syntax
            || !matches!(
                report.code,
                Code::TypeMismatch | Code::NoCommonType | Code::LoopBody | Code::ParameterCount
            );
        let start = Draft::new(self.sources, report.span.file);
        let (mut second_best, mut recognised) = (None::<(Proposal, Mended)>, None);
        for proposal in proposals(words, self.original, report) {
            if proposal.diagnostic.edits.is_empty() {
                if matches!(proposal.origin, Origin::Habit(Trust::Sure | Trust::Otherwise, _)) {
                    recognised.get_or_insert(proposal);
                }
                continue;
            }
            // A fix that works gives way only to a better one for the same reading of the slip.
            if second_best.as_ref().is_some_and(|(best, mended)| {
                mended.rest == Rest::Known && best.diagnostic.message != proposal.diagnostic.message
            }) {
                break;
            }
            self.tries = TRIES;
            let steps = if report.is_error() { STEPS } else { 0 };
            let Some(mended) = self.attempt(index, &start, &proposal, steps) else { continue };
            match mended.rest {
                Rest::Right => return with_fix(proposal, mended),
                Rest::Uncovered if !may_hide_errors || proposal.origin.is_doubtful() => {}
                rest if second_best.as_ref().is_none_or(|best| rest < best.1.rest) => {
                    second_best = Some((proposal, mended))
                }
                _ => {}
            }
        }
        if let Some((proposal, mended)) = second_best {
            return with_fix(proposal, mended);
        }
        // With no copy to compare with, all that is wrong near unreadable text is put down to it.
        let slip = match recognised.as_ref().map(|habit| habit.origin) {
            Some(Origin::Habit(_, whole)) if !is_syntax => whole,
            None if !is_syntax => return (without_fix(report.clone()), Vec::new()),
            _ => self.definition,
        };
        let others =
            self.original.reports.iter().enumerate().filter(|(_, other)| other.span.touches(slip));
        let message =
            recognised.map_or_else(|| without_fix(report.clone()), |habit| habit.diagnostic);
        (message, others.map(|(index, _)| index).collect())
    }

    /// Applies a fix for the original report `index`, and up to `steps` that follow from it.
    fn attempt(
        &mut self,
        index: usize,
        draft: &Draft,
        proposal: &Proposal,
        steps: usize,
    ) -> Option<Mended> {
        self.tries = self.tries.checked_sub(1).filter(|_| self.work > 0)?;
        let draft = draft.edited(&proposal.diagnostic.edits)?;
        let findings = (self.check)(&draft.sources);
        self.work = self.work.saturating_sub(findings.work.max(WORK_OF_A_TRY));
        let (is_new, gone) = self.compare(index, &draft, &findings);

        let original = &self.original.reports[index];
        let slip = draft.place_of(original.span);
        let definition =
            draft.place_of(self.definition).to(draft.place_of(self.definition.after()));
        let lines: Vec<_> =
            draft.changed().chain([slip]).map(|span| draft.sources.whole_lines(span)).collect();
        let is_on_lines =
            |report: &Diagnostic| lines.iter().any(|line| line.touches(report.span.before()));
        let is_changed =
            |report: &Diagnostic| draft.changed().any(|span| span.touches(report.span));
        let is_harm = |report: &Diagnostic| match report.code {
            Code::ConstantCondition | Code::MissingSignature | Code::MissingEquation => true,
            Code::UnusedValue | Code::ZeroDivisor => is_changed(report),
            _ => report.is_error() && (findings.is_syntax(report) || is_on_lines(report)),
        };
        let reports = findings
            .by_priority()
            .into_iter()
            .map(|index| (&findings.reports[index], is_new[index]));
        let is_wrong = |&(report, is_new): &(&Diagnostic, bool)| match is_new {
            true => is_harm(report),
            false => {
                findings.is_syntax(report) && is_on_lines(report)
                    || report.is_error() && is_changed(report)
            }
        };
        let wrong = reports.clone().find(is_wrong);
        // Plain slips beside this one are mended too, so that the line shown is right.
        let is_beside = |(report, is_new): &(&Diagnostic, bool)| {
            report.is_error() && is_on_lines(report)
                || report.is_error()
                    && (*is_new || findings.is_syntax(report))
                    && definition.touches(report.span)
        };
        let next = wrong.or_else(|| reports.clone().find(is_beside));
        if let Some((next, is_new)) =
            next.filter(|(next, _)| steps > 0 && next.span.file == draft.file)
        {
            let words =
                Words::new(&draft.sources, draft.file, self.definition_files.contains(&draft.file));
            let proposals = proposals(&words, &findings, next).into_iter();
            for step in proposals.filter(|step| may_follow(proposal, step, is_new, &draft.sources))
            {
                if let Some(mut mended) = self.attempt(index, &draft, &step, steps - 1) {
                    mended.steps.insert(0, step.diagnostic.message);
                    return Some(mended);
                }
            }
        }
        let errors = || reports.clone().filter(|(report, _)| report.is_error());
        let rest = match errors().any(|(report, _)| definition.touches(report.span)) {
            _ if errors().any(|(_, is_new)| is_new) => Rest::Uncovered,
            true => Rest::Known,
            false => Rest::Right,
        };
        wrong.is_none().then_some(Mended { draft, gone, steps: Vec::new(), rest })
    }

    /// Which reports of the copy are new, and which of the original's are gone.
    fn compare(
        &self,
        mended: usize,
        draft: &Draft,
        findings: &Findings,
    ) -> (Vec<bool>, Vec<usize>) {
        let others = self.original.reports.iter().enumerate().filter(|&(index, _)| index != mended);
        let mut others: Vec<_> =
            others.map(|(index, old)| (index, old, draft.place_of(old.span))).collect();
        let line = |span: Span| (span.file, draft.sources.line(span));
        let mut is_new = |report: &Diagnostic| {
            let twin = others.iter().position(|&(_, old, place)| {
                old.code == report.code
                    && (place == report.span.before()
                        || old.message == report.message && line(place) == line(report.span))
            });
            twin.map(|twin| others.remove(twin)).is_none()
        };
        (
            findings.reports.iter().map(&mut is_new).collect(),
            others.into_iter().map(|other| other.0).collect(),
        )
    }
}

/// Whether `step` is plain enough to be made as a part of the fix before it. Two guesses in a row
/// can make almost any line pass. The error that `step` fixes `is_new` if that fix brought it out.
fn may_follow(before: &Proposal, step: &Proposal, is_new: bool, sources: &Sources) -> bool {
    let Diagnostic { code, edits, message, .. } = &step.diagnostic;
    let Some(edit) = edits.first() else { return false };
    let follows_guess = match before.origin {
        Origin::Habit(..) => before.origin.is_doubtful(),
        Origin::Guess | Origin::Report => {
            !is_about_form(before.diagnostic.code) && before.diagnostic.code != Code::SingleEquals
        }
    };
    let only_changes_case = sources.slice(edit.span).eq_ignore_ascii_case(&edit.replacement);
    match step.origin {
        _ if matches!(before.origin, Origin::Habit(Trust::Last, _)) => {
            *message == before.diagnostic.message
        }
        Origin::Habit(Trust::Last, _) => false,
        _ if only_changes_case => true,
        Origin::Habit(Trust::Sure, _) => true,
        Origin::Habit(..) => !follows_guess || *message == before.diagnostic.message,
        Origin::Guess | Origin::Report => match code {
            Code::StrayCharacter => !follows_guess || sources.slice(edit.span) == ";",
            Code::MissingKeyword => !follows_guess,
            Code::Syntax => !is_new,
            Code::SingleEquals | Code::MissingSignature => true,
            Code::ArgumentCount => edit.replacement == "(",
            _ => is_about_form(*code),
        },
    }
}

/// The help of these is right whatever else is wrong with the line.
fn is_about_form(code: Code) -> bool {
    use Code::*;
    matches!(
        code,
        StrayCharacter
            | TypographicCharacter
            | ForeignComment
            | ForeignOperator
            | UnclosedComment
            | String
            | GameLine
            | MissingKeyword
            | InfixLogic
            | CallBrackets
            | SquareBrackets
            | NameCase
            | ReservedName
    )
}

fn with_fix(proposal: Proposal, mut mended: Mended) -> (Diagnostic, Vec<usize>) {
    let mut message = Diagnostic { edits: mended.draft.edits, ..proposal.diagnostic };
    let mut seen = rustc_hash::FxHashSet::from_iter([message.message.clone()]);
    mended.steps.retain(|step| seen.insert(step.clone()));
    message.notes.extend(mended.steps.iter().take(MOST_NOTES).map(|step| format!("also, {step}")));
    (message, mended.gone)
}

fn without_fix(mut report: Diagnostic) -> Diagnostic {
    let keeps_help = is_about_form(report.code)
        || !report.is_error()
        || matches!(
            report.code,
            Code::UnclosedBracket
                | Code::UncoveredCells
                | Code::TypeInSignature
                | Code::RepeatedName
                | Code::EquationName
                | Code::BoardEquation
        );
    if !std::mem::take(&mut report.edits).is_empty() && !keeps_help {
        report.help = None;
    }
    report
}
