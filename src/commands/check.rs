//! `boglc check FILE...` and `boglc check --explain CODE`

use crate::failure::Outcome;
use crate::load::{self, Entry};
use crate::report::Reporter;
use crate::{input, output};
use boglc_frontend::Code;
use clap::ValueHint;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Arguments {
    /// The programs
    #[arg(required_unless_present = "explain", value_name = "FILE")]
    #[arg(value_hint = ValueHint::FilePath)]
    files: Vec<PathBuf>,
    /// Check this expression too
    #[arg(long, value_name = "EXPR", allow_hyphen_values = true)]
    entry: Option<String>,
    /// Print a short lesson on one kind of error or warning
    #[arg(long, value_name = "CODE", conflicts_with = "files")]
    explain: Option<Code>,
    #[command(flatten)]
    language: load::Language,
}

pub fn execute(arguments: Arguments, reporter: Reporter) -> Outcome {
    if let Some(code) = arguments.explain {
        return output::print(format!("{}\n", code.lesson().trim_end()));
    }
    let setting = arguments.language.setting()?;
    let entry = arguments.entry.as_deref().map_or(Entry::None, Entry::Expression);
    reporter.try_each(&arguments.files, |file| {
        setting.with_program(input::read(file)?).load(entry, reporter).map(drop)
    })
}
