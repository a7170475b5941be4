//! Facts about the IR. Nothing here changes it.

pub mod call_graph;
pub mod cfg;
pub mod definitions;
pub mod effects;
pub mod interval;
pub mod liveness;
pub mod loops;
pub mod program_ranges;
pub mod range_scope;
pub mod ranges;
pub mod region;
