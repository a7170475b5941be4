//! Why no code could be generated.

use crate::Architecture;
use std::fmt;

#[derive(Debug)]
pub enum Error {
    UnknownCpu {
        name: String,
        architecture: Architecture,
        known: Vec<&'static str>,
    },
    NativeCpuOfOtherMachine(Architecture),
    /// A function is past what Cranelift can hold.
    TooLarge {
        function: String,
    },
    /// A fault of boglc.
    Internal(String),
}

impl Error {
    /// Whether the command line is at fault.
    pub fn is_usage(&self) -> bool {
        matches!(self, Self::UnknownCpu { .. } | Self::NativeCpuOfOtherMachine(_))
    }

    pub(crate) fn internal(cause: impl fmt::Debug) -> Self {
        Self::Internal(format!("{cause:?}"))
    }
}

impl From<cranelift_module::ModuleError> for Error {
    fn from(cause: cranelift_module::ModuleError) -> Self {
        Self::internal(cause)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::UnknownCpu { name, architecture, known } => write!(
                f,
                "there is no {architecture} processor called `{}`; `--cpu` takes baseline, native, {}",
                name.escape_debug(),
                known.join(", ")
            ),
            Self::NativeCpuOfOtherMachine(architecture) => write!(
                f,
                "`--cpu native` means this machine's processor, which is not an {architecture}; \
                 leave it out, or name the processor"
            ),
            Self::TooLarge { function } => {
                write!(f, "`{function}` is too large to compile; split it into smaller functions")
            }
            Self::Internal(cause) => {
                write!(f, "this is a bug in boglc, not in your program: {cause}")
            }
        }
    }
}

impl std::error::Error for Error {}
