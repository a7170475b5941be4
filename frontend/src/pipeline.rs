//! The phases in order: parsing, the loop transformation and type checking.

use crate::analysis::Analysis;
use crate::check::{Checker, Dialect};
use crate::diagnostic::{Code, Diagnostic};
use crate::loops::TransformedText;
use crate::source::{FileId, Sources};
use crate::trees::read;
use crate::typed::Program;
use crate::{builtins, wording};

#[derive(Clone, Copy, Debug)]
pub struct Request {
    pub program: FileId,
    pub prelude: Option<FileId>,
    pub entry: Entry,
    /// Accept the thesis's language alone.
    pub strict: bool,
}

impl Request {
    pub fn new(program: FileId) -> Self {
        Self { program, prelude: None, entry: Entry::None, strict: false }
    }
}

/// What the game runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Entry {
    None,
    /// The value `main`, `play` or `result`, or else the function `main` or `play`.
    Default,
    Expression(FileId),
    /// Only find the type of an expression, or of a function given by its name.
    TypeOf(FileId),
}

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
    let trees = read(sources, request);
    let mut checker = Checker::new(sources, &trees, Dialect::new(request.strict));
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
