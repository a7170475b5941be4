//! The systems that boglc makes executables for.

use std::{fmt, str::FromStr};

use target_lexicon::{OperatingSystem, Triple};

use crate::{
    Architecture,
    link::{self, LinkError, windows},
    runtimes,
};

/// Generated code depends on the architecture alone, so [`object`](crate::object) serves them all.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    Linux(Architecture),
    /// On x86-64.
    Windows,
}

impl Target {
    pub const ALL: [Self; 3] =
        [Self::Linux(Architecture::X86_64), Self::Linux(Architecture::Aarch64), Self::Windows];

    /// This machine, if games can run on it. Windows on ARM emulates x86-64.
    pub fn host() -> Option<Self> {
        match Triple::host().operating_system {
            OperatingSystem::Windows => Some(Self::Windows),
            _ => Architecture::host().map(Self::Linux),
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Linux(architecture) => architecture.name(),
            Self::Windows => "windows",
        }
    }

    pub fn architecture(self) -> Architecture {
        match self {
            Self::Linux(architecture) => architecture,
            Self::Windows => Architecture::X86_64,
        }
    }

    pub fn executable_suffix(self) -> &'static str {
        match self {
            Self::Linux(_) => "",
            Self::Windows => ".exe",
        }
    }

    pub fn has_runtime(self) -> bool {
        runtimes::of(self).is_ok()
    }

    /// The same object gives the same bytes. Symbols are kept only with `debug_info`.
    pub fn executable(self, object: &[u8], debug_info: bool) -> Result<Vec<u8>, LinkError> {
        match self {
            Self::Linux(architecture) => link::executable(object, architecture, debug_info),
            Self::Windows => windows::executable(object, self.built_runtime()?, debug_info),
        }
    }

    /// The object in the form that the system's own linkers read.
    pub fn linkable(self, object: Vec<u8>) -> Result<Vec<u8>, LinkError> {
        match self {
            Self::Linux(_) => Ok(object),
            Self::Windows => windows::object(&object),
        }
    }

    /// The runtime, [linkable](Self::linkable).
    pub fn runtime(self) -> Result<Vec<u8>, LinkError> {
        self.linkable(self.built_runtime()?.to_vec())
    }

    fn built_runtime(self) -> Result<&'static [u8], LinkError> {
        runtimes::of(self).map_err(LinkError::MissingRuntime)
    }
}

impl FromStr for Target {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let is_windows = |triple: Triple| {
            triple.operating_system == OperatingSystem::Windows
                && triple.architecture == target_lexicon::Architecture::X86_64
        };
        if matches!(text, "windows" | "x86_64-windows" | "x86_64-w64-mingw32")
            || text.parse().is_ok_and(is_windows)
        {
            return Ok(Self::Windows);
        }
        text.parse().map(Self::Linux).map_err(|_| {
            "boglc makes games for Linux on `x86_64` and `aarch64`, and for `windows` on x86-64; \
             give one of those names or a triple such as `aarch64-unknown-linux-gnu`"
                .to_owned()
        })
    }
}

impl fmt::Display for Target {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_target_is_a_name_or_a_triple() {
        for name in
            ["windows", "x86_64-pc-windows-msvc", "x86_64-pc-windows-gnu", "x86_64-w64-mingw32"]
        {
            assert_eq!(name.parse(), Ok(Target::Windows), "{name}");
        }
        assert_eq!("arm64".parse(), Ok(Target::Linux(Architecture::Aarch64)));
        for name in ["aarch64-pc-windows-msvc", "i686-pc-windows-gnu", "x86_64-apple-darwin"] {
            assert!(name.parse::<Target>().is_err(), "{name}");
        }
    }
}
