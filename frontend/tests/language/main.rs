//! The front end through its public interface.

mod analysis;
mod derivations;
mod encodings;
mod formatting;
mod lessons;
mod manual;
mod marking;
mod meaning;
mod mistakes;
mod slips;
mod support;
mod talking;
