//! Finding the programs in folders.

use crate::failure::{Failure, Outcome, cause};
use crate::{input, system};
use std::fs::{self, DirEntry};
use std::io;
use std::path::{Path, PathBuf};

/// Each named file, and the programs in each named folder, less those in `except`.
pub fn find(places: &[PathBuf], except: &[&Path]) -> Vec<Outcome<PathBuf>> {
    let in_place = |place: &PathBuf| {
        if !place.is_dir() {
            return vec![Ok(place.clone())];
        }
        let mut found = search(place);
        let excepted = |path: &PathBuf| except.iter().any(|other| system::same_file(path, other));
        found.retain(|each| !each.as_ref().is_ok_and(excepted));
        if found.is_empty() {
            found.push(Err(Failure::reading(place, "there are no .bgl programs in that folder")));
        }
        found
    };
    places.iter().flat_map(in_place).collect()
}

/// In order of name. Hidden entries are left out, and links to folders too, as they may loop.
fn search(folder: &Path) -> Vec<Outcome<PathBuf>> {
    let mut entries = match fs::read_dir(folder).and_then(Iterator::collect::<io::Result<Vec<_>>>) {
        Ok(entries) => entries,
        Err(error) => return vec![Err(Failure::reading(folder, cause(&error)))],
    };
    entries.retain(|entry| !entry.file_name().as_encoded_bytes().starts_with(b"."));
    entries.sort_by_key(DirEntry::file_name);
    let in_entry = |entry: DirEntry| match entry.path() {
        path if entry.file_type().is_ok_and(|kind| kind.is_dir()) => search(&path),
        path if !input::has_program_ending(&path) => Vec::new(),
        path if path.is_file() => vec![Ok(path)],
        path => vec![Err(Failure::reading(&path, "it is not an ordinary file"))],
    };
    entries.into_iter().flat_map(in_entry).collect()
}
