//! The runtimes that `build.rs` built, one relocatable object for each target.

use std::fmt;

use crate::{Architecture, Target};

/// The runtime for Linux.
pub fn object(architecture: Architecture) -> Result<&'static [u8], MissingRuntime> {
    of(Target::Linux(architecture))
}

pub(crate) fn of(target: Target) -> Result<&'static [u8], MissingRuntime> {
    macro_rules! built {
        ($name:literal) => {
            include_bytes!(concat!(env!("OUT_DIR"), "/runtime-", $name, ".o"))
        };
    }
    let bytes: &[u8] = match target {
        Target::Linux(Architecture::X86_64) => built!("x86_64"),
        Target::Linux(Architecture::Aarch64) => built!("aarch64"),
        Target::Windows => built!("windows"),
    };
    if bytes.is_empty() { Err(MissingRuntime(target)) } else { Ok(bytes) }
}

/// Rust had no standard library that would do for this target when boglc was built.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct MissingRuntime(Target);

impl fmt::Display for MissingRuntime {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "this boglc was built without the runtime for {}, which every executable needs. \
             To add it, run these in boglc's source folder:\n\n    \
             rustup target add {}\n    \
             cargo install --path . --locked --force\n\n\
             `--emit obj` works without it.",
            self.0.name(),
            self.0.architecture().triple()
        )
    }
}

impl std::error::Error for MissingRuntime {}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_missing_runtime_names_the_command_that_adds_it() {
        let message = MissingRuntime(Target::Linux(Architecture::Aarch64)).to_string();
        assert!(message.contains("rustup target add aarch64-unknown-linux-gnu\n    cargo install"));
    }
}
