//! Large programs through the real `boglc`, with 4 GiB of address space for it and for each game.

#![cfg(target_os = "linux")]

mod memory;
mod programs;
mod refusals;
#[path = "../support/mod.rs"]
mod support;
mod within;

use support::{Folder, Ran};

const CAP_KIB: u32 = 4 << 20;

/// Runs a shell command under the cap.
fn capped(folder: &Folder, command: &str) -> Ran {
    folder.shell(&format!("ulimit -v {CAP_KIB} && {command}"))
}

/// Compiles the folder's `game.bgl` to `game`.
fn compile(folder: &Folder, options: &str) -> Ran {
    capped(folder, &format!("\"$BOGLC\" game.bgl -o game {options}"))
}
