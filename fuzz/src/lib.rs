//! What each fuzz target does with its bytes. A panic, a hang or a stack overflow is a finding.

mod literals;
mod programs;

pub use literals::literal;
pub use programs::{checker, source};
