//! The ways in which a command can fail, with their words and exit statuses.

use crate::system;
use std::fmt::{self, Display};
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
    /// The system refuses something that boglc needs.
    System(String),
    /// A file cannot be read or written. `action` is the verb.
    File { action: &'static str, path: PathBuf, cause: String },
    /// Whoever was reading standard output has left, as `head` does. Nobody needs telling.
    OutputClosed,
    /// One stage of the compiler refused what another made.
    Bug(String),
}

pub type Outcome<T = ()> = Result<T, Failure>;

impl Failure {
    pub fn reading(path: &Path, cause: impl Display) -> Self {
        Self::File { action: "read", path: path.into(), cause: cause.to_string() }
    }

    pub fn writing(path: &Path, cause: impl Display) -> Self {
        Self::File { action: "write", path: path.into(), cause: cause.to_string() }
    }

    /// A library that meets one of the system's limits may fail or panic as if it had met a bug.
    pub fn bug(cause: impl Display) -> Self {
        let cause = cause.to_string();
        match shortage_in(&cause) {
            Some(shortage) => Self::System(format!("cannot go on: {shortage}")),
            None => Self::Bug(bug_message(cause)),
        }
    }

    pub fn status(&self) -> u8 {
        match self {
            Self::Refused => 1,
            Self::Reported { status } => *status,
            Self::Usage(_) | Self::System(_) | Self::File { .. } | Self::OutputClosed => 2,
            Self::Bug(_) => crate::BUG_STATUS,
        }
    }
}

impl Display for Failure {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Refused | Self::Reported { .. } | Self::OutputClosed => Ok(()),
            Self::Usage(message) | Self::System(message) | Self::Bug(message) => {
                formatter.write_str(message)
            }
            Self::File { action, path, cause } => {
                write!(formatter, "cannot {action} `{}`: {cause}", shown(path))
            }
        }
    }
}

/// Looks for a system error, in either of the forms in which Rust prints one.
fn shortage_in(text: &str) -> Option<&'static str> {
    let (_, rest) = ["(os error ", "Os { code: "].iter().find_map(|mark| text.split_once(mark))?;
    system::shortage(rest.split([')', ',']).next()?.parse().ok()?)
}

/// The limit that an error speaks of, if it speaks of one.
pub fn shortage(error: &io::Error) -> Option<&'static str> {
    shortage_in(&error.to_string())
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
    if let Some(shortage) = shortage(error) {
        return shortage.to_owned();
    }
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
