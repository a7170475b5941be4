//! The front end through its public interface.

mod analysis;
mod derivations;
mod encodings;
mod lessons;
mod manual;
mod meaning;
mod mistakes;
mod support;
mod talking;
