//! What every compiled game is linked with.
//!
//! `process` owns the running game. The other modules do no I/O, so they are also built, tested
//! and fuzzed as an ordinary library.
//!
//! In `process`, the `session` runs the game's code on a `machine`, gives it `answers`, and talks
//! to the player through one `console`: plain, JSON or terminal.

#![cfg_attr(not(test), no_std)]
#![cfg_attr(not(feature = "process"), allow(dead_code, reason = "`process` is their only user"))]

extern crate alloc;

mod block_checker;
mod command;
#[allow(dead_code, reason = "only Windows needs it")]
mod command_line;
mod literal;
#[allow(dead_code, reason = "only Linux needs it")]
mod memory_limits;
mod options;
#[cfg(all(feature = "process", not(test)))]
mod process;
mod saved;
mod schema;
mod terminal;
mod text;
mod value;

pub use literal::{Mistake, Parser};
pub use schema::{Schema, Ty, Type};
pub use text::lines::{LineError, Lines};
pub use value::{Value, Words};
