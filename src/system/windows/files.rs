//! Files: their identity, their owners and their names.

use std::fs::{File, Metadata};
use std::io;
use std::os::windows::fs::MetadataExt;
use std::path::{self, Component, Path, PathBuf, Prefix};
use tempfile::NamedTempFile;
use windows_sys::Win32::Storage::FileSystem::FILE_ATTRIBUTE_HIDDEN;

pub const REPLACES_RUNNING_GAMES: bool = false;

/// Whether two paths lead to one file, through whatever links.
pub fn same_file(one: &Path, other: &Path) -> bool {
    !is_device(one) && !is_device(other) && same_file::is_same_file(one, other).unwrap_or(false)
}

/// Whether a path leads to a device or a pipe, as `NUL` and `CON` do in every folder.
pub fn is_device(path: &Path) -> bool {
    path::absolute(path).is_ok_and(|path| match path.components().next() {
        Some(Component::Prefix(prefix)) => matches!(prefix.kind(), Prefix::DeviceNS(_)),
        _ => false,
    })
}

/// Whether a folder's listing would leave the file out, here or on the Mac that it came from.
pub fn is_hidden(path: &Path) -> bool {
    let attributes = path.symlink_metadata().map_or(0, |file| file.file_attributes());
    attributes & FILE_ATTRIBUTE_HIDDEN != 0
        || path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."))
}

/// A new file, removed unless it is renamed.
pub fn draft_in(folder: &Path, _is_executable: bool) -> io::Result<NamedTempFile> {
    tempfile::Builder::new().prefix(".boglc-").tempfile_in(folder)
}

/// An ordinary user may not give a file another's owner, so a draft never gets the same access.
pub fn copy_access(_original: &Metadata, _draft: &File) -> bool {
    false
}

/// Where boglc may keep things from one run to the next.
pub fn state_folder() -> Option<PathBuf> {
    let folder = PathBuf::from(std::env::var_os("LOCALAPPDATA")?);
    folder.is_absolute().then(|| folder.join("boglc"))
}

/// The file that a URI's host and unescaped path name. Editors differ on a drive letter's case.
pub fn path_from_uri(host: &str, path: Vec<u8>) -> PathBuf {
    let path = String::from_utf8_lossy(&path).replace('/', "\\");
    match path.as_bytes() {
        [b'\\', drive, b':', ..] if drive.is_ascii_alphabetic() => {
            format!("{}{}", char::from(drive.to_ascii_uppercase()), &path[2..]).into()
        }
        _ if host.is_empty() || host == "localhost" => path.into(),
        _ => format!(r"\\{host}{path}").into(),
    }
}

/// What follows `file://` for an absolute path, before it is escaped.
pub fn path_for_uri(path: &Path) -> Vec<u8> {
    let path = path.to_string_lossy().replace('\\', "/").replacen("//?/UNC/", "//", 1);
    let path = path.trim_start_matches("//?/");
    path.strip_prefix("//").map_or_else(|| format!("/{path}"), String::from).into()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn drives_and_shares_have_uris() {
        assert_eq!(path_from_uri("", b"/c:/a b/g.bgl".into()), Path::new(r"C:\a b\g.bgl"));
        assert_eq!(path_from_uri("school", b"/h/g.bgl".into()), Path::new(r"\\school\h\g.bgl"));
        assert_eq!(path_for_uri(Path::new(r"\\?\C:\g.bgl")), b"/C:/g.bgl");
        assert_eq!(path_for_uri(Path::new(r"\\school\h\g.bgl")), b"school/h/g.bgl");
    }
}
