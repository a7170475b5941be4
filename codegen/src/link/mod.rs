//! Links a game's object with the runtime into an executable, in this process and on any host.

mod elf;
mod scratch;
pub(crate) mod windows;

use std::fmt;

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

/// A static executable for Linux. The same object gives the same bytes. Symbols are kept only with `debug_info`.
pub fn executable(
    object: &[u8],
    architecture: Architecture,
    debug_info: bool,
) -> Result<Vec<u8>, LinkError> {
    let runtime = runtimes::object(architecture).map_err(LinkError::MissingRuntime)?;
    elf::link([object, runtime], architecture, debug_info)
        .map_err(|error| LinkError::Failed(error.to_string()))
}
