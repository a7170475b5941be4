//! Passes that decide how boards are stored, searched, written and freed.

pub mod backtrack;
mod borrowing;
pub mod delay_places;
pub mod display;
pub mod pack;
pub mod questions;
pub mod reference_counts;
pub mod threats;
