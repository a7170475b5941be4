//! Reading source files.

use crate::failure::{Failure, Outcome, cause, shown};
use boglc_frontend::limits::SOURCE_BYTES;
use std::fs::File;
use std::io::{self, ErrorKind, Read};
use std::path::Path;

/// Where reading stops, since a device may never end. No encoding takes more than four times the
/// room of UTF-8, so the checker is left to apply the exact limit.
pub const MOST_BYTES: usize = 4 * (SOURCE_BYTES + 1);

const ENDING: &str = "bgl";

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
    if bytes.len() > MOST_BYTES {
        let limit = SOURCE_BYTES >> 20;
        return Err(Failure::reading(path, format!("it is larger than the limit of {limit} MiB")));
    }
    if let Some(what) = other_format(&bytes) {
        return Err(Failure::reading(path, what));
    }
    Ok(bytes)
}

pub fn has_program_ending(path: &Path) -> bool {
    path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case(ENDING))
}

/// Files that get handed in by mistake, and would otherwise earn a hundred syntax errors.
fn other_format(bytes: &[u8]) -> Option<&'static str> {
    let starts_with = |marks: &[&[u8]]| marks.iter().any(|mark| bytes.starts_with(mark));
    if starts_with(&[b"\x7fELF"]) {
        Some("it is a compiled program, not BoGL text")
    } else if starts_with(&[b"PK\x03\x04", b"%PDF", b"{\\rtf", b"\xd0\xcf\x11\xe0"]) {
        Some("it is a document or an archive; save the program as plain text")
    } else {
        None
    }
}

fn unreadable(path: &Path, error: &io::Error) -> Failure {
    let meant = [ENDING, "txt"].map(|ending| path.with_added_extension(ending));
    match meant.iter().find(|meant| error.kind() == ErrorKind::NotFound && meant.is_file()) {
        Some(meant) => {
            Failure::reading(path, format!("{}; did you mean `{}`?", cause(error), shown(meant)))
        }
        None => Failure::reading(path, cause(error)),
    }
}
