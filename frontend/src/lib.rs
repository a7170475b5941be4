//! BoGL text to typed program. This crate does no I/O.
//!
//! [`decode`] makes text of a file, and [`check`] parses it, transforms its loops and types it.
//! Call them all on a thread with a stack of [`limits::STACK_BYTES`].

mod check;
mod derivation;
mod diagnostic;
pub mod editor;
pub mod eval;
pub mod examples;
pub mod explain;
pub mod format;
mod lex;
pub mod limits;
mod parse;
mod pipeline;
mod read;
mod repair;
pub mod source;
pub mod syntax;
pub mod typed;
pub mod types;
mod wording;

pub use check::analysis;
pub use diagnostic::{Code, Diagnostic, Edit};
pub use pipeline::{Checked, analyse, check, check_around_errors, check_with_player, loops_text};
pub use read::{Entry, Request};
pub use source::decode::{decode, objection_to_file};
