//! BoGL text to typed program. This crate does no I/O.
//!
//! [`decode`] makes text of a file, and [`check`] parses it, transforms its loops and types it.
//! Call them all on a thread with a stack of [`limits::STACK_BYTES`].

pub mod analysis;
mod builtins;
mod check;
mod decode;
mod diagnostic;
pub mod editor;
pub mod eval;
pub mod examples;
pub mod explain;
pub mod format;
mod lex;
pub mod limits;
mod loops;
mod parse;
mod pipeline;
mod print;
pub mod source;
mod spelling;
mod subtyping;
pub mod syntax;
mod trees;
pub mod typed;
pub mod types;
mod wording;

pub use decode::decode;
pub use diagnostic::{Code, Diagnostic, Edit};
pub use pipeline::{Checked, Entry, Request, analyse, check, loops_text};
