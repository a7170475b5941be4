//! Removes instructions and block parameters that nothing visible depends on.

use crate::analysis::cfg::predecessors;
use crate::analysis::effects::{Effect, Effects};
use crate::ir::{Block, Function, Value, Variable};
use cranelift_entity::SecondaryMap;

#[derive(Clone, Copy)]
enum Source<'a> {
    Arguments(&'a [Value]),
    Parameter(Block, usize),
}

pub fn run(function: &mut Function, effects: &Effects) {
    let needed = needed_variables(function, effects);
    let mut kept: SecondaryMap<Block, Vec<bool>> = SecondaryMap::new();
    for (block, data) in function.blocks.iter_mut() {
        data.instructions.retain(|instruction| {
            instruction.results.iter().any(|&result| needed[result])
                || effects.of(instruction.op) != Effect::NONE
        });
        if block != Function::ENTRY && !data.parameters.iter().all(|&parameter| needed[parameter]) {
            kept[block] = data.parameters.iter().map(|&parameter| needed[parameter]).collect();
            data.parameters.retain(|&parameter| needed[parameter]);
        }
    }
    for edge in function.blocks.values_mut().flat_map(|block| block.exit.edges_mut()) {
        let mut kept = kept[edge.target].iter();
        edge.arguments.retain(|_| *kept.next().unwrap_or(&true));
    }
}

fn needed_variables(function: &Function, effects: &Effects) -> SecondaryMap<Variable, bool> {
    let predecessors = predecessors(function, &function.blocks.keys().collect::<Vec<_>>());
    let mut sources = SecondaryMap::with_default(Source::Arguments(&[]));
    sources.resize(function.variables.len());
    let mut pending: Vec<Value> = Vec::new();
    for (block, data) in &function.blocks {
        for (index, &parameter) in data.parameters.iter().enumerate() {
            sources[parameter] = Source::Parameter(block, index);
        }
        for instruction in &data.instructions {
            if effects.of(instruction.op) != Effect::NONE {
                pending.extend(&instruction.arguments);
            } else {
                let source = Source::Arguments(&instruction.arguments);
                instruction.results.iter().for_each(|&result| sources[result] = source);
            }
        }
        pending.extend(data.exit.operands());
    }

    let mut needed: SecondaryMap<Variable, bool> =
        SecondaryMap::with_capacity(function.variables.len());
    while let Some(value) = pending.pop() {
        let Some(variable) = value.variable().filter(|&variable| !needed[variable]) else {
            continue;
        };
        needed[variable] = true;
        match sources[variable] {
            Source::Arguments(arguments) => pending.extend(arguments),
            Source::Parameter(block, index) => {
                let edges = predecessors[block].iter();
                pending.extend(edges.map(|edge| edge.get(function).arguments[index]));
            }
        }
    }
    needed
}
