//! The ways in which a command can fail, with their words and exit statuses.

use std::fmt::Display;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

#[derive(Debug)]
pub enum Failure {
    /// The program has errors, or a test failed. The details have been reported.
    Refused,
    /// Several failures, each of which has been reported.
    Reported { status: u8 },
    /// The command cannot be done as it was asked for.
    Usage(String),
    /// A file cannot be read or written.
    File { path: PathBuf, message: String },
    /// Whoever was reading standard output has left, as `head` does. Nobody needs telling.
    OutputClosed,
    /// One stage of the compiler refused what another made.
    Bug(String),
}

pub type Outcome<T = ()> = Result<T, Failure>;

impl Failure {
    pub fn reading(path: &Path, cause: impl Display) -> Self {
        Self::File { path: path.into(), message: format!("cannot read `{}`: {cause}", shown(path)) }
    }

    pub fn writing(path: &Path, cause: impl Display) -> Self {
        let message = format!("cannot write `{}`: {cause}", shown(path));
        Self::File { path: path.into(), message }
    }

    pub fn bug(cause: impl Display) -> Self {
        Self::Bug(bug_message(cause))
    }

    pub fn status(&self) -> u8 {
        match self {
            Self::Refused => 1,
            Self::Reported { status } => *status,
            Self::Usage(_) | Self::File { .. } | Self::OutputClosed => 2,
            Self::Bug(_) => crate::BUG_STATUS,
        }
    }
}

pub fn bug_message(cause: impl Display) -> String {
    format!(
        "this is a bug in boglc, not a mistake in your program\n  \
         Please report it, with the program and the command that you typed.\n  \
         boglc {}: {cause}",
        env!("CARGO_PKG_VERSION")
    )
}

/// A system error in plain words.
pub fn cause(error: &io::Error) -> String {
    let words = match error.kind() {
        ErrorKind::NotFound => "there is no such file or folder",
        ErrorKind::PermissionDenied => "you do not have permission",
        ErrorKind::IsADirectory => "it is a folder",
        ErrorKind::NotADirectory => "part of its path is a file, not a folder",
        ErrorKind::ReadOnlyFilesystem => "the disk is read-only",
        ErrorKind::StorageFull => "the disk is full (no space left)",
        ErrorKind::QuotaExceeded => "your share of the disk is full",
        ErrorKind::FileTooLarge => "it would pass the limit on a file's size",
        _ => {
            let text = error.to_string();
            return text.split(" (os error").next().unwrap_or(&text).to_lowercase();
        }
    };
    words.to_owned()
}

/// A path that is safe to print.
pub fn shown(path: &Path) -> String {
    printable(&path.to_string_lossy())
}

/// Text on one line that cannot steer a terminal.
pub fn printable(text: &str) -> String {
    let mut safe = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            _ if character.is_control() => safe.extend(character.escape_default()),
            _ => safe.push(character),
        }
    }
    safe
}
