//! Files. Paths are UTF-8 outside this module.

use alloc::{string::String, vec::Vec};
use core::{fmt, sync::atomic::Ordering::SeqCst};

use windows_sys::Win32::{Foundation::*, Storage::FileSystem::*};

use super::{
    kernel32::{
        Bool, CloseHandle, CreateFileW, DeleteFileW, FlushFileBuffers, GetFileAttributesW,
        GetFinalPathNameByHandleW, GetFullPathNameW, GetLastError, Handle, MoveFileExW, Omitted,
        ReadFile, WriteFile,
    },
    start::{IS_SAVING, variable},
    wide,
};
use crate::process::save;

/// Why the system refused.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Reason(pub(super) WIN32_ERROR);

impl Reason {
    pub fn is_closed_pipe(self) -> bool {
        matches!(self.0, ERROR_BROKEN_PIPE | ERROR_NO_DATA | ERROR_PIPE_NOT_CONNECTED)
    }

    pub fn is_missing(self) -> bool {
        matches!(self.0, ERROR_FILE_NOT_FOUND | ERROR_PATH_NOT_FOUND)
    }

    /// Of the call that has just given `succeeded`.
    pub(super) fn unless(succeeded: Bool) -> Result<(), Self> {
        if succeeded.is_true() { Ok(()) } else { Err(Self(GetLastError())) }
    }
}

impl fmt::Display for Reason {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self.0 {
            _ if self.is_missing() => "there is no such file or folder",
            ERROR_ACCESS_DENIED => "permission was denied",
            ERROR_DIRECTORY_NOT_SUPPORTED => "it is a folder",
            ERROR_DISK_FULL | ERROR_HANDLE_DISK_FULL => "the disk is full",
            ERROR_WRITE_PROTECT => "the disk is read-only",
            ERROR_FILENAME_EXCED_RANGE => "the name is too long",
            ERROR_INVALID_NAME | ERROR_BAD_PATHNAME => "Windows does not allow that name",
            ERROR_SHARING_VIOLATION | ERROR_LOCK_VIOLATION => "another program is using it",
            ERROR_INVALID_HANDLE => "it is not open",
            other => return write!(f, "system error {}", u64::from(other)),
        })
    }
}

pub struct File(Handle);

impl File {
    pub fn open(path: &[u8]) -> Result<Self, Reason> {
        Self::with(path, GENERIC_READ, OPEN_EXISTING).map_err(|reason| {
            match is_ordinary_file(path) {
                Err(folder @ Reason(ERROR_DIRECTORY_NOT_SUPPORTED)) => folder,
                _ => reason,
            }
        })
    }

    fn with(path: &[u8], access: u32, disposition: u32) -> Result<Self, Reason> {
        let (path, sharing) = (wide::from_utf8(path), FILE_SHARE_READ | FILE_SHARE_WRITE);
        // SAFETY: the path ends with a zero.
        match unsafe {
            CreateFileW(path.as_ptr(), access, sharing, Omitted::Null, disposition, 0, Handle::NONE)
        } {
            Handle::INVALID => Err(Reason(GetLastError())),
            handle => Ok(Self(handle)),
        }
    }

    pub fn read(&self, buffer: &mut [u8]) -> Result<usize, Reason> {
        read(self.0, buffer)
    }
}

impl Drop for File {
    fn drop(&mut self) {
        CloseHandle(self.0);
    }
}

/// `CON`, `NUL` and their like are devices in any folder.
pub fn is_ordinary_file(path: &[u8]) -> Result<bool, Reason> {
    if full_path(path)?.starts_with(r"\\.\") {
        return Ok(false);
    }
    let path = wide::from_utf8(path);
    // SAFETY: the path ends with a zero.
    match unsafe { GetFileAttributesW(path.as_ptr()) } {
        INVALID_FILE_ATTRIBUTES => Err(Reason(GetLastError())),
        kind if kind & FILE_ATTRIBUTE_DIRECTORY != 0 => Err(Reason(ERROR_DIRECTORY_NOT_SUPPORTED)),
        _ => Ok(true),
    }
}

