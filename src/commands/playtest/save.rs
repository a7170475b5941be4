//! Writes each fault as a saved game.

use crate::failure::{Failure, Outcome, cause, shown};
use crate::output::{self, Kind};
use crate::programs::game_name;
use crate::report::Reporter;
use boglc_playtest::Fault;
use std::fs::{self, File};
use std::io::Read;
use std::path::Path;

/// The files are named after the program, and after each fault's cause and line.
pub fn faults(faults: &[Fault], folder: &Path, program: &Path, reporter: Reporter) -> Outcome {
    fs::create_dir_all(folder).map_err(|error| match folder.is_file() {
        true => Failure::writing(folder, "it is a file, not a folder"),
        false => Failure::writing(folder, cause(&error)),
    })?;
    let stem = game_name(program).unwrap_or_default().to_string_lossy();
    reporter.try_each(faults.iter().enumerate(), |(index, fault)| {
        // A prelude has lines with the same numbers.
        let is_twin = |other: &&Fault| (&other.cause, other.line) == (&fault.cause, fault.line);
        let twins = faults[..index].iter().filter(is_twin).count();
        let suffix = if twins == 0 { String::new() } else { format!("-{}", twins + 1) };
        let path = folder.join(format!("{stem}-{}-{}{suffix}.txt", fault.cause, fault.line));
        if path.exists() && !is_saved_game(&path) {
            return Err(Failure::writing(
                &path,
                "something that is not a saved game has that name",
            ));
        }
        output::write(&path, fault.saved_game.as_bytes(), Kind::Text)?;
        reporter.remark(&format!("Saved `{}`; replay it with `--input`.", shown(&path)));
        Ok(())
    })
}

fn is_saved_game(path: &Path) -> bool {
    let mut start = [0; Fault::SAVED_GAME_HEADER.len()];
    path.is_file()
        && File::open(path).and_then(|mut file| file.read_exact(&mut start)).is_ok()
        && start == Fault::SAVED_GAME_HEADER.as_bytes()
}
