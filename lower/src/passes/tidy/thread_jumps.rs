//! Where an edge brings a constant that decides the next branch, gives that edge its own copy of
//! the branch, which then folds. An inlined `Bool` function's answers go straight to their arms.

use crate::analysis::cfg::{Cfg, EdgeId};
use crate::ir::{Block, BlockData, Exit, Function, Value};
use crate::passes::duplicate::{close_regions, copy_within};

const MOST_INSTRUCTIONS: usize = 4;
/// Each thread may add parameters all through the function, so one round makes only so many.
const MOST_BLOCKS: usize = 64;

pub fn run(function: &mut Function) -> bool {
    let is_candidate = |data: &BlockData| {
        matches!(data.exit, Exit::Branch(..))
            && !data.parameters.is_empty()
            && data.instructions.len() <= MOST_INSTRUCTIONS
            && data.instructions.iter().all(|instruction| instruction.op.is_arithmetic())
    };
    if !function.blocks.values().skip(1).any(is_candidate) {
        return false;
    }
    let cfg = Cfg::new(function);
    let mut threads: Vec<([Block; 1], Vec<EdgeId>)> = Vec::new();
    for &block in &cfg.order {
        let (data, edges) = (&function.blocks[block], &cfg.predecessors[block]);
        if edges.len() > 1 && is_candidate(data) && !cfg.is_loop_header(block) {
            let decides = |edge: &EdgeId| is_decided(data, &edge.get(function).arguments);
            let deciding: Vec<EdgeId> = edges.iter().copied().filter(decides).collect();
            threads.extend((!deciding.is_empty()).then_some(([block], deciding)));
        }
    }
    threads.truncate(MOST_BLOCKS);
    if threads.is_empty() {
        return false;
    }
    close_regions(function, &cfg, threads.iter().map(|(block, _)| &block[..]));
    for (block, edges) in threads.iter().rev() {
        for edge in edges {
            edge.get_mut(function).target = copy_within(function, block)[0];
        }
    }
    true
}

/// Whether the block's condition is made of constants, given these arguments.
fn is_decided(block: &BlockData, arguments: &[Value]) -> bool {
    let given =
        block.parameters.iter().zip(arguments).filter(|(_, value)| value.constant().is_some());
    let mut constants: Vec<Value> = given.map(|(&parameter, _)| parameter.into()).collect();
    for instruction in &block.instructions {
        if instruction.arguments.iter().all(|v| v.constant().is_some() || constants.contains(v)) {
            constants.extend(instruction.result_values());
        }
    }
    constants.contains(&block.exit.operands()[0])
}
