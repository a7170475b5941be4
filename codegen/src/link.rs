//! Links a game's object with the runtime into a static Linux executable.
//!
//! The linker runs in this process and sees only files in memory, so it needs no tools and no
//! temporary folder, and can leave nothing behind.

use std::{
    fmt,
    fs::File,
    path::{Path, PathBuf},
    sync::{Arc, OnceLock},
};

use libwild::{FileSystem, FileType, InputFileData, OutputFileData, OutputOptions, error};

use crate::{
    Architecture,
    runtimes::{self, MissingRuntime},
};

const GAME: &str = "game.o";
const RUNTIME: &str = "runtime.o";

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
    let output = Arc::new(OnceLock::new());
    let files = Files {
        game: Input::aligned(object),
        runtime: Input::aligned(runtime),
        output: Arc::clone(&output),
    };
    link(files, &arguments(architecture, debug_info))
        .map_err(|error| LinkError::Failed(error.to_string()))?;
    output.get().cloned().ok_or_else(|| LinkError::Failed("the linker wrote nothing".to_owned()))
}

fn arguments(architecture: Architecture, debug_info: bool) -> Vec<&'static str> {
    let emulation = match architecture {
        Architecture::X86_64 => "elf_x86_64",
        Architecture::Aarch64 => "aarch64linux",
    };
    let mut arguments = vec!["ld", "-flavor", "gnu", "-m", emulation, "-static", "--gc-sections"];
    arguments.extend(["-z", "norelro", "--no-string-merge", "-o", "game", GAME, RUNTIME]);
    if !debug_info {
        arguments.push("--strip-all");
    }
    arguments
}

fn link(files: Files, arguments: &[&str]) -> error::Result {
    let mut options = libwild::Args::new(|| arguments.iter())?;
    options.parse(|| arguments.iter())?;
    // A link is too short for more threads to repay their start.
    let pool = rayon::ThreadPoolBuilder::new().num_threads(1).build()?;
    pool.install(|| libwild::Linker::with_file_system(files).run(&options).map(drop))
}

struct Files {
    game: Input,
    runtime: Input,
    output: Arc<OnceLock<Vec<u8>>>,
}

/// The linker reads ELF structures in place, so they must be aligned.
#[derive(Clone, Debug)]
struct Input {
    storage: Arc<Vec<u8>>,
    start: usize,
}

impl Input {
    fn aligned(bytes: &[u8]) -> Self {
        const ALIGNMENT: usize = 16;
        let mut storage = Vec::<u8>::with_capacity(bytes.len() + ALIGNMENT);
        let start = storage.as_ptr().addr().wrapping_neg() % ALIGNMENT;
        storage.resize(start, 0);
        storage.extend_from_slice(bytes);
        Self { storage: Arc::new(storage), start }
    }
}

impl InputFileData for Input {
    fn bytes(&self) -> &[u8] {
        &self.storage[self.start..]
    }
}

struct Output {
    bytes: Vec<u8>,
    destination: Arc<OnceLock<Vec<u8>>>,
}

impl OutputFileData for Output {
    fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    fn bytes_mut(&mut self) -> &mut [u8] {
        &mut self.bytes
    }

    fn finish(self) -> error::Result {
        self.destination.set(self.bytes).map_err(|_| error!("the linker wrote twice"))
    }
}

impl FileSystem for Files {
    type Input = Input;
    type Output = Output;

    fn open_input(&self, path: &Path, _: bool) -> error::Result<(Input, Option<Arc<File>>)> {
        match path.file_name().and_then(|name| name.to_str()) {
            Some(GAME) => Ok((self.game.clone(), None)),
            Some(RUNTIME) => Ok((self.runtime.clone(), None)),
            _ => Err(error!("there is no {}", path.display())),
        }
    }

    fn file_type(&self, path: &Path) -> error::Result<FileType> {
        self.open_input(path, false).map(|_| FileType::File)
    }

    fn canonicalize(&self, path: &Path) -> error::Result<PathBuf> {
        Ok(path.to_owned())
    }

    fn rename_file(&self, _: &Path, _: &Path) -> error::Result {
        Ok(())
    }

    fn remove_file(&self, _: &Path) -> error::Result {
        Ok(())
    }

    fn create_output(&self, _: Arc<Path>, options: OutputOptions) -> error::Result<Output> {
        Ok(Output {
            bytes: vec![0; options.size.try_into()?],
            destination: Arc::clone(&self.output),
        })
    }

    fn write_auxiliary(&self, _: &Path, _: &[u8]) -> error::Result {
        Ok(())
    }
}
