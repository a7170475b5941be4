//! `boglc test`: run the examples written in comments.

mod attempt;
mod listing;
mod mark;
mod suite;
mod table;

use crate::failure::{Failure, Outcome};
use crate::report::Reporter;
use crate::{load, output, pipeline, programs, workers};
use boglc_frontend::eval::DEFAULT_SEED;
use clap::ValueHint;
use mark::Marker;
use std::path::{Path, PathBuf};
use std::time::Duration;
use suite::Suite;

#[derive(clap::Args)]
pub struct Arguments {
    /// Programs, or folders to search for .bgl files
    #[arg(required = true, value_name = "FILE", value_hint = ValueHint::AnyPath)]
    places: Vec<PathBuf>,
    /// Run this file's examples on each program, in place of its own
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    examples: Option<PathBuf>,
    /// In a program with errors, run the examples that reach none of them
    #[arg(long)]
    keep_going: bool,
    /// Give the results as a table, with a row for each file
    #[arg(long, value_name = "FORMAT")]
    report: Option<table::Format>,
    /// Write the table to this file, not to standard output
    #[arg(short, long, value_name = "FILE", requires = "report", value_hint = ValueHint::FilePath)]
    output: Option<PathBuf>,
    /// How long one example may run
    #[arg(long, value_name = "SECONDS", default_value = "5", value_parser = parse_seconds)]
    timeout: Duration,
    /// Where `random` starts, for each example
    #[arg(long, value_name = "N", default_value_t = DEFAULT_SEED)]
    seed: u64,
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

pub fn execute(arguments: Arguments, reporter: Reporter) -> Outcome {
    crate::target::host()?;
    let examples = arguments.examples.as_deref();
    let suite = examples.map(|path| Suite::shared(path, reporter)).transpose()?;
    let marker = Marker { arguments: &arguments, setting: arguments.language.setting()?, suite };
    let others = [
        examples.map(|path| (path, "it is the file of examples")),
        arguments.language.prelude_to_skip(),
    ];
    let found =
        programs::find(&arguments.places, &others.into_iter().flatten().collect::<Vec<_>>());
    let table_file = arguments.output.as_deref().filter(|&path| path != Path::new("-"));
    if let Some(path) = table_file {
        let programs = found.iter().filter_map(|found| found.program()?.ok());
        output::spare_sources(path, programs.chain(examples).chain(arguments.language.prelude()))?;
        output::spare_programs(path)?;
    }

    let lists = arguments.report.is_none() || table_file.is_some();
    let mut marks = Vec::new();
    workers::in_order(
        &found,
        "files",
        |found| marker.mark(found),
        |_, mut mark| {
            mark.report(reporter);
            let listed = if lists { listing::print_row(&mark) } else { Ok(()) };
            marks.push(mark);
            listed
        },
    )?;
    let left_out = marker.suite.as_ref().map_or(0, |suite| suite.left_out);
    if lists {
        output::print(listing::summary(&marks, left_out))?;
    }
    if let Some(format) = arguments.report {
        let table = format.write(&marks, marker.suite.as_ref());
        match table_file {
            Some(path) => output::write(path, table.as_bytes(), output::Kind::Text)?,
            None => output::print(table)?,
        }
    }
    match marks.iter().map(|mark| mark.exit_status()).fold(u8::from(left_out > 0), u8::max) {
        0 => Ok(()),
        status => Err(Failure::Reported { status }),
    }
}
