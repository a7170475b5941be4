//! The runtimes that `build.rs` built, one relocatable object for each architecture.

use std::fmt;

use crate::Architecture;

pub fn object(architecture: Architecture) -> Result<&'static [u8], MissingRuntime> {
    let bytes: &[u8] = match architecture {
        Architecture::X86_64 => include_bytes!(concat!(env!("OUT_DIR"), "/runtime-x86_64.o")),
        Architecture::Aarch64 => include_bytes!(concat!(env!("OUT_DIR"), "/runtime-aarch64.o")),
    };
    if bytes.is_empty() { Err(MissingRuntime(architecture)) } else { Ok(bytes) }
}

/// Rust had no standard library for this architecture when boglc was built.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct MissingRuntime(Architecture);

impl fmt::Display for MissingRuntime {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "this boglc was built without the runtime for {}, which every executable needs. \
             To add it, run this in boglc's source folder:\n\n    \
             rustup target add {} && cargo install --path . --locked --force\n\n\
             `--emit obj` works without it.",
            self.0.name(),
            self.0.triple()
        )
    }
}

impl std::error::Error for MissingRuntime {}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_missing_runtime_names_the_command_that_adds_it() {
        let message = MissingRuntime(Architecture::Aarch64).to_string();
        assert!(message.contains("rustup target add aarch64-unknown-linux-gnu && cargo install"));
    }
}
