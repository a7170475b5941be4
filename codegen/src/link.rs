//! Links a game's object with the runtime into a static executable. All that linking assumes of
//! Linux is here.
//!
//! The linker runs in this process on files that live in memory, so it needs no tools and no
//! temporary folder, and can leave nothing behind. libwild's `FileSystem` trait would do that too,
//! but it is generic: the whole linker would be compiled again with every change to this crate.

use std::{
    fmt,
    fs::{self, File},
    io::{self, Write},
    os::fd::AsRawFd,
};

use rustix::fs::{MemfdFlags, memfd_create};

use crate::{
    Architecture,
    runtimes::{self, MissingRuntime},
};

#[derive(Debug)]
pub enum LinkError {
    MissingRuntime(MissingRuntime),
    Failed(String),
}

impl fmt::Display for LinkError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::MissingRuntime(missing) => missing.fmt(f),
            Self::Failed(reason) => write!(f, "cannot link the game: {reason}"),
        }
    }
}

impl std::error::Error for LinkError {}

/// The same object gives the same bytes. Symbols are kept only with `debug_info`.
pub fn executable(
    object: &[u8],
    architecture: Architecture,
    debug_info: bool,
) -> Result<Vec<u8>, LinkError> {
    let runtime = runtimes::object(architecture).map_err(LinkError::MissingRuntime)?;
    link([object, runtime], architecture, debug_info)
        .map_err(|error| LinkError::Failed(error.to_string()))
}

fn link(
    objects: [&[u8]; 2],
    architecture: Architecture,
    debug_info: bool,
) -> libwild::error::Result<Vec<u8>> {
    let [game, runtime] = objects.map(Scratch::holding);
    let (game, runtime, output) = (game?, runtime?, Scratch::holding(&[])?);
    let emulation = match architecture {
        Architecture::X86_64 => "elf_x86_64",
        Architecture::Aarch64 => "aarch64linux",
    };
    let mut arguments = vec!["ld", "-m", emulation, "-static", "--gc-sections", "-z", "norelro"];
    // A link is too short for more threads, or for merging strings, to repay their start.
    arguments.extend(["--threads=1", "--no-string-merge", "--update-in-place"]);
    arguments.extend(["-o", &output.path, &game.path, &runtime.path]);
    if !debug_info {
        arguments.push("--strip-all");
    }
    let mut options = libwild::Args::new(|| arguments.iter())?;
    options.parse(|| arguments.iter())?;
    libwild::run(options)?;
    Ok(fs::read(&output.path)?)
}

/// A file that has a path until it is dropped.
struct Scratch {
    path: String,
    _file: File,
    _removal: Option<tempfile::TempPath>,
}

impl Scratch {
    fn holding(bytes: &[u8]) -> io::Result<Self> {
        Self::in_memory(bytes).or_else(|_| Self::on_disk(bytes))
    }

    fn in_memory(bytes: &[u8]) -> io::Result<Self> {
        let mut file = File::from(memfd_create("boglc", MemfdFlags::CLOEXEC)?);
        let path = format!("/proc/self/fd/{}", file.as_raw_fd());
        fs::metadata(&path)?;
        file.write_all(bytes)?;
        Ok(Self { path, _file: file, _removal: None })
    }

    /// For a system with no `/proc`.
    fn on_disk(bytes: &[u8]) -> io::Result<Self> {
        let (mut file, removal) = tempfile::NamedTempFile::new()?.into_parts();
        file.write_all(bytes)?;
        Ok(Self { path: removal.display().to_string(), _file: file, _removal: Some(removal) })
    }
}
