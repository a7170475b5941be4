//! Writing a saved game.

use alloc::{format, string::String};

use super::system::{self, File, Reason};
use crate::{
    saved,
    text::{
        Printable,
        lines::{LineError, Lines},
    },
};

/// An error is a sentence for the player.
pub fn to_file(name: &str, text: &str) -> Result<(), String> {
    if name.is_empty() {
        return Err("Say which file to save to, as in: save game.txt".into());
    }
    let path = system::expand_home(name);
    let failed =
        |reason: &dyn core::fmt::Display| format!("Cannot save to {}: {reason}.", Printable(name));
    if !may_replace(&path).map_err(|reason| failed(&reason))? {
        return Err(failed(&"it is already there, and is not a saved game"));
    }
    system::replace_file(&path, text.as_bytes()).map_err(|reason| failed(&reason))
}

/// For a file that is being written. One that a power cut left behind is never in the way.
pub fn draft_name() -> String {
    format!(".saving-{}", system::random_word())
}

/// A slip such as `save game.bgl` must not cost anyone their program.
fn may_replace(path: &[u8]) -> Result<bool, Reason> {
    match system::is_ordinary_file(path) {
        Err(reason) if reason.is_missing() => return Ok(true),
        Ok(true) => {}
        other => return other,
    }
    let (file, mut line) = (File::open(path)?, String::new());
    match Lines::default().read_line(&mut line, &mut |buffer| file.read(buffer)) {
        Err(LineError::Unreadable(reason)) => Err(reason),
        read => Ok(read == Err(LineError::Ended) || line.starts_with(saved::HEADER)),
    }
}
