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
        let delayed = delay_within(&mut function.blocks[block].instructions, effects);
        let later =
            cfg.order[place + 1..].iter().take(MOST_BLOCKS_PASSED).filter(|_| !delayed.is_empty());
        match later
            .copied()
            .find(|&join| should_wait_until(function, &cfg, (block, join), &delayed, effects))
        {
            Some(join) => drop(function.blocks[join].instructions.splice(..0, delayed)),
            None => function.blocks[block].instructions.extend(delayed),
        }
    }
}

/// Whether the code from the end of `block` to `join` reads an old board, and can go first.
fn should_wait_until(
    function: &Function,
    cfg: &Cfg,
    (block, join): (Block, Block),
    delayed: &[Instruction],
    effects: &Effects,
) -> bool {
    let start = (block, function.blocks[block].instructions.len());
    let region =
        cfg.dominates(block, join).then(|| Region::between(function, cfg, start, (join, 0)));
    let Some(region) = region.flatten() else { return false };
    let exits = region.parts[1..].iter().flat_map(|part| function.blocks[part.0].exit.values());
    let used: Vec<Value> =
        region.instructions(function).flat_map(|i| i.arguments.clone()).chain(exits).collect();
    let is_read_later = |set: &Instruction| {
        used.contains(&set.arguments[0])
            || function.blocks[join].values().any(|v| v == set.arguments[0])
    };
    delayed.iter().any(is_read_later)
        && !delayed.iter().flat_map(Instruction::result_values).any(|new| used.contains(&new))
        && region.instructions(function).all(|i| effects.of(i.op).is_repeatable())
}

/// Gives what is still delayed at the end.
fn delay_within(instructions: &mut Vec<Instruction>, effects: &Effects) -> Vec<Instruction> {
    let mut delayed: Vec<Instruction> = Vec::new();
    for instruction in std::mem::take(instructions) {
        let is_needed =
            |d: &Instruction| d.result_values().iter().any(|r| instruction.arguments.contains(r));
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
        instructions.extend(delayed.drain(..if keeps_order { delayed.len() } else { needed }));
        instructions.push(instruction);
    }
    delayed
}
