//! `boglc test`: run the examples written in comments.

mod attempt;

use crate::failure::{Failure, Outcome, printable, shown};
use crate::load::{self, Entry};
use crate::report::{Reporter, Verdict};
use crate::{input, output, pipeline, programs};
use attempt::Attempt;
use boglc_frontend::examples::{self, Example};
use clap::ValueHint;
use std::path::{Path, PathBuf};
use std::time::Duration;

#[derive(clap::Args)]
pub struct Arguments {
    /// Programs, or folders to search for .bgl files
    #[arg(required = true, value_name = "FILE", value_hint = ValueHint::AnyPath)]
    places: Vec<PathBuf>,
    /// Run this file's examples on each program, in place of its own
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    examples: Option<PathBuf>,
    /// How long one example may run
    #[arg(long, value_name = "SECONDS", default_value = "5", value_parser = parse_seconds)]
    timeout: Duration,
    #[command(flatten)]
    language: load::Language,
    #[command(flatten)]
    code: pipeline::Settings,
}

fn parse_seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().filter(|&seconds| seconds > 0.0 && seconds <= 1e6);
    seconds
        .map(Duration::from_secs_f64)
        .ok_or("give a number above 0 and up to 1000000, such as 2.5")
}

/// Examples, and the file in which they stand.
struct Suite {
    file: String,
    examples: Vec<Example>,
}

#[derive(Default)]
struct Totals {
    passed: usize,
    failed: usize,
    refused_programs: usize,
}

struct Run<'a> {
    arguments: &'a Arguments,
    reporter: Reporter,
    totals: Totals,
}

pub fn execute(arguments: Arguments, reporter: Reporter) -> Outcome {
    let shared_suite = arguments.examples.as_deref().map(read_suite).transpose()?;
    let setting = arguments.language.setting()?;
    let not_programs: Vec<_> =
        arguments.examples.as_deref().into_iter().chain(arguments.language.prelude()).collect();
    let mut run = Run { arguments: &arguments, reporter, totals: Totals::default() };
    let outcome = reporter.try_each(programs::find(&arguments.places, &not_programs), |path| {
        run.program(&setting.with_program(input::read(&path?)?), shared_suite.as_ref())
    });
    output::print(run.totals.summary())?;
    outcome
}

fn read_suite(path: &Path) -> Outcome<Suite> {
    let suite = Suite::of(&input::read(path)?);
    if suite.examples.is_empty() {
        let path = shown(path);
        return Err(Failure::Usage(format!("`{path}` has no examples; each starts with `-- >>>`")));
    }
    Ok(suite)
}

impl Suite {
    fn of(source: &input::Source) -> Self {
        Self { file: printable(&source.name), examples: examples::find(&source.text) }
    }
}

impl Run<'_> {
    fn program(&mut self, texts: &load::Texts, shared_suite: Option<&Suite>) -> Outcome {
        let own_suite = Suite::of(texts.program());
        let (name, suite) = (&own_suite.file, shared_suite.unwrap_or(&own_suite));
        let count = suite.examples.len();
        if texts.load(Entry::None, self.reporter).is_err() {
            self.totals.refused_programs += 1;
            self.totals.failed += count;
            return Verdict::Fail.print(&format!("{name}: does not compile"));
        }
        if count == 0 {
            return Verdict::None.print(&format!("{name}: no examples"));
        }
        let mut faults = Vec::new();
        for example in &suite.examples {
            let attempt =
                Attempt::run(texts, example, &self.arguments.code, self.arguments.timeout)?;
            if !attempt.meets(&example.expected) {
                faults.push(describe_fault(&suite.file, example, &attempt));
            }
        }
        let passed = count - faults.len();
        self.totals.passed += passed;
        self.totals.failed += faults.len();
        let verdict = if faults.is_empty() { Verdict::Ok } else { Verdict::Fail };
        verdict.print(&format!("{name}: {passed} of {count} passed{}", faults.concat()))
    }
}

fn describe_fault(file: &str, example: &Example, attempt: &Attempt) -> String {
    let row = |label: &str, text: &str| format!("\n        {label:<10}{}", printable(text));
    let mut text = format!("\n      {file}:{}: {}", example.line, printable(&example.expression));
    if !example.inputs.is_empty() {
        text += &row("input:", &example.inputs.join("; "));
    }
    text + &row("expected:", &example.expected.to_string()) + &row("actual:", &attempt.to_string())
}

impl Totals {
    fn summary(&self) -> String {
        let mut line = format!("\n{} passed, {} failed", self.passed, self.failed);
        if self.refused_programs > 0 {
            line += &format!("; programs that do not compile: {}", self.refused_programs);
        }
        line + "\n"
    }
}
