//! Where a loop is sure to `place` on the board that it carries, makes the board's reference the
//! only one before the loop, so that no trip has to ask.

use crate::analysis::cfg::Cfg;
use crate::analysis::loops::{Loop, loops};
use crate::ir::builder::{Appender, Emit};
use crate::ir::{Block, Function, Op, Reuse};
use crate::passes::duplicate::preheader;

pub fn run(function: &mut Function) -> bool {
    let cfg = Cfg::new(function);
    let with_boards = |found: Loop| (always_set(function, &cfg, &found), found);
    let chosen: Vec<(Vec<usize>, Loop)> = loops(&cfg).into_iter().map(with_boards).collect();
    for (boards, found) in &chosen {
        for &index in boards {
            let Some(block) = preheader(function, found) else { continue };
            let board = function.blocks[block].exit.edges()[0].arguments[index];
            let site = function.blocks[block].exit_site;
            let unshared = Appender { function, block, site }.emit(Op::Unshare, &[board]);
            function.blocks[block].exit.edges_mut()[0].arguments[index] = unshared;
        }
    }
    chosen.iter().any(|(boards, _)| !boards.is_empty())
}

/// The indices of the header's parameters that are set before the loop can be left.
fn always_set(function: &Function, cfg: &Cfg, found: &Loop) -> Vec<usize> {
    let ends_trip = |&&block: &&Block| {
        let mut edges = function.blocks[block].exit.edges().iter();
        edges.any(|edge| edge.target == found.header || !found.blocks.contains(&edge.target))
    };
    let ends: Vec<Block> = found.blocks.iter().filter(ends_trip).copied().collect();
    let certain =
        found.blocks.iter().filter(|&&block| ends.iter().all(|&end| cfg.dominates(block, end)));
    let sets = certain.flat_map(|&block| &function.blocks[block].instructions);
    let state = function.parameter_values(found.header);
    let sets = sets.filter(|instruction| instruction.op == Op::SetCell(Reuse::IfUnique));
    sets.filter_map(|set| state.iter().position(|&board| board == set.arguments[0])).collect()
}
