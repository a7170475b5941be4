//! What programs are called, and finding them in folders.

use crate::failure::{Failure, Outcome, cause};
use crate::system;
use std::ffi::OsStr;
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

pub const PROGRAM_ENDING: &str = "bgl";
const PRELUDE_ENDING: &str = "bglp";
/// The classroom's web editor adds this to whatever it saves.
pub const TEXT_ENDING: &str = "txt";
/// Enough of a file to tell what it holds.
const SAMPLE_BYTES: u64 = 1 << 16;

/// The name of `NAME.ending` or `NAME.ending.txt`, in any letter case.
fn name_before<'a>(ending: &str, path: &'a Path) -> Option<&'a OsStr> {
    let without = |ending: &str, path: &'a Path| {
        path.file_stem()
            .filter(|_| path.extension().is_some_and(|e| e.eq_ignore_ascii_case(ending)))
    };
    without(ending, without(TEXT_ENDING, path).map_or(path, Path::new))
}

pub fn is_program(path: &Path) -> bool {
    name_before(PROGRAM_ENDING, path).is_some()
}

pub fn is_prelude(path: &Path) -> bool {
    name_before(PRELUDE_ENDING, path).is_some()
}

/// What the game made from a file is called.
pub fn game_name(path: &Path) -> Option<&OsStr> {
    name_before(PROGRAM_ENDING, path).or(path.file_stem())
}

/// Something that was named, or that is visible in a folder that was.
pub struct Found {
    pub path: PathBuf,
    kind: Kind,
}

enum Kind {
    Program,
    Unreadable(String),
    Skipped(&'static str),
    /// An ordinary file that is not named as a program.
    Other,
}

/// Why a file is not taken for a program.
pub struct Skipped {
    pub reason: String,
    pub looks_like_program: bool,
}

impl Found {
    /// `None` for what is to be skipped.
    pub fn program(&self) -> Option<Outcome<&Path>> {
        match &self.kind {
            Kind::Program => Some(Ok(&self.path)),
            Kind::Unreadable(cause) => Some(Err(Failure::reading(&self.path, cause))),
            Kind::Skipped(_) | Kind::Other => None,
        }
    }

    /// For what is not a [program](Self::program). It looks into the file.
    pub fn skipped(&self) -> Skipped {
        let because = |reason: &str| Skipped { reason: reason.into(), looks_like_program: false };
        if let Kind::Skipped(reason) = self.kind {
            return because(reason);
        }
        let mut sample = Vec::new();
        // One that cannot be opened is skipped for its name alone.
        let _ = File::open(&self.path).and_then(|f| f.take(SAMPLE_BYTES).read_to_end(&mut sample));
        let starts_game = |line: &str| {
            let words: Vec<_> = line.split("--").take(1).flat_map(str::split_whitespace).collect();
            matches!(words[..], ["game" | "Game", _])
        };
        match boglc_frontend::objection_to_file(&sample) {
            Some(format) => because(&format),
            None if boglc_frontend::decode(&sample).lines().any(starts_game) => Skipped {
                reason: "it looks like a program, but its name does not end in .bgl; \
                         rename it, or name it on the command line"
                    .into(),
                looks_like_program: true,
            },
            None => because("its name does not end in .bgl"),
        }
    }
}

/// Each named file, and all that is visible in each named folder. `others` are files that have
/// another use, each with the words for it.
pub fn find(places: &[PathBuf], others: &[(&Path, &'static str)]) -> Vec<Found> {
    let in_place = |place: &PathBuf| {
        if !place.is_dir() {
            return vec![Found { path: place.clone(), kind: Kind::Program }];
        }
        let mut found = search(place, others);
        if found.iter().all(|each| each.program().is_none()) {
            let kind = Kind::Unreadable("there are no .bgl programs in that folder".into());
            found.push(Found { path: place.clone(), kind });
        }
        found
    };
    places.iter().flat_map(in_place).collect()
}

/// In order of name.
fn search(folder: &Path, others: &[(&Path, &'static str)]) -> Vec<Found> {
    let mut entries = match fs::read_dir(folder).and_then(Iterator::collect::<io::Result<Vec<_>>>) {
        Ok(entries) => entries,
        Err(error) => {
            return vec![Found { path: folder.into(), kind: Kind::Unreadable(cause(&error)) }];
        }
    };
    entries.retain(|entry| !system::is_hidden(&entry.path()));
    entries.sort_by_key(fs::DirEntry::file_name);
    let in_entry = |entry: fs::DirEntry| {
        let path = entry.path();
        if !entry.file_type().is_ok_and(|kind| kind.is_dir()) {
            return vec![Found { kind: kind_of(&path, others), path }];
        }
        match search(&path, others) {
            none if none.is_empty() => {
                vec![Found { path, kind: Kind::Skipped("it is an empty folder") }]
            }
            found => found,
        }
    };
    entries.into_iter().flat_map(in_entry).collect()
}

fn kind_of(path: &Path, others: &[(&Path, &'static str)]) -> Kind {
    if let Some((_, purpose)) = others.iter().find(|(other, _)| system::same_file(path, other)) {
        return Kind::Skipped(purpose);
    }
    match (is_program(path), path.is_file()) {
        (true, true) => Kind::Program,
        (true, false) => Kind::Unreadable("it is not an ordinary file".into()),
        (false, true) if is_prelude(path) => Kind::Skipped("it is a prelude"),
        (false, true) => Kind::Other,
        // Following links could lead round in a circle.
        (false, false) if path.is_dir() => Kind::Skipped("it is a link to a folder"),
        (false, false) => Kind::Skipped("it is not an ordinary file"),
    }
}