/// Reads `~\` as PowerShell would.
pub fn expand_home(path: &str) -> Vec<u8> {
    match (variable("USERPROFILE"), path.as_bytes()) {
        (Some(home), [b'~', b'/' | b'\\', ..]) => (home + &path[1..]).into(),
        _ => path.into(),
    }
}

/// Whatever happens, the file holds either what it held before or all of `contents`. It keeps any
/// symbolic links to it.
pub fn replace_file(path: &[u8], contents: &[u8]) -> Result<(), Reason> {
    let target = match File::with(path, GENERIC_WRITE, OPEN_EXISTING) {
        Ok(old) => {
            // SAFETY: `filled` gives the buffer's true length.
            wide::filled(&|to, room| unsafe { GetFinalPathNameByHandleW(old.0, to, room, 0) })
        }
        Err(reason) if reason.is_missing() => None,
        Err(reason) => return Err(reason),
    };
    let target = target.map_or_else(|| full_path(path), Ok)?;
    let folder = target.bytes().rposition(|byte| byte == b'\\').map_or(0, |slash| slash + 1);
    let draft = String::from(&target[..folder]) + &save::draft_name();
    IS_SAVING.store(true, SeqCst);
    let saved = write_and_move(draft.as_bytes(), target.as_bytes(), contents);
    IS_SAVING.store(false, SeqCst);
    saved
}

fn write_and_move(draft: &[u8], target: &[u8], contents: &[u8]) -> Result<(), Reason> {
    let file = File::with(draft, GENERIC_WRITE, CREATE_NEW)?;
    let written =
        write_all(file.0, contents).and_then(|()| Reason::unless(FlushFileBuffers(file.0)));
    // A file that is open can be neither moved nor deleted.
    drop(file);
    let (draft, target) = (wide::from_utf8(draft), wide::from_utf8(target));
    let flags = MOVEFILE_REPLACE_EXISTING | MOVEFILE_WRITE_THROUGH;
    // SAFETY: both paths end with a zero.
    unsafe {
        written
            .and_then(|()| Reason::unless(MoveFileExW(draft.as_ptr(), target.as_ptr(), flags)))
            .inspect_err(|_| _ = DeleteFileW(draft.as_ptr()))
    }
}

fn full_path(path: &[u8]) -> Result<String, Reason> {
    let path = wide::from_utf8(path);
    // SAFETY: the path ends with a zero, and `filled` gives the buffer's true length.
    wide::filled(&|to, room| unsafe { GetFullPathNameW(path.as_ptr(), room, to, Omitted::Null) })
        .ok_or(Reason(ERROR_INVALID_NAME))
}

/// The most to ask of one call, whose lengths have 32 bits.
const MOST_BYTES: usize = 1 << 20;

pub(super) fn read(file: Handle, buffer: &mut [u8]) -> Result<usize, Reason> {
    let (room, mut count) = (buffer.len().min(MOST_BYTES) as u32, 0);
    // SAFETY: the buffer has that much room.
    let read = unsafe { ReadFile(file, buffer.as_mut_ptr(), room, &mut count, Omitted::Null) };
    match Reason::unless(read) {
        // That is how a pipe ends.
        Err(reason) if !reason.is_closed_pipe() => Err(reason),
        _ => Ok(count as usize),
    }
}

pub(super) fn write_all(file: Handle, mut bytes: &[u8]) -> Result<(), Reason> {
    while !bytes.is_empty() {
        let (len, mut count) = (bytes.len().min(MOST_BYTES) as u32, 0);
        // SAFETY: there are that many bytes.
        Reason::unless(unsafe { WriteFile(file, bytes.as_ptr(), len, &mut count, Omitted::Null) })?;
        bytes = &bytes[count as usize..];
    }
    Ok(())
}
