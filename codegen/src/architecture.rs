//! The machines that boglc makes games for.

use std::fmt;
use std::str::FromStr;
use target_lexicon::{OperatingSystem, Triple};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Architecture {
    X86_64,
    Aarch64,
}

impl Architecture {
    pub const ALL: [Self; 2] = [Self::X86_64, Self::Aarch64];

    /// This machine, if games can run on it.
    pub fn host() -> Option<Self> {
        Self::of(&Triple::host())
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::X86_64 => "x86_64",
            Self::Aarch64 => "aarch64",
        }
    }

    pub fn triple(self) -> &'static str {
        match self {
            Self::X86_64 => "x86_64-unknown-linux-gnu",
            Self::Aarch64 => "aarch64-unknown-linux-gnu",
        }
    }

    /// Games use no C library, so a triple's vendor and environment make no difference.
    fn of(triple: &Triple) -> Option<Self> {
        let name = triple.architecture.to_string();
        let known = Self::ALL.into_iter().find(|known| known.name() == name);
        known.filter(|_| triple.operating_system == OperatingSystem::Linux)
    }
}

impl FromStr for Architecture {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let found = match text {
            "x86_64" | "x86-64" | "amd64" => Some(Self::X86_64),
            "aarch64" | "arm64" => Some(Self::Aarch64),
            _ => text.parse().ok().as_ref().and_then(Self::of),
        };
        found.ok_or_else(|| {
            "boglc makes games for Linux on `x86_64` and `aarch64`; give one of those names or \
             a triple such as `aarch64-unknown-linux-gnu`"
                .to_owned()
        })
    }
}

impl fmt::Display for Architecture {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}
