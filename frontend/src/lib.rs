//! BoGL text to typed program. This crate does no I/O.

pub mod source;
pub mod typed;
pub mod types;
