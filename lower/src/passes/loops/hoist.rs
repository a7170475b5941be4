//! Moves work that is the same on every trip out of its loop.

use crate::analysis::cfg::Cfg;
use crate::analysis::effects::{Effect, Effects};
use crate::analysis::loops::{Loop, loops};
use crate::ir::{Binary, Block, Function, Instruction, Op, Value};
use crate::passes::duplicate::preheader;
use crate::passes::tidy::clean;
use rustc_hash::FxHashSet;

/// More could cost far more than a loop that seldom reaches them.
const MOST_SPECULATED: usize = 16;

pub fn run(function: &mut Function, effects: &Effects) -> bool {
    let mut loops = loops(&Cfg::new(function));
    let mut changed = false;
    for at in 0..loops.len() {
        let (found, outer_loops) = loops[at..].split_first_mut().expect("the index is in range");
        let chosen = choose(function, found, effects);
        let Some(before) = (!chosen.is_empty()).then(|| preheader(function, found)).flatten()
        else {
            continue;
        };
        for &block in &found.blocks {
            let instructions = std::mem::take(&mut function.blocks[block].instructions);
            for (index, instruction) in instructions.into_iter().enumerate() {
                let home = if chosen.contains(&(block, index)) { before } else { block };
                function.blocks[home].instructions.push(instruction);
            }
        }
        for outer in outer_loops.iter_mut().filter(|outer| !outer.blocks.contains(&before)) {
            if let Some(place) = outer.blocks.iter().position(|&block| block == found.header) {
                outer.blocks.insert(place, before);
            }
        }
        changed = true;
    }
    if changed {
        clean::run(function, effects);
    }
    changed
}

/// By block and index.
fn choose(function: &Function, found: &Loop, effects: &Effects) -> FxHashSet<(Block, usize)> {
    let has_calls = found.has_calls(function);
    let mut varying = found.definitions(function);
    let mut invariant = Vec::new();
    for &block in &found.blocks {
        // Until something stays behind that could stop the game, the header runs in any case.
        let mut is_certain = block == found.header;
        for (index, instruction) in function.blocks[block].instructions.iter().enumerate() {
            let can_move = is_harmless(instruction)
                || is_certain
                    && matches!(
                        instruction.op,
                        Op::Check(_)
                            | Op::Cell(_)
                            | Op::Lookup
                            | Op::Quotient(_)
                            | Op::Remainder(_)
                    );
            if can_move && !instruction.arguments.iter().any(|value| varying.contains(value)) {
                for result in instruction.result_values() {
                    varying.remove(&result);
                }
                invariant.push(((block, index), instruction));
            } else {
                is_certain &= effects.of(instruction.op) == Effect::NONE;
            }
        }
    }
    // An offset fuses into an address, but not into a comparison.
    let comparisons =
        found.instructions(function).filter(|i| !has_calls && matches!(i.op, Op::Compare(_)));
    let with_varying =
        comparisons.filter(|i| i.arguments.iter().any(|value| varying.contains(value)));
    let mut needed: FxHashSet<Value> = with_varying.flat_map(|i| i.arguments.clone()).collect();
    let is_chosen = |(_, instruction): &(_, &Instruction)| {
        let is_needed = instruction.result_values().iter().any(|result| needed.contains(result));
        let is_chosen = is_needed || is_worth_a_register(instruction, has_calls);
        needed.extend(instruction.arguments.iter().filter(|_| is_chosen));
        is_chosen
    };
    let mut chosen: FxHashSet<_> =
        invariant.into_iter().rev().filter(is_chosen).map(|(place, _)| place).collect();
    if chosen.iter().filter(|(block, _)| *block != found.header).count() > MOST_SPECULATED {
        chosen.retain(|(block, _)| *block == found.header);
    }
    chosen
}

fn is_harmless(instruction: &Instruction) -> bool {
    match instruction.op {
        Op::Quotient(_) | Op::Remainder(_) => instruction.arguments[1].constant() > Some(0),
        op => op.is_arithmetic(),
    }
}

/// Few registers last through a call. Comparisons and offsets fuse into what uses them.
fn is_worth_a_register(instruction: &Instruction, loop_has_calls: bool) -> bool {
    match instruction.op {
        Op::Check(_) | Op::Quotient(_) | Op::Remainder(_) => true,
        Op::Compare(_) | Op::Number => false,
        Op::Binary(Binary::Add) if instruction.arguments[1].constant().is_some() => false,
        _ => !loop_has_calls,
    }
}
