//! The phases in order: parsing, the loop transformation, type checking, and the choice of messages.

mod around_errors;

pub use around_errors::check_around_errors;

use crate::check::analysis::Analysis;
use crate::check::{Checker, Dialect};
use crate::diagnostic::{Code, Diagnostic};
use crate::read::TransformedText;
use crate::read::{Entry, Request, Trees, read, read_with_player};
use crate::repair::{self, Findings};
use crate::source::{FileId, Sources};
use crate::typed::builtins;
use crate::typed::{DefinitionId, Program};
use crate::wording;
use rustc_hash::FxHashSet;

#[derive(Clone, Debug)]
pub struct Checked {
    /// In the order of the source.
    pub diagnostics: Vec<Diagnostic>,
    /// `None` if there is an error, and for [`Entry::TypeOf`].
    pub program: Option<Program>,
    entry_type: Option<String>,
}

impl Checked {
    /// The answer to [`Entry::TypeOf`], in the program's own type names.
    pub fn entry_type(&self) -> Option<String> {
        self.entry_type.clone()
    }

    /// The words that an expression may use, sorted.
    pub fn names(&self) -> Vec<String> {
        let keywords = "let in if then else while do typecase of is show True False".split(' ');
        let own = self.program.iter().flat_map(|program| {
            program
                .definitions
                .values()
                .map(|definition| &definition.name)
                .chain(program.symbols.values())
        });
        let own = own.map(String::as_str).filter(|name| name.starts_with(char::is_alphabetic));
        let all = keywords.chain(builtins::ALL.iter().map(|builtin| builtin.name)).chain(own);
        all.collect::<std::collections::BTreeSet<_>>().into_iter().map(String::from).collect()
    }
}

pub fn check(sources: &Sources, request: &Request) -> Checked {
    check_and_review(sources, request, None)
}

/// Like [`check`], and the expression in `player`, which must be an `Input`, becomes one more value.
pub fn check_with_player(
    sources: &Sources,
    request: &Request,
    player: FileId,
) -> (Checked, Option<DefinitionId>) {
    let checked = check_and_review(sources, request, Some(player));
    let player =
        checked.program.as_ref().and_then(|program| program.definitions.keys().next_back());
    (checked, player)
}

fn check_and_review(sources: &Sources, request: &Request, player: Option<FileId>) -> Checked {
    let (checked, findings) =
        check_trees(sources, &read_with_player(sources, request, player), request);
    Checked { diagnostics: review(sources, request, player, findings), ..checked }
}

/// The diagnostics are still in the findings.
fn check_trees(sources: &Sources, trees: &Trees, request: &Request) -> (Checked, Findings) {
    let mut checker = Checker::new(sources, trees, Dialect::new(request.strict));
    let (program, entry_type) = checker.program(request.entry);
    let findings = findings(checker, request);
    let is_sound = !findings.reports.iter().any(Diagnostic::is_error);
    let program = program.filter(|_| is_sound && !matches!(request.entry, Entry::TypeOf(_)));
    (
        Checked { diagnostics: Vec::new(), program, entry_type: entry_type.filter(|_| is_sound) },
        findings,
    )
}

pub fn analyse(sources: &Sources, request: &Request) -> Analysis {
    let trees = read(sources, request);
    let mut checker = Checker::new(sources, &trees, Dialect::new(request.strict));
    checker.start_index();
    checker.program(request.entry);
    let index = checker.finish_index();
    Analysis { diagnostics: review(sources, request, None, findings(checker, request)), ..index }
}

fn review(
    sources: &Sources,
    request: &Request,
    player: Option<FileId>,
    findings: Findings,
) -> Vec<Diagnostic> {
    let check =
        |copy: &Sources| check_trees(copy, &read_with_player(copy, request, player), request).1;
    let definition_files: Vec<FileId> =
        request.prelude.into_iter().chain([request.program]).collect();
    repair::review(sources, &definition_files, findings, &check)
}

/// The text of a program that has no errors, after the loop transformation.
pub fn loops_text(sources: &Sources, file: FileId) -> String {
    let trees = read(sources, &Request::new(file));
    TransformedText::new(sources, &trees).pieces(sources.whole(file)).collect()
}

fn findings(checker: Checker, request: &Request) -> Findings {
    let (sources, trees) = (checker.sources, checker.trees);
    let work = checker.work() + request.files().map(|file| sources.text(file).len()).sum::<usize>();
    let mut reports = checker.diagnostics.into_sorted();
    if request.strict && reports.iter().any(Diagnostic::is_error) {
        name_refinement(sources, trees, request, &mut reports);
    }
    // An unknown name is reported once in a definition, and an unknown type once.
    let mut seen = FxHashSet::default();
    reports.retain(|report| {
        let definition = || {
            trees.items().find(|item| item.span.touches(report.span)).map(|item| &item.name.text)
        };
        match report.code {
            Code::UnknownName => seen.insert((sources.slice(report.span), Some(definition()))),
            Code::UnknownType => seen.insert((sources.slice(report.span), None)),
            _ => true,
        }
    });
    let unreadable = trees.diagnostics.iter().map(|report| report.span).collect();
    Findings { reports, guesses: checker.guesses, unreadable, work }
}

/// Refinement has no syntax, so `--strict` finds it by which errors it would have prevented.
fn name_refinement(
    sources: &Sources,
    trees: &Trees,
    request: &Request,
    reports: &mut [Diagnostic],
) {
    let mut refining = Checker::new(sources, trees, Dialect { strict: true, refines: true });
    refining.program(request.entry);
    for error in reports.iter_mut().filter(|error| error.is_error() && error.code != Code::Limit) {
        if !refining.diagnostics.iter().any(|other| other.span == error.span) {
            *error = wording::strict::refinement(error);
        }
    }
}
