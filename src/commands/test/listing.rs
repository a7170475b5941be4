//! The results, for a person to read.

use super::attempt::{self, Attempt};
use super::mark::{Mark, Status};
use crate::failure::{Outcome, printable};
use crate::report::Verdict;
use boglc_frontend::examples::{Example, Expected};

pub fn print_row(mark: &Mark) -> Outcome {
    let score = format!("{} of {} passed", mark.passed(), mark.total());
    let noted = |text: &str| match &*mark.note {
        "" => text.to_owned(),
        note => format!("{text}; {note}"),
    };
    let (verdict, text) = match mark.status {
        Status::Passed => (Verdict::Ok, noted(&score)),
        Status::Failed => (Verdict::Fail, noted(&score)),
        Status::NoExamples => (Verdict::None, noted("no examples")),
        Status::DoesNotCompile if mark.attempts.is_empty() => {
            (Verdict::Fail, "does not compile".into())
        }
        Status::DoesNotCompile => (Verdict::Fail, format!("does not compile, but {score}")),
        Status::Unreadable => (Verdict::Fail, format!("unreadable: {}", mark.note)),
        Status::NotMarked => (Verdict::Fail, format!("not marked: {}", mark.note)),
        Status::Skipped => (Verdict::Skip, format!("skipped: {}", mark.note)),
    };
    let tried = mark.suite.examples.iter().zip(&mark.attempts);
    let faults = tried.filter(|(_, attempt)| attempt.verdict != attempt::Verdict::Passed);
    let faults = faults.map(|(example, attempt)| describe(&mark.suite.file, example, attempt));
    verdict.print(&(printable(&format!("{}: {text}", mark.file)) + &faults.collect::<String>()))
}

fn describe(file: &str, example: &Example, attempt: &Attempt) -> String {
    let row = |label: &str, text: &str| format!("\n        {label:<10}{}", printable(text));
    let heading = format!("{file}:{}: {}", example.line, example.expression);
    let mut text = format!("\n      {}", printable(&heading));
    if !example.inputs.is_empty() {
        text += &row("input:", &example.inputs.join("; "));
    }
    text += &(row("expected:", &example.expected.to_string()) + &row("actual:", &attempt.actual));
    // A missing result, and an expression that does not compile, have said so above.
    if let (Expected::Value(_), Some(fault)) = (&example.expected, example.expected.fault()) {
        text += &row("note:", &format!("the example is at fault: {fault}"));
    }
    text
}

/// `left_out` counts the shared examples that no program could pass.
pub fn summary(marks: &[Mark], left_out: usize) -> String {
    let count = |status| marks.iter().filter(|mark| mark.status == status).count();
    let counted = |(label, count): (&str, usize)| (count > 0).then(|| format!("{label}: {count}"));
    let untried = [
        ("files skipped", count(Status::Skipped)),
        ("files unreadable", count(Status::Unreadable)),
        ("files not marked", count(Status::NotMarked)),
        ("examples left out", left_out),
    ];
    let untried: String = untried.into_iter().filter_map(counted).map(|line| line + "\n").collect();
    let marked =
        marks.iter().filter(|m| !matches!(m.status, Status::Unreadable | Status::NotMarked));
    let (passed, total) = marked.fold((0, 0), |(p, t), mark| (p + mark.passed(), t + mark.total()));
    let refused = counted(("; programs that do not compile", count(Status::DoesNotCompile)));
    format!(
        "\n{untried}{passed} passed, {} failed{}\n",
        total - passed,
        refused.unwrap_or_default()
    )
}
