//! Reading source files.

use crate::failure::{Failure, Outcome, cause, shown};
use crate::programs::{PROGRAM_ENDING, TEXT_ENDING};
use boglc_frontend::limits::SOURCE_BYTES;
use std::fs::File;
use std::io::{self, ErrorKind, Read};
use std::path::Path;

/// Where reading stops, since a device may never end. No encoding takes more than four times the
/// room of UTF-8, so the checker is left to apply the exact limit.
pub const MOST_BYTES: usize = 4 * (SOURCE_BYTES + 1);

#[derive(Clone)]
pub struct Source {
    pub name: String,
    pub text: String,
}

pub fn read(path: &Path) -> Outcome<Source> {
    let text = boglc_frontend::decode(&read_bytes(path)?);
    Ok(Source { name: path.to_string_lossy().into_owned(), text })
}

pub fn read_bytes(path: &Path) -> Outcome<Vec<u8>> {
    let mut bytes = Vec::new();
    File::open(path)
        .and_then(|file| file.take(MOST_BYTES as u64 + 1).read_to_end(&mut bytes))
        .map_err(|error| unreadable(path, &error))?;
    match boglc_frontend::objection_to_file(&bytes) {
        Some(objection) => Err(Failure::reading(path, objection)),
        None => Ok(bytes),
    }
}

fn unreadable(path: &Path, error: &io::Error) -> Failure {
    // Windows says that permission is denied.
    if path.is_dir() {
        return Failure::reading(path, "it is a folder");
    }
    let (program, as_text) =
        (path.with_added_extension(PROGRAM_ENDING), |p: &Path| p.with_added_extension(TEXT_ENDING));
    let meant = [program.clone(), as_text(&program), as_text(path)];
    match meant.iter().find(|meant| error.kind() == ErrorKind::NotFound && meant.is_file()) {
        Some(meant) => {
            Failure::reading(path, format!("{}; did you mean `{}`?", cause(error), shown(meant)))
        }
        None => Failure::reading(path, cause(error)),
    }
}
