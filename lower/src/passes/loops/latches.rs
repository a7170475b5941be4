//! Where a trip can skip most of a loop's body, gives that short way its own copy of the test at the
//! bottom, so that it takes one jump and not two.

use crate::analysis::cfg::{Cfg, EdgeId};
use crate::analysis::loops::{Loop, loops};
use crate::ir::{Block, Exit, Function};
use crate::passes::duplicate::{close_regions, copy_within};

const MOST_INSTRUCTIONS: usize = 3;
const MOST_LOOPS: usize = 64;

pub fn run(function: &mut Function) -> bool {
    let cfg = Cfg::new(function);
    let mut chosen: Vec<([Block; 1], EdgeId)> = loops(&cfg)
        .iter()
        .filter_map(|found| short_way(function, &cfg, found))
        .take(MOST_LOOPS)
        .collect();
    chosen.sort_unstable_by_key(|&(latch, _)| std::cmp::Reverse(latch));
    chosen.dedup_by_key(|&mut (latch, _)| latch);
    if !chosen.is_empty() {
        close_regions(function, &cfg, chosen.iter().map(|(latch, _)| &latch[..]));
    }
    for (latch, edge) in &chosen {
        edge.get_mut(function).target = copy_within(function, latch)[0];
    }
    !chosen.is_empty()
}

fn short_way(function: &Function, cfg: &Cfg, found: &Loop) -> Option<([Block; 1], EdgeId)> {
    let [EdgeId { from: latch, .. }] = found.back_edges[..] else { return None };
    let is_tiny = |block: Block| {
        let instructions = &function.blocks[block].instructions;
        instructions.len() <= MOST_INSTRUCTIONS && instructions.iter().all(|i| i.op.is_arithmetic())
    };
    let is_short = |edge: &&EdgeId| {
        let is_arm = || {
            is_tiny(edge.from)
                && cfg.only_predecessor(edge.from).is_some_and(|e| e.from == found.header)
        };
        edge.from == found.header || is_arm()
    };
    let is_shared_test = matches!(function.blocks[latch].exit, Exit::Branch(..))
        && is_tiny(latch)
        && cfg.predecessors[latch].len() > 1
        && !cfg.is_loop_header(latch);
    cfg.predecessors[latch]
        .iter()
        .find(is_short)
        .filter(|_| is_shared_test)
        .map(|&edge| ([latch], edge))
}
