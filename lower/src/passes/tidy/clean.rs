//! Removes needless blocks and block parameters, and renumbers what is left in order.

use super::dead_code;
use crate::analysis::cfg::{Cfg, predecessors};
use crate::analysis::definitions::use_counts;
use crate::analysis::effects::Effects;
use crate::ir::{Block, BlockData, Edge, Exit, Function, Value, Variable};
use cranelift_entity::{PrimaryMap, SecondaryMap};

pub fn run(function: &mut Function, effects: &Effects) {
    drop_unreachable(function);
    replace_trivial_parameters(function);
    dead_code::run(function, effects);
    skip_empty_blocks(function);
    merge_blocks(function);
    renumber(function);
}

fn drop_unreachable(function: &mut Function) {
    let order = function.reverse_postorder();
    if order.iter().copied().eq(function.blocks.keys()) {
        return;
    }
    let mut new_names = SecondaryMap::with_default(Function::ENTRY);
    new_names.resize(function.blocks.len());
    let mut blocks: PrimaryMap<Block, BlockData> = PrimaryMap::with_capacity(order.len());
    for block in order {
        new_names[block] = blocks.push(std::mem::take(&mut function.blocks[block]));
    }
    for edge in blocks.values_mut().flat_map(|block| block.exit.edges_mut()) {
        edge.target = new_names[edge.target];
    }
    function.blocks = blocks;
}

/// A parameter that is only ever sent one value, apart from itself, is that value.
fn replace_trivial_parameters(function: &mut Function) {
    let mut blocks: Vec<Block> = function.blocks.keys().collect();
    let predecessors = predecessors(function, &blocks);
    blocks
        .retain(|&block| block != Function::ENTRY && !function.blocks[block].parameters.is_empty());
    let mut replacements = Replacements::default();
    let mut found = true;
    while std::mem::take(&mut found) {
        for &block in &blocks {
            for (index, &parameter) in function.blocks[block].parameters.iter().enumerate() {
                if replacements.0[parameter].is_some() {
                    continue;
                }
                let sent =
                    predecessors[block].iter().map(|edge| edge.get(function).arguments[index]);
                let mut sent =
                    sent.map(|value| replacements.get(value)).filter(|&v| v != parameter.into());
                if let Some(first) = sent.next().filter(|&first| sent.all(|other| other == first)) {
                    replacements.0[parameter] = Some(first);
                    found = true;
                }
            }
        }
        // Inner loops settle outer ones as well as the other way round.
        blocks.reverse();
    }
    replacements.apply(function);
}

/// Sends edges past blocks that only jump. Headers stay, so that loops stay apart.
fn skip_empty_blocks(function: &mut Function) {
    let (cfg, uses) = (Cfg::new(function), use_counts(function));
    let mut is_skipped: SecondaryMap<Block, bool> = SecondaryMap::new();
    for (block, data) in function.blocks.iter().filter(|(_, data)| data.instructions.is_empty()) {
        let own_uses = data.uses().filter(|used| data.parameters.contains(used)).count();
        let all_uses: u32 = data.parameters.iter().map(|&parameter| uses[parameter]).sum();
        is_skipped[block] = matches!(data.exit, Exit::Jump(_))
            && own_uses == all_uses as usize
            && !cfg.is_loop_header(block);
    }
    for &block in cfg.order.iter().rev() {
        for index in 0..function.blocks[block].exit.edges().len() {
            let edge = &function.blocks[block].exit.edges()[index];
            if is_skipped[edge.target] {
                let onward = through(&function.blocks[edge.target], edge);
                function.blocks[block].exit.edges_mut()[index] = onward;
            }
        }
        if let Exit::Branch(_, [then, otherwise]) = &function.blocks[block].exit
            && then == otherwise
        {
            function.blocks[block].exit = Exit::Jump(then.clone());
        }
    }
}

fn through(empty: &BlockData, edge: &Edge) -> Edge {
    let onward = &empty.exit.edges()[0];
    let passed = |&value: &Value| {
        let index = empty.parameters.iter().position(|&parameter| value == parameter.into());
        index.map_or(value, |index| edge.arguments[index])
    };
    Edge { target: onward.target, arguments: onward.arguments.iter().map(passed).collect() }
}

/// Appends a block to the one that alone jumps to it.
fn merge_blocks(function: &mut Function) {
    let order = function.reverse_postorder();
    let predecessors = predecessors(function, &order);
    let mut replacements = Replacements::default();
    for block in order {
        while let Exit::Jump(edge) = &function.blocks[block].exit
            && predecessors[edge.target].len() == 1
        {
            let edge = edge.clone();
            let next = std::mem::take(&mut function.blocks[edge.target]);
            for (parameter, argument) in next.parameters.into_iter().zip(edge.arguments) {
                replacements.0[parameter] = Some(argument);
            }
            let data = &mut function.blocks[block];
            data.instructions.extend(next.instructions);
            (data.exit, data.exit_site) = (next.exit, next.exit_site);
        }
    }
    replacements.apply(function);
}

/// Afterwards, a variable's number is greater than that of any whose definition dominates its own.
fn renumber(function: &mut Function) {
    drop_unreachable(function);
    let mut variables = PrimaryMap::with_capacity(function.variables.len());
    let mut new_names = SecondaryMap::with_default(Variable::from_u32(0));
    new_names.resize(function.variables.len());
    for variable in function.blocks.values_mut().flat_map(BlockData::definitions_mut) {
        new_names[*variable] = variables.push(function.variables[*variable]);
        *variable = new_names[*variable];
    }
    function.blocks.values_mut().for_each(|block| block.substitute(|old| new_names[old].into()));
    function.variables = variables;
}

#[derive(Default)]
struct Replacements(SecondaryMap<Variable, Option<Value>>);

impl Replacements {
    fn get(&mut self, value: Value) -> Value {
        let mut last = value;
        while let Some(next) = last.variable().and_then(|variable| self.0[variable]) {
            last = next;
        }
        if let Some(variable) = value.variable().filter(|_| last != value) {
            self.0[variable] = Some(last);
        }
        last
    }

    fn apply(mut self, function: &mut Function) {
        if !self.0.is_empty() {
            function.blocks.values_mut().for_each(|block| block.substitute(|v| self.get(v.into())));
        }
    }
}
