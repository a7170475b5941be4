//! The results, for a spreadsheet or a script.

use super::attempt::Verdict;
use super::mark::{Mark, Status};
use super::suite::Suite;
use crate::failure::printable;
use boglc_frontend::examples::{Example, Expected};
use serde_json::{Value, json};

/// A spreadsheet takes a cell that starts with one of these for a formula.
const FORMULA_STARTS: [char; 8] = ['=', '+', '-', '@', '＝', '＋', '－', '＠'];

#[derive(Clone, Copy, clap::ValueEnum)]
pub enum Format {
    /// For a spreadsheet
    Csv,
    /// An array of objects, with what each example gave
    Json,
}

impl Format {
    pub fn write(self, marks: &[Mark], shared: Option<&Suite>) -> String {
        match self {
            Self::Csv => csv(marks, shared),
            Self::Json => format!("{:#}\n", marks.iter().map(object).collect::<Value>()),
        }
    }
}

fn status(mark: &Mark) -> &'static str {
    match mark.status {
        Status::Passed => "passed",
        Status::Failed => "failed",
        Status::DoesNotCompile => "does-not-compile",
        Status::NoExamples => "no-examples",
        Status::Unreadable => "unreadable",
        Status::Skipped => "skipped",
        Status::NotMarked => "not-marked",
    }
}

fn outcome(mark: &Mark, example: usize) -> &'static str {
    match mark.attempts.get(example).map(|attempt| attempt.verdict) {
        Some(Verdict::Passed) => "passed",
        Some(Verdict::Failed) => "failed",
        Some(Verdict::Error) => "error",
        Some(Verdict::Timeout) => "timeout",
        Some(Verdict::DoesNotCompile) => "does-not-compile",
        Some(Verdict::BadExample) => "bad-example",
        None => "not-run",
    }
}

fn object(mark: &Mark) -> Value {
    let example = |(index, example): (usize, &Example)| {
        let expected = match &example.expected {
            Expected::Value(literal) => Some(literal.clone()),
            Expected::Error(word) => Some(format!("error: {word}")),
            Expected::Missing => None,
        };
        json!({
            "line": example.line, "expression": example.expression, "inputs": example.inputs,
            "expected": expected, "outcome": outcome(mark, index),
            "actual": mark.attempts.get(index).map(|attempt| &attempt.actual),
        })
    };
    let examples: Value = mark.suite.examples.iter().enumerate().map(example).collect();
    json!({
        "file": mark.file, "passed": mark.passed(), "total": mark.total(),
        "status": status(mark), "note": mark.note, "examples": examples,
    })
}

/// Without the byte-order mark, Excel would not read it as UTF-8.
fn csv(marks: &[Mark], shared: Option<&Suite>) -> String {
    let columns = 0..marks.iter().map(Mark::total).max().unwrap_or(0);
    let heading = |index: usize| match shared {
        Some(suite) => format!("example {}: {}", index + 1, suite.examples[index].expression),
        None => format!("example {}", index + 1),
    };
    let headings = ["file", "passed", "total", "status", "note"].map(String::from);
    let mut text = String::from('\u{FEFF}') + &row(headings, columns.clone().map(heading));
    for mark in marks {
        let (passed, total) = (mark.passed().to_string(), mark.total().to_string());
        let cell = |index| if index < mark.total() { outcome(mark, index) } else { "" }.into();
        let first = [mark.file.clone(), passed, total, status(mark).into(), mark.note.clone()];
        text += &row(first, columns.clone().map(cell));
    }
    text
}

fn row(first: [String; 5], examples: impl Iterator<Item = String>) -> String {
    let cells: Vec<_> = first.into_iter().chain(examples).map(|text| cell(&text)).collect();
    cells.join(",") + "\r\n"
}

/// Where commas are decimal points, Excel starts a new cell at each semicolon, even in quotes.
fn cell(text: &str) -> String {
    let defuse = |part: &str| {
        let start = part.trim_start_matches(|c: char| c.is_whitespace() || c == '"');
        format!("{}{part}", if start.starts_with(FORMULA_STARTS) { "'" } else { "" })
    };
    let text = printable(text).split(';').map(defuse).collect::<Vec<_>>().join(";");
    if text.contains([',', ';', '"']) { format!("\"{}\"", text.replace('"', "\"\"")) } else { text }
}
