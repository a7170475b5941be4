//! Skips the second operand of `and` and `or` where the first decides, the second is costly,
//! and nobody can tell.

use super::duplicate::split_block;
use crate::analysis::cfg::Cfg;
use crate::analysis::definitions::{homes, use_counts};
use crate::analysis::effects::{Effect, Effects};
use crate::ir::{Binary, Block, Edge, Exit, Function, Op, Ty, Value, Variable};
use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashMap;

/// Below this size, working it out is cheaper than a branch that may be guessed wrong.
const LEAST_SAVING: usize = 12;
const MOST_SKIPPED: usize = 400;

/// Before the instruction of that index.
type Point = (Block, usize);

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
                && region.is_worth_skipping(function, &cfg, effects)
                && region.gives_only(function, &uses, second)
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

/// The code between two points, which has no other way in or out.
struct Region {
    /// A block and a range of its instructions. The part that ends the region is first, and the
    /// part that starts it is last.
    parts: Vec<(Block, usize, usize)>,
}

impl Region {
    fn between(function: &Function, cfg: &Cfg, start: Point, end: Point) -> Option<Self> {
        if start.0 == end.0 {
            return (end.1 - start.1 <= MOST_SKIPPED)
                .then(|| Self { parts: vec![(end.0, start.1, end.1)] });
        }
        let length = |block: Block| function.blocks[block].instructions.len();
        let mut parts = vec![(end.0, 0, end.1)];
        let (mut visited, mut size) = (0, end.1 + length(start.0) - start.1);
        while let Some(&(block, ..)) = parts.get(visited) {
            for from in cfg.predecessors[block].iter().map(|edge| edge.from) {
                if from == end.0 || size > MOST_SKIPPED {
                    return None;
                }
                if from != start.0 && parts.iter().all(|part| part.0 != from) {
                    parts.push((from, 0, length(from)));
                    size += length(from) + 4;
                }
            }
            visited += 1;
        }
        let edges = parts[1..].iter().map(|part| part.0).chain([start.0]);
        let mut edges = edges.flat_map(|block| function.blocks[block].exit.edges());
        let is_closed = edges.all(|edge| parts.iter().any(|part| part.0 == edge.target));
        parts.push((start.0, start.1, length(start.0)));
        is_closed.then_some(Self { parts })
    }

    fn is_worth_skipping(&self, function: &Function, cfg: &Cfg, effects: &Effects) -> bool {
        let mut saving = 0;
        for (at, &(block, first, end)) in self.parts.iter().enumerate() {
            let data = &function.blocks[block];
            if at + 1 < self.parts.len() && cfg.is_loop_header(block) {
                saving += LEAST_SAVING;
                if data.trip_limit.is_none() {
                    return false;
                }
            }
            for instruction in &data.instructions[first..end] {
                saving += instruction.op.callee().map_or(instruction.size(), |_| LEAST_SAVING);
                if effects.of(instruction.op) != Effect::NONE {
                    return false;
                }
            }
        }
        saving + self.parts.len() > LEAST_SAVING
    }

    /// Whether the only use outside, of anything that it defines, is one of `result`.
    fn gives_only(
        &self,
        function: &Function,
        uses: &SecondaryMap<Variable, u32>,
        result: Variable,
    ) -> bool {
        let mut inside: FxHashMap<Variable, u32> = FxHashMap::from_iter([(result, 1)]);
        let mut defined: Vec<Variable> = Vec::new();
        for (at, &(block, first, end)) in self.parts.iter().enumerate() {
            let data = &function.blocks[block];
            let instructions = &data.instructions[first..end];
            let arguments =
                instructions.iter().flat_map(|instruction| instruction.arguments.clone());
            let used = arguments.chain(data.exit.values().filter(|_| at > 0));
            used.filter_map(Value::variable).for_each(|v| *inside.entry(v).or_default() += 1);
            defined.extend(instructions.iter().flat_map(|instruction| &instruction.results));
            defined.extend(data.parameters.iter().filter(|_| at + 1 < self.parts.len()));
        }
        defined.iter().all(|variable| uses[*variable] == *inside.get(variable).unwrap_or(&0))
    }
}
