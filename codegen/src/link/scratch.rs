//! Files for the linker. On Linux they live in memory, so linking needs no temporary folder and can
//! leave nothing behind. libwild's `FileSystem` trait would do that too, but it is generic: the
//! whole linker would be compiled again with every change to this crate.

use std::{
    fs::File,
    io::{self, Write},
};

use tempfile::{NamedTempFile, TempPath};

/// A file that has a path until it is dropped.
pub struct Scratch {
    pub path: String,
    _open: Option<File>,
    _removal: Option<TempPath>,
}

impl Scratch {
    pub fn holding(bytes: &[u8]) -> io::Result<Self> {
        #[cfg(target_os = "linux")]
        if let Ok(scratch) = Self::in_memory(bytes) {
            return Ok(scratch);
        }
        let mut file = NamedTempFile::new()?;
        file.write_all(bytes)?;
        let removal = file.into_temp_path();
        Ok(Self { path: removal.display().to_string(), _open: None, _removal: Some(removal) })
    }

    /// Fails where there is no `/proc`.
    #[cfg(target_os = "linux")]
    fn in_memory(bytes: &[u8]) -> io::Result<Self> {
        use rustix::{
            fd::AsRawFd,
            fs::{MemfdFlags, memfd_create},
        };

        let mut file = File::from(memfd_create("boglc", MemfdFlags::CLOEXEC)?);
        let path = format!("/proc/self/fd/{}", file.as_raw_fd());
        std::fs::metadata(&path)?;
        file.write_all(bytes)?;
        Ok(Self { path, _open: Some(file), _removal: None })
    }
}
