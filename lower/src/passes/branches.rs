//! Turns a branch on `and` or `or` into a branch on each operand, so that each comparison fuses
//! with its jump.

use crate::analysis::definitions::use_counts;
use crate::ir::{Binary, Block, Edge, Exit, Function, Op, Value, Variable};
use rustc_hash::FxHashMap;

pub fn split_conditions(function: &mut Function) {
    let uses = use_counts(function);
    let compound = function.instructions().filter_map(|instruction| match instruction.op {
        Op::Binary(op @ (Binary::And | Binary::Or)) if uses[instruction.results[0]] == 1 => {
            Some((instruction.results[0], (op, instruction.arguments[0], instruction.arguments[1])))
        }
        _ => None,
    });
    let compound: FxHashMap<Variable, (Binary, Value, Value)> = compound.collect();
    let mut pending: Vec<Block> = function.blocks.keys().collect();
    while let Some(block) = pending.pop() {
        let Exit::Branch(Value::Variable(condition), edges) = &function.blocks[block].exit else {
            continue;
        };
        let Some(&(op, first, second)) = compound.get(condition) else { continue };
        let (mut edges, next) = (edges.clone(), function.add_block([]));
        function.blocks[next].exit = Exit::Branch(second, edges.clone());
        function.blocks[next].exit_site = function.blocks[block].exit_site;
        edges[usize::from(op == Binary::Or)] = Edge::new(next, &[]);
        function.blocks[block].exit = Exit::Branch(first, edges);
        pending.extend([block, next]);
    }
}
