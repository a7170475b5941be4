//! Gives branches the form that the machine runs best.

use crate::analysis::cfg::Cfg;
use crate::analysis::definitions::Definitions;
use crate::analysis::loops::{innermost, loops};
use crate::ir::builder::{Appender, Emit};
use crate::ir::{Binary, Block, Comparison, Edge, Exit, Function, Op, Value, Variable};

use rustc_hash::FxHashMap;

/// Turns a branch on `and` or `or` into a branch on each operand, so that each comparison fuses
/// with its jump.
pub fn split(function: &mut Function) -> bool {
    let compound = function.instructions().filter_map(|instruction| match instruction.op {
        Op::Binary(op @ (Binary::And | Binary::Or)) => {
            Some((instruction.results[0], (op, instruction.arguments[0], instruction.arguments[1])))
        }
        _ => None,
    });
    let compound: FxHashMap<Variable, (Binary, Value, Value)> = compound.collect();
    let mut pending: Vec<Block> = function.blocks.keys().collect();
    // Operands that are shared could make a tree far larger than the function.
    let mut room = 4 * compound.len();
    while let Some(block) = pending.pop().filter(|_| room > 0) {
        let Exit::Branch(Value::Variable(condition), edges) = &function.blocks[block].exit else {
            continue;
        };
        let Some(&(op, first, second)) = compound.get(condition) else { continue };
        room -= 1;
        let (mut edges, next) = (edges.clone(), function.add_block([]));
        function.blocks[next].exit = Exit::Branch(second, edges.clone());
        function.blocks[next].exit_site = function.blocks[block].exit_site;
        edges[usize::from(op == Binary::Or)] = Edge::new(next, &[]);
        function.blocks[block].exit = Exit::Branch(first, edges);
        pending.extend([block, next]);
    }
    room < 4 * compound.len()
}

/// The second edge is the one that falls through. It should stay in the loop, lead to code of
/// its own, and take the short way round.
pub fn put_likely_second(function: &mut Function) {
    let (cfg, definitions) = (Cfg::new(function), Definitions::new(function));
    let loops = loops(&cfg);
    let innermost = innermost(&loops);
    let mut swaps = Vec::new();
    for (block, data) in &function.blocks {
        let Exit::Branch(condition, [first, second]) = &data.exit else { continue };
        let rank = |edge: &Edge| {
            let stays = innermost[block].is_some_and(|found| found.blocks.contains(&edge.target));
            let returns = matches!(function.blocks[edge.target].exit, Exit::Return(_));
            let is_own = cfg.only_entry(edge.target).is_some_and(|entry| entry.from == block);
            let mut onward = function.blocks[edge.target].exit.edges().iter();
            let ends_trip = innermost[block]
                .is_some_and(|found| onward.any(|edge| edge.target == found.header));
            (stays, is_own, ends_trip, !returns)
        };
        if rank(first) > rank(second) {
            swaps.push(match definitions.of(*condition) {
                Some((Op::Compare(comparison), &[a, b])) => (block, comparison.negated(), a, b),
                _ => (block, Comparison::Equal, *condition, Value::FALSE),
            });
        }
    }
    for (block, comparison, left, right) in swaps {
        let site = function.blocks[block].exit_site;
        let opposite = Appender { function, block, site }.compare(comparison, left, right);
        function.blocks[block].exit.operands_mut()[0] = opposite;
        function.blocks[block].exit.edges_mut().reverse();
    }
}
