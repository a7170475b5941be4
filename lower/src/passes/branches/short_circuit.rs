//! Skips the second operand of `and` and `or` where the first decides, the second is costly,
//! and nobody can tell.

use crate::analysis::cfg::Cfg;
use crate::analysis::definitions::{homes, use_counts};
use crate::analysis::effects::{Effect, Effects};
use crate::analysis::region::{Point, Region};
use crate::ir::{Binary, Block, Edge, Exit, Function, Op, Ty, Value, Variable};
use crate::passes::duplicate::split_block;
use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashMap;

/// Below this size, working it out is cheaper than a branch that may be guessed wrong.
const LEAST_SAVING: usize = 12;

pub fn run(function: &mut Function, effects: &Effects) -> bool {
    // Splitting a block moves what is in it, so the rest of that block waits for the next round.
    (0..8).take_while(|_| round(function, effects)).count() > 0
}

fn round(function: &mut Function, effects: &Effects) -> bool {
    let (cfg, homes, uses) = (Cfg::new(function), homes(function), use_counts(function));
    let mut after: SecondaryMap<Variable, usize> = SecondaryMap::new();
    for data in function.blocks.values() {
        for (index, instruction) in data.instructions.iter().enumerate() {
            instruction.results.iter().for_each(|&result| after[result] = index + 1);
        }
    }
    let mut is_touched: SecondaryMap<Block, bool> = SecondaryMap::new();
    let mut found = Vec::new();
    for &block in cfg.order.iter().rev() {
        for (index, instruction) in function.blocks[block].instructions.iter().enumerate().rev() {
            let (Op::Binary(Binary::And | Binary::Or), &[Value::Variable(a), Value::Variable(b)]) =
                (instruction.op, &instruction.arguments[..])
            else {
                continue;
            };
            let is_a_first = match homes[a] == homes[b] {
                true => after[a] < after[b],
                false => cfg.dominates(homes[a], homes[b]),
            };
            let (first, second) = if is_a_first { (a, b) } else { (b, a) };
            let (start, end) = ((homes[first], after[first]), (block, index));
            if function.variables[a] == Ty::Bool
                && !is_touched[block]
                && let Some(region) = Region::between(function, &cfg, start, end)
                && region.parts.iter().all(|&(block, ..)| !is_touched[block])
                && is_worth_skipping(&region, function, &cfg, effects)
                && gives_only(&region, function, &uses, second)
            {
                region.parts.iter().for_each(|&(block, ..)| is_touched[block] = true);
                found.push((start, end, first, second));
            }
        }
    }
    found.iter().for_each(|&(start, end, first, second)| skip(function, start, end, first, second));
    !found.is_empty()
}

fn skip(function: &mut Function, start: Point, end: Point, first: Variable, second: Variable) {
    let join = split_block(function, end.0, end.1 + 1);
    let operation = function.blocks[end.0].instructions.remove(end.1);
    function.blocks[join].parameters = operation.results.to_vec();
    function.blocks[end.0].exit = Exit::jump(join, &[second.into()]);
    let work = Edge::new(split_block(function, start.0, start.1), &[]);
    let edges = match operation.op {
        Op::Binary(Binary::And) => [work, Edge::new(join, &[Value::FALSE])],
        _ => [Edge::new(join, &[Value::TRUE]), work],
    };
    function.blocks[start.0].exit = Exit::Branch(first.into(), edges);
}

fn is_worth_skipping(region: &Region, function: &Function, cfg: &Cfg, effects: &Effects) -> bool {
    let mut saving = 0;
    for (at, &(block, first, end)) in region.parts.iter().enumerate() {
        let data = &function.blocks[block];
        if at + 1 < region.parts.len() && cfg.is_loop_header(block) {
            saving += LEAST_SAVING;
            if data.trip_limit.is_none() {
                return false;
            }
        }
        for instruction in &data.instructions[first..end] {
            let is_costly = instruction.op.callee().is_some() || instruction.op == Op::Count;
            saving += if is_costly { LEAST_SAVING } else { instruction.size() };
            if effects.of(instruction.op) != Effect::NONE {
                return false;
            }
        }
    }
    // Code that branches already loses nothing by one branch more.
    saving >= LEAST_SAVING || region.parts.len() > 1
}

/// Whether the only use outside, of anything that it defines, is one of `result`.
fn gives_only(
    region: &Region,
    function: &Function,
    uses: &SecondaryMap<Variable, u32>,
    result: Variable,
) -> bool {
    let mut inside: FxHashMap<Variable, u32> = FxHashMap::from_iter([(result, 1)]);
    let mut defined: Vec<Variable> = Vec::new();
    for (at, &(block, first, end)) in region.parts.iter().enumerate() {
        let data = &function.blocks[block];
        let instructions = &data.instructions[first..end];
        let arguments = instructions.iter().flat_map(|instruction| instruction.arguments.clone());
        let used = arguments.chain(data.exit.values().filter(|_| at > 0));
        used.filter_map(Value::variable).for_each(|v| *inside.entry(v).or_default() += 1);
        defined.extend(instructions.iter().flat_map(|instruction| &instruction.results));
        defined.extend(data.parameters.iter().filter(|_| at + 1 < region.parts.len()));
    }
    defined.iter().all(|variable| uses[*variable] == *inside.get(variable).unwrap_or(&0))
}
