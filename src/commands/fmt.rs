//! `boglc fmt FILE...`

use crate::failure::{Failure, Outcome, cause, shown};
use crate::report::Reporter;
use crate::{input, output, programs, standard};
use boglc_frontend::format::{self, Refusal};
use clap::ValueHint;
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

const STANDARD_INPUT: &str = "<stdin>";

#[derive(clap::Args)]
pub struct Arguments {
    /// Programs, folders to search for .bgl files, or - for standard input
    #[arg(required = true, value_name = "FILE", value_hint = ValueHint::AnyPath)]
    places: Vec<PathBuf>,
    /// Change nothing: list the files that are not formatted, and fail if there are any
    #[arg(long)]
    check: bool,
}

pub fn execute(Arguments { places, check }: Arguments, reporter: Reporter) -> Outcome {
    let found = programs::find(&places, &[]);
    reporter.try_each(found.iter().filter_map(programs::Found::program), |path| {
        let path = path?;
        let is_piped = path == Path::new("-");
        let name = if is_piped { Path::new(STANDARD_INPUT) } else { path };
        let before = if is_piped { read_standard_input()? } else { input::read_bytes(path)? };
        let after = formatted(name, &before, reporter)?;
        match (check, after != before) {
            (true, true) => output::print(shown(name) + "\n").and(Err(Failure::Refused)),
            (false, _) if is_piped => output::print(after),
            (false, true) => rewrite(path, &after),
            (_, false) => Ok(()),
        }
    })
}

fn formatted(path: &Path, bytes: &[u8], reporter: Reporter) -> Outcome<Vec<u8>> {
    format::format(&path.to_string_lossy(), bytes).map_err(|refusal| {
        let failure =
            Failure::File { action: "format", path: path.into(), cause: refusal.to_string() };
        let Refusal::Syntax(sources, errors) = refusal else {
            return failure;
        };
        reporter.diagnostics(&sources, &errors);
        reporter.remark(&failure.to_string());
        Failure::Refused
    })
}

fn read_standard_input() -> Outcome<Vec<u8>> {
    let (name, mut bytes) = (Path::new(STANDARD_INPUT), Vec::new());
    match standard::input().take(input::MOST_BYTES as u64).read_to_end(&mut bytes) {
        Ok(input::MOST_BYTES) => Err(Failure::reading(name, "it is larger than the limit")),
        Ok(_) => Ok(bytes),
        Err(error) => Err(Failure::reading(name, cause(&error))),
    }
}

fn rewrite(path: &Path, bytes: &[u8]) -> Outcome {
    let unwritable = |error| Failure::writing(path, cause(&error));
    let file = path.metadata().map_err(unwritable)?;
    if !file.is_file() {
        return Err(Failure::writing(
            path,
            "it is not an ordinary file; use `-` for standard input",
        ));
    }
    // Replacing a file needs only its folder's permission, so nothing else would stop it.
    if file.permissions().readonly() {
        return Err(Failure::writing(path, "it is read-only"));
    }
    File::options().write(true).open(path).map_err(unwritable)?;
    output::write(path, bytes, output::Kind::Text)
}
