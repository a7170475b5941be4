//! Where a game is to run.

use crate::failure::{Failure, Outcome};
use boglc_codegen::Target as Native;
use std::str::FromStr;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Target {
    Native(Native),
    Web,
}

impl Target {
    /// Those for which this boglc can make a whole game.
    pub fn available() -> Vec<&'static str> {
        let native = Native::ALL.into_iter().filter(|native| native.has_runtime());
        native.map(Native::name).chain(["web"]).collect()
    }

    pub fn game_suffix(self) -> &'static str {
        match self {
            Self::Native(native) => native.executable_suffix(),
            Self::Web => ".html",
        }
    }

    pub fn object_suffix(self) -> &'static str {
        match self {
            Self::Native(Native::Linux(_)) => ".o",
            Self::Native(Native::Windows) => ".obj",
            Self::Web => ".wasm",
        }
    }
}

impl FromStr for Target {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        if ["web", "wasm32", "wasm32-unknown-unknown"].contains(&text) {
            return Ok(Self::Web);
        }
        text.parse().map(Self::Native).map_err(|_| {
            "give `web` for a page that plays anywhere, `windows`, `x86_64` or `aarch64` for Linux, \
             or a triple such as `aarch64-unknown-linux-gnu`"
        })
    }
}

/// This machine, for the commands that start a game.
pub fn host() -> Outcome<Native> {
    let refusal = "boglc cannot make a game for this machine, so it cannot run one here\n  \
        To play, make a page and open it in a browser: `boglc game.bgl --target web`\n  \
        To try an expression: `boglc explain game.bgl EXPR --eval`\n  \
        The playground runs expressions and examples in a browser.";
    Native::host().ok_or_else(|| Failure::Usage(refusal.to_owned()))
}
