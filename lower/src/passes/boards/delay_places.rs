//! Moves each `place` on a block down to its first use, past reads of the old board. In
//! `(place(c, b, p), b!q)` the `place` then holds the only reference, and need not copy.

use crate::analysis::cfg::Cfg;
use crate::analysis::effects::Effects;
use crate::analysis::region::Region;
use crate::ir::{Block, Function, Instruction, Op, Value};

/// Keep the searches short.
const MOST_DELAYED: usize = 16;
const MOST_BLOCKS_PASSED: usize = 32;

pub fn run(function: &mut Function, effects: &Effects) {
    let cfg = Cfg::new(function);
    for (place, &block) in cfg.order.iter().enumerate() {
        let mut delayed = delay_within(&mut function.blocks[block].instructions, effects);
        if delayed.is_empty() {
            continue;
        }
        let mut later = cfg.order[place + 1..].iter().take(MOST_BLOCKS_PASSED);
        let waiting = |&join: &Block| {
            Some((join, first_to_wait(function, &cfg, (block, join), &delayed, effects)?))
        };
        if let Some((join, first)) = later.find_map(waiting) {
            function.blocks[join].instructions.splice(..0, delayed.split_off(first));
        }
        function.blocks[block].instructions.extend(delayed);
    }
}

/// From which index `delayed` should wait for the code between the end of `block` and `join`.
fn first_to_wait(
    function: &Function,
    cfg: &Cfg,
    (block, join): (Block, Block),
    delayed: &[Instruction],
    effects: &Effects,
) -> Option<usize> {
    let start = (block, function.blocks[block].instructions.len());
    let region =
        cfg.dominates(block, join).then(|| Region::between(function, cfg, start, (join, 0)));
    let region = region.flatten()?;
    let exits = region.parts[1..].iter().flat_map(|part| function.blocks[part.0].exit.values());
    let used: Vec<Value> =
        region.instructions(function).flat_map(|i| i.arguments.clone()).chain(exits).collect();
    let is_read_later = |set: &Instruction| {
        let old = set.arguments[0];
        set.op != Op::Remember
            && (used.contains(&old) || function.blocks[join].values().any(|v| v == old))
    };
    let first = needed_by(delayed, &used);
    let can_go_first = region.instructions(function).all(|i| effects.of(i.op).is_repeatable());
    (can_go_first && delayed[first..].iter().any(is_read_later)).then_some(first)
}

/// How many of the delayed instructions have to run before something that uses these values.
fn needed_by(delayed: &[Instruction], used: &[Value]) -> usize {
    let is_needed =
        |earlier: &Instruction| earlier.result_values().iter().any(|new| used.contains(new));
    delayed.iter().rposition(is_needed).map_or(0, |last| last + 1)
}

/// Gives what is still delayed at the end.
fn delay_within(instructions: &mut Vec<Instruction>, effects: &Effects) -> Vec<Instruction> {
    let mut delayed: Vec<Instruction> = Vec::new();
    for instruction in std::mem::take(instructions) {
        let needed = needed_by(&delayed, &instruction.arguments);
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
        instructions.extend(delayed.drain(..if keeps_order { delayed.len() } else { needed }));
        instructions.push(instruction);
    }
    delayed
}
