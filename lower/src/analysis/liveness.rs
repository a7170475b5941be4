//! The blocks at whose start a variable is still needed.

use super::cfg::Cfg;
use super::definitions::homes;
use crate::ir::{Block, Function, Variable};
use cranelift_entity::SecondaryMap;

/// For each block, the `tracked` variables that are defined elsewhere and are used in it or
/// after it, in order. The work is in step with the size of the answer.
pub fn live_at_start(
    function: &Function,
    cfg: &Cfg,
    tracked: impl Fn(Variable) -> bool,
    is_boundary: impl Fn(Variable, Block) -> bool,
) -> SecondaryMap<Block, Vec<Variable>> {
    let homes = homes(function);
    let uses_in = |block: Block| function.blocks[block].uses().map(move |used| (used, block));
    let mut uses: Vec<_> = cfg.order.iter().flat_map(|&block| uses_in(block)).collect();
    uses.retain(|&(variable, block)| homes[variable] != block && tracked(variable));
    uses.sort_unstable();

    let mut live: SecondaryMap<Block, Vec<Variable>> = SecondaryMap::new();
    let mut pending = Vec::new();
    for (variable, block) in uses {
        pending.push(block);
        while let Some(block) = pending.pop() {
            let is_done = block == homes[variable] || live[block].last() == Some(&variable);
            if !is_done && !is_boundary(variable, block) {
                live[block].push(variable);
                pending.extend(cfg.predecessors[block].iter().map(|edge| edge.from));
            }
        }
    }
    live
}
