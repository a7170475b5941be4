//! Passes that remove calls, or make them cheaper.

mod accumulate;
pub mod dead_parameters;
pub mod early_exits;
pub mod inline;
mod sharing;
pub mod specialise;
mod tail_loops;
pub mod unfold;
