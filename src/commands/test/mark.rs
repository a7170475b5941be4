//! What came of one file.

use super::Arguments;
use super::attempt::{Attempt, Verdict};
use super::suite::{self, Suite};
use crate::failure::{Failure, Outcome};
use crate::input;
use crate::load::{Entry, Setting};
use crate::programs::Found;
use crate::report::Reporter;
use boglc_frontend::Diagnostic;
use boglc_frontend::source::Sources;
use std::panic::{self, AssertUnwindSafe};
use std::path::Path;

pub struct Marker<'a> {
    pub arguments: &'a Arguments,
    pub setting: Setting,
    /// The examples that take the place of each program's own.
    pub suite: Option<Suite>,
}

pub struct Mark {
    pub file: String,
    pub status: Status,
    /// Why, in one line. It may be empty.
    pub note: String,
    pub suite: Suite,
    /// One for each example, or none if they were not tried.
    pub attempts: Vec<Attempt>,
    messages: Vec<(Sources, Vec<Diagnostic>)>,
    is_refused_for_warning: bool,
    failure: Option<Failure>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Status {
    Passed,
    Failed,
    DoesNotCompile,
    NoExamples,
    Unreadable,
    Skipped,
    /// Through no fault of the file.
    NotMarked,
}

impl Marker<'_> {
    pub fn mark(&self, found: &Found) -> Mark {
        let mut mark = Mark::skipped(&found.path);
        let Some(path) = found.program() else {
            return Mark { note: found.skipped().reason, ..mark };
        };
        mark.suite = self.suite.clone().unwrap_or_default();
        // A bug that one program brings out must not cost the others their marks.
        let tried = panic::catch_unwind(AssertUnwindSafe(|| self.try_program(path?, &mut mark)));
        let crash = || Err(Failure::Reported { status: crate::BUG_STATUS });
        if let Err(failure) = tried.unwrap_or_else(|_| crash()) {
            (mark.status, mark.note) = match &failure {
                Failure::File { cause, .. } => (Status::Unreadable, cause.clone()),
                Failure::Usage(why) | Failure::System(why) => {
                    (Status::NotMarked, why.lines().take(1).collect())
                }
                _ => (Status::NotMarked, "a bug in boglc".into()),
            };
            mark.failure = Some(failure);
        }
        mark
    }

    fn try_program(&self, path: &Path, mark: &mut Mark) -> Outcome {
        let texts = self.setting.with_program(input::read(path)?);
        let checked = texts.check(Entry::None);
        let objection = checked.objection().map(|objection| {
            let (sources, span) = (&checked.sources, objection.span);
            let place = if span.file == checked.request.program { "" } else { " of the prelude" };
            format!("line {}{place}: {}", sources.line(span), objection.message)
        });
        mark.is_refused_for_warning = objection.is_some() && !checked.has_errors();
        mark.messages.push((checked.sources, checked.result.diagnostics));
        if self.suite.is_none() {
            mark.suite = Suite::of(texts.program());
            let (sources, warnings) = suite::near_misses(texts.program());
            if !warnings.is_empty() {
                mark.note = format!("lines that look like mistyped examples: {}", warnings.len());
            }
            mark.messages.push((sources, warnings));
        }
        if objection.is_none() || self.arguments.keep_going {
            let attempt = |example| Attempt::run(&texts, example, self.arguments);
            mark.attempts = mark.suite.examples.iter().map(attempt).collect::<Outcome<_>>()?;
        }
        mark.status = match objection {
            Some(objection) => {
                mark.note = objection;
                Status::DoesNotCompile
            }
            None if mark.total() == 0 => Status::NoExamples,
            None if mark.passed() == mark.total() => Status::Passed,
            None => Status::Failed,
        };
        Ok(())
    }
}

impl Mark {
    fn skipped(path: &Path) -> Self {
        let file = path.to_string_lossy().into_owned();
        let (note, suite, attempts, messages, failure) = Default::default();
        let (status, is_refused_for_warning) = (Status::Skipped, false);
        Self { file, status, note, suite, attempts, messages, is_refused_for_warning, failure }
    }

    pub fn passed(&self) -> usize {
        self.attempts.iter().filter(|attempt| attempt.verdict == Verdict::Passed).count()
    }

    pub fn total(&self) -> usize {
        self.suite.examples.len()
    }

    pub fn exit_status(&self) -> u8 {
        let fails = matches!(self.status, Status::Failed | Status::DoesNotCompile);
        self.failure.as_ref().map_or(fails.into(), Failure::status)
    }

    /// Shows the file's errors and warnings, and lets go of its text.
    pub fn report(&mut self, reporter: Reporter) {
        for (sources, diagnostics) in self.messages.drain(..) {
            reporter.diagnostics(&sources, &diagnostics);
        }
        if self.is_refused_for_warning {
            reporter.warning_was_denied();
        }
        if let Some(failure) = &self.failure {
            reporter.failure(failure);
        }
    }
}
