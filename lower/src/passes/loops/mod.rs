//! Passes that reshape loops.

pub mod carry_cells;
pub mod hoist;
pub mod nest;
pub mod rotate;
pub mod unroll;
pub mod unshare;
