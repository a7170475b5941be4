//! Moves each `place` on a block down to its first use, past reads of the old board. In
//! `(place(c, b, p), b!q)` the `place` then holds the only reference, and need not copy.

use crate::analysis::effects::Effects;
use crate::ir::{Function, Instruction, Op, Value};

/// Keeps the search for uses short.
const MOST_DELAYED: usize = 16;

pub fn run(function: &mut Function, effects: &Effects) {
    for data in function.blocks.values_mut() {
        let mut delayed: Vec<Instruction> = Vec::new();
        for instruction in std::mem::take(&mut data.instructions) {
            let is_delayed =
                |value: &Value| delayed.iter().any(|d| d.result_values().contains(value));
            let needs_delayed = instruction.arguments.iter().any(is_delayed);
            let waits = match instruction.op {
                Op::SetCell(_) => true,
                Op::Remember => needs_delayed,
                _ => false,
            };
            if waits && delayed.len() < MOST_DELAYED {
                delayed.push(instruction);
                continue;
            }
            if waits || needs_delayed || !effects.of(instruction.op).is_repeatable() {
                data.instructions.append(&mut delayed);
            }
            data.instructions.push(instruction);
        }
        data.instructions.append(&mut delayed);
    }
}
