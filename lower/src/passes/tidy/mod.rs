//! The cheap passes that tidy up after the others.

pub mod clean;
pub mod dead_code;
mod fold;
pub mod simplify;
mod thread_jumps;

use crate::analysis::effects::Effects;
use crate::ir::Function;

/// All of them, until they find little more.
pub fn tidy(function: &mut Function, effects: &Effects) {
    clean::run(function, effects);
    for _ in 0..4 {
        let size = function.size();
        simplify::run(function, effects);
        clean::run(function, effects);
        if thread_jumps::run(function) {
            clean::run(function, effects);
        } else if function.size() >= size - size / 32 {
            break;
        }
    }
}
