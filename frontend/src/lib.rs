//! BoGL text to typed program. This crate does no I/O.

pub mod examples;
pub mod source;
pub mod typed;
pub mod types;
