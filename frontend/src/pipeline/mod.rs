//! The phases in order: parsing, the loop transformation and type checking.

mod around_errors;

pub use around_errors::check_around_errors;

use crate::check::analysis::Analysis;
use crate::check::{Checker, Dialect};
use crate::diagnostic::{Code, Diagnostic};
use crate::read::TransformedText;
use crate::read::{Entry, Request, Trees, read, read_with_player};
use crate::source::{FileId, Sources};
use crate::typed::builtins;
use crate::typed::{DefinitionId, Program};
use crate::wording;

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
    check_trees(sources, &read(sources, request), request)
}

/// Like [`check`], and the expression in `player`, which must be an `Input`, becomes one more value.
pub fn check_with_player(
    sources: &Sources,
    request: &Request,
    player: FileId,
) -> (Checked, Option<DefinitionId>) {
    let checked = check_trees(sources, &read_with_player(sources, request, Some(player)), request);
    let player =
        checked.program.as_ref().and_then(|program| program.definitions.keys().next_back());
    (checked, player)
}

fn check_trees(sources: &Sources, trees: &Trees, request: &Request) -> Checked {
    let mut checker = Checker::new(sources, trees, Dialect::new(request.strict));
    let (program, entry_type) = checker.program(request.entry);
    let diagnostics = diagnostics(checker, request);
    let is_sound = !diagnostics.iter().any(Diagnostic::is_error);
    let program = program.filter(|_| is_sound && !matches!(request.entry, Entry::TypeOf(_)));
    Checked { diagnostics, program, entry_type: entry_type.filter(|_| is_sound) }
}

pub fn analyse(sources: &Sources, request: &Request) -> Analysis {
    let trees = read(sources, request);
    let mut checker = Checker::new(sources, &trees, Dialect::new(request.strict));
    checker.start_index();
    checker.program(request.entry);
    let index = checker.finish_index();
    Analysis { diagnostics: diagnostics(checker, request), ..index }
}

/// The text of a program that has no errors, after the loop transformation.
pub fn loops_text(sources: &Sources, file: FileId) -> String {
    let trees = read(sources, &Request::new(file));
    TransformedText::new(sources, &trees).pieces(sources.whole(file)).collect()
}

/// Refinement has no syntax, so `--strict` finds it by which errors it would have prevented.
fn diagnostics(checker: Checker, request: &Request) -> Vec<Diagnostic> {
    let (sources, trees) = (checker.sources, checker.trees);
    let mut found = checker.diagnostics.into_sorted();
    if request.strict && found.iter().any(Diagnostic::is_error) {
        let mut refining = Checker::new(sources, trees, Dialect { strict: true, refines: true });
        refining.program(request.entry);
        let remaining: Vec<_> = refining.diagnostics.into_sorted();
        for error in found.iter_mut().filter(|error| error.is_error() && error.code != Code::Limit)
        {
            if !remaining.iter().any(|other| other.span == error.span) {
                *error = wording::strict::refinement(error);
            }
        }
    }
    found
}
