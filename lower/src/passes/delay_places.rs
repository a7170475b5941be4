//! Moves each `place` on a block down to its first use, past reads of the old board. In
//! `(place(c, b, p), b!q)` the `place` then holds the only reference, and need not copy.

use crate::analysis::effects::Effects;
use crate::ir::{Function, Instruction, Op};

/// Keeps the search for uses short.
const MOST_DELAYED: usize = 16;

pub fn run(function: &mut Function, effects: &Effects) {
    for data in function.blocks.values_mut() {
        let mut delayed: Vec<Instruction> = Vec::new();
        for instruction in std::mem::take(&mut data.instructions) {
            let is_needed = |d: &Instruction| {
                d.result_values().iter().any(|r| instruction.arguments.contains(r))
            };
            let needed = delayed.iter().rposition(is_needed).map_or(0, |last| last + 1);
            let waits = match instruction.op {
                Op::SetCell(_) => true,
                Op::Remember => !delayed.is_empty(),
                _ => false,
            };
            if waits && delayed.len() < MOST_DELAYED {
                delayed.push(instruction);
                continue;
            }
            let keeps_order = waits || !effects.of(instruction.op).is_repeatable();
            data.instructions
                .extend(delayed.drain(..if keeps_order { delayed.len() } else { needed }));
            data.instructions.push(instruction);
        }
        data.instructions.append(&mut delayed);
    }
}
