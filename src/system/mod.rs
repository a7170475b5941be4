//! Everything that boglc assumes of Linux.

mod launch;
mod memory;
mod shared_input;
mod signals;

pub use launch::{Ending, Game, scratch_file};
pub use shared_input::SharedInput;
pub use signals::HeldSignals;

use std::fs::{File, Permissions};
use std::os::fd::AsFd;
use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::path::{Path, PathBuf};

pub fn prepare_process() {
    memory::tune_allocator();
    // SAFETY: ignoring a signal runs no code of ours. With this one ignored, a write past the
    // limit on a file's size fails like any other, and does not kill the process.
    unsafe { libc::signal(libc::SIGXFSZ, libc::SIG_IGN) };
}

/// Whether two paths lead to one file, through whatever links.
pub fn same_file(one: &Path, other: &Path) -> bool {
    let identity = |path: &Path| path.metadata().ok().map(|file| (file.dev(), file.ino()));
    identity(one).is_some_and(|file| Some(file) == identity(other))
}

/// Whether a path names this process's standard output, as `/dev/stdout` does.
pub fn is_standard_output(path: &Path) -> bool {
    ["/dev/stdout", "/dev/fd/1", "/proc/self/fd/1"].iter().any(|name| path == Path::new(name))
}

/// Whether the reader of standard output has left.
pub fn standard_output_is_closed() -> bool {
    let mut output = libc::pollfd { fd: libc::STDOUT_FILENO, events: 0, revents: 0 };
    // SAFETY: the pointer is to one live `pollfd`. With no events asked for, only faults count.
    unsafe { libc::poll(&mut output, 1, 0) > 0 }
}

/// The length of standard input, if it is an ordinary file.
pub fn standard_input_length() -> Option<u64> {
    let metadata =
        File::from(std::io::stdin().as_fd().try_clone_to_owned().ok()?).metadata().ok()?;
    metadata.is_file().then_some(metadata.len())
}

/// What a new file is created with; the user's umask then takes its share.
pub fn new_file_permissions(executable: bool) -> Permissions {
    Permissions::from_mode(if executable { 0o777 } else { 0o666 })
}

/// Where boglc may keep things from one run to the next.
pub fn state_folder() -> Option<PathBuf> {
    let absolute = |name| std::env::var_os(name).map(PathBuf::from).filter(|p| p.is_absolute());
    let state = absolute("XDG_STATE_HOME").or_else(|| Some(absolute("HOME")?.join(".local/state")));
    Some(state?.join("boglc"))
}
