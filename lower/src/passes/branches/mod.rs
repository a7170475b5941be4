//! Passes that choose between branches and arithmetic, and spare registers.

pub mod bounds;
pub mod conditions;
pub mod offsets;
pub mod selects;
pub mod short_circuit;
pub mod sink;
pub mod sums;
pub mod tables;
