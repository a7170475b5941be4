//! The examples of one file, and what is wrong with the way that they are written.

use crate::failure::{Failure, Outcome, printable, shown};
use crate::input::{self, Source};
use crate::report::Reporter;
use boglc_frontend::Diagnostic;
use boglc_frontend::examples::{self, Example};
use boglc_frontend::source::Sources;
use boglc_frontend::syntax::parse_expression;
use std::path::Path;

#[derive(Clone, Default)]
pub struct Suite {
    pub file: String,
    pub examples: Vec<Example>,
    /// How many were too badly written for any program to pass.
    pub left_out: usize,
}

impl Suite {
    pub fn of(source: &Source) -> Self {
        Self { file: source.name.clone(), examples: examples::find(&source.text), left_out: 0 }
    }

    /// Examples for many programs. A mistake in one is reported once, and counts against no program.
    pub fn shared(path: &Path, reporter: Reporter) -> Outcome<Self> {
        let source = input::read(path)?;
        let (sources, warnings) = near_misses(&source);
        reporter.diagnostics(&sources, &warnings);
        let mut suite = Self::of(&source);
        suite.examples.retain(|example| {
            let Some(fault) = fault(example) else { return true };
            let message = format!("no program can pass this example, so it is left out: {fault}");
            reporter.error("example", &source.name, Some(example.line), &printable(&message));
            suite.left_out += 1;
            false
        });
        let lack = match (suite.examples.len(), suite.left_out) {
            (0, 0) => "no examples; each starts with `-- >>>`",
            (0, _) => "no example that a program could pass",
            _ => return Ok(suite),
        };
        Err(Failure::Usage(format!("`{}` has {lack}", shown(path))))
    }
}

/// A warning for each line that was probably meant as an example.
pub fn near_misses(source: &Source) -> (Sources, Vec<Diagnostic>) {
    let mut sources = Sources::default();
    let file = sources.add(&source.name, &source.text);
    let warnings = examples::near_misses(&sources, file);
    (sources, warnings)
}

/// Why the example fails whatever the program.
pub fn fault(example: &Example) -> Option<String> {
    let mut sources = Sources::default();
    let file = sources.add("<expression>", &example.expression);
    let mistake = parse_expression(&sources, file).diagnostics.into_iter().next();
    mistake.map(|mistake| mistake.message).or_else(|| example.expected.fault())
}
