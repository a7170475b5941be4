//! Passes that reshape loops.

pub mod carry_cells;
pub mod hoist;
pub mod latches;
pub mod nest;
pub mod peel;
pub mod rotate;
pub mod skip;
pub mod unroll;
pub mod unshare;
pub mod unswitch;
pub mod vectorise;
