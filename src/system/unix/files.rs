//! Files: their identity, their owners and their names.

use std::ffi::OsString;
use std::fs::{File, Metadata, Permissions};
use std::io;
use std::os::unix::ffi::OsStringExt;
use std::os::unix::fs::{MetadataExt, PermissionsExt, fchown};
use std::path::{Path, PathBuf};
use tempfile::NamedTempFile;

pub const REPLACES_RUNNING_GAMES: bool = true;

/// Whether two paths lead to one file, through whatever links.
pub fn same_file(one: &Path, other: &Path) -> bool {
    let identity = |path: &Path| path.metadata().ok().map(|file| (file.dev(), file.ino()));
    identity(one).is_some_and(|file| Some(file) == identity(other))
}

/// Whether a path leads to a device or a pipe, which can be written to but not replaced.
pub fn is_device(path: &Path) -> bool {
    path.metadata().is_ok_and(|found| !found.is_file() && !found.is_dir())
}

/// Whether a folder's listing would leave the file out.
pub fn is_hidden(path: &Path) -> bool {
    path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."))
}

/// A new file with the permissions that the user's umask allows, removed unless it is renamed.
pub fn draft_in(folder: &Path, is_executable: bool) -> io::Result<NamedTempFile> {
    let permissions = Permissions::from_mode(if is_executable { 0o777 } else { 0o666 });
    tempfile::Builder::new().prefix(".boglc-").permissions(permissions).tempfile_in(folder)
}

/// Gives `draft` the owner, the group and the permissions of `original`, if that is allowed.
pub fn copy_access(original: &Metadata, draft: &File) -> bool {
    let access = |file: &Metadata| (file.uid(), file.gid(), file.mode());
    // What matters is the result: some mounts refuse even a change that changes nothing.
    let _ = fchown(draft, Some(original.uid()), Some(original.gid()));
    let _ = draft.set_permissions(original.permissions());
    draft.metadata().is_ok_and(|now| access(&now) == access(original))
}

/// Where boglc may keep things from one run to the next.
pub fn state_folder() -> Option<PathBuf> {
    let absolute = |name| std::env::var_os(name).map(PathBuf::from).filter(|p| p.is_absolute());
    let state = absolute("XDG_STATE_HOME").or_else(|| Some(absolute("HOME")?.join(".local/state")));
    Some(state?.join("boglc"))
}

/// The file that a URI's host and unescaped path name.
pub fn path_from_uri(_host: &str, path: Vec<u8>) -> PathBuf {
    OsString::from_vec(path).into()
}

/// What follows `file://` for an absolute path, before it is escaped.
pub fn path_for_uri(path: &Path) -> Vec<u8> {
    path.as_os_str().as_encoded_bytes().into()
}
