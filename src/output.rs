//! Writing results: whole or not at all, and never over a source.

use crate::failure::{Failure, Outcome, cause, shown};
use crate::system::{self, HeldSignals};
use crate::{programs, standard};
use std::fs::{self, File};
use std::io::{self, ErrorKind, Seek, Write};
use std::path::{Path, PathBuf};

/// As many links as Linux follows in one path.
const MOST_LINKS: usize = 40;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Executable,
    /// Made by boglc, and not to be run by the system: an object or a page.
    Data,
    /// May be the only copy of someone's work: it reaches the disk before it replaces anything,
    /// and it keeps the owner and the permissions of what it replaces.
    Text,
}

pub fn print(bytes: impl AsRef<[u8]>) -> Outcome {
    let mut output = standard::output();
    let written = output.write_all(bytes.as_ref()).and_then(|()| output.flush());
    written.map_err(|error| match error.kind() {
        ErrorKind::BrokenPipe => Failure::OutputClosed,
        _ => Failure::Usage(format!("cannot write to standard output: {}", cause(&error))),
    })
}

/// Refuses a path that leads to one of `sources`.
pub fn spare_sources<'a>(path: &Path, sources: impl IntoIterator<Item = &'a Path>) -> Outcome {
    let Some(source) = sources.into_iter().find(|source| system::same_file(path, source)) else {
        return Ok(());
    };
    let source = shown(source);
    let cause = format!("it would overwrite the source file `{source}`; name another with `-o`");
    Err(Failure::writing(path, cause))
}

/// Refuses a path that names an existing BoGL program, for output that is not one.
pub fn spare_programs(path: &Path) -> Outcome {
    if programs::is_program(path) && path.is_file() {
        let cause = "it would overwrite a BoGL program; name another file with `-o`";
        return Err(Failure::writing(path, cause));
    }
    Ok(())
}

/// Replaces a file in one step. A link is followed, and a device or a pipe is written to.
pub fn write(path: &Path, bytes: &[u8], kind: Kind) -> Outcome {
    if path.is_dir() || path.to_string_lossy().ends_with(std::path::is_separator) {
        return Err(Failure::writing(path, "it is a folder; name a file with `-o`"));
    }
    let written = match path.metadata() {
        _ if system::is_device(path) => {
            File::options().write(true).open(path).and_then(|mut device| device.write_all(bytes))
        }
        Err(error) if error.kind() != ErrorKind::NotFound => Err(error),
        _ => replace(&follow_links(path), bytes, kind),
    };
    written.map_err(|error| match error.kind() {
        ErrorKind::NotFound => Failure::writing(path, "its folder does not exist"),
        ErrorKind::PermissionDenied if may_be_running(path, kind) => {
            Failure::writing(path, "you do not have permission, or the game is still being played")
        }
        _ => Failure::writing(path, cause(&error)),
    })
}

fn may_be_running(path: &Path, kind: Kind) -> bool {
    !system::REPLACES_RUNNING_GAMES && kind == Kind::Executable && path.exists()
}

fn replace(path: &Path, bytes: &[u8], kind: Kind) -> io::Result<()> {
    let _until_renamed = HeldSignals::postpone_stopping();
    let mut draft = system::draft_in(folder_of(path), kind == Kind::Executable)?;
    let original = path.metadata().ok().filter(|_| kind == Kind::Text);
    let can_stand_in = original.is_none_or(|file| system::copy_access(&file, draft.as_file()));
    draft.as_file_mut().write_all(bytes)?;
    if kind == Kind::Text {
        draft.as_file().sync_data()?;
    }
    if !can_stand_in {
        // Until this is done, the draft is a whole copy that would outlive a crash.
        return overwrite(path, bytes);
    }
    // Closed before it gets its name, because a file that is open for writing cannot be run.
    draft.into_temp_path().persist(path).map_err(|failed| failed.error)
}

/// Writes into the file itself. It grows first, so that a full disk leaves the old text whole.
fn overwrite(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let mut file = File::options().write(true).open(path)?;
    let old_length = file.seek(io::SeekFrom::End(0))?;
    let (front, growth) = bytes.split_at(bytes.len().min(old_length as usize));
    file.write_all(growth).and_then(|()| file.sync_data()).inspect_err(|_| {
        let _ = file.set_len(old_length);
    })?;
    file.rewind()?;
    file.write_all(front)?;
    file.set_len(bytes.len() as u64)?;
    file.sync_data()
}

/// Unlike `canonicalize`, this also follows a link to a file that does not exist yet.
fn follow_links(path: &Path) -> PathBuf {
    let mut path = path.to_owned();
    for _ in 0..MOST_LINKS {
        let Ok(target) = fs::read_link(&path) else { break };
        path = folder_of(&path).join(target);
    }
    path
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}
