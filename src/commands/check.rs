//! `boglc check FILE...` and `boglc check --explain CODE`

use crate::failure::{Outcome, shown};
use crate::load::{self, Entry};
use crate::report::Reporter;
use crate::{input, output, programs};
use boglc_frontend::Code;
use clap::ValueHint;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Arguments {
    /// Programs, or folders to search for .bgl files
    #[arg(required_unless_present = "explain", value_name = "FILE")]
    #[arg(value_hint = ValueHint::AnyPath)]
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
    let found = programs::find(&arguments.files, arguments.language.prelude_to_skip().as_slice());
    reporter.try_each(&found, |found| {
        if let Some(path) = found.program() {
            return setting.with_program(input::read(path?)?).load(entry, reporter).map(drop);
        }
        let skipped = found.skipped();
        if skipped.looks_like_program {
            reporter.remark(&format!("skipped `{}`: {}", shown(&found.path), skipped.reason));
        }
        Ok(())
    })
}
