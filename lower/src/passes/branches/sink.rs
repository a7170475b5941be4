//! Moves arithmetic and reads of cells into the one arm of a branch that needs it.

use crate::analysis::cfg::Cfg;
use crate::ir::{Block, Function, Instruction, Op, Variable};
use cranelift_entity::SecondaryMap;
use smallvec::SmallVec;

/// Bound the work for each instruction.
const MOST_STEPS: usize = 16;
const MOST_USING_BLOCKS: usize = 8;

pub fn run(function: &mut Function) {
    let cfg = Cfg::new(function);
    let mut users: SecondaryMap<Variable, SmallVec<[Block; 2]>> = SecondaryMap::new();
    let mut arrivals: SecondaryMap<Block, Vec<Instruction>> = SecondaryMap::new();
    let note = |users: &mut SmallVec<[Block; 2]>, block: Block| {
        if users.len() <= MOST_USING_BLOCKS && !users.contains(&block) {
            users.push(block);
        }
    };
    for &block in cfg.order.iter().rev() {
        let used = function.blocks[block].exit.values().filter_map(|value| value.variable());
        used.for_each(|variable| note(&mut users[variable], block));
        let (mut kept, mut call_follows, mut writes_follow) = (Vec::new(), false, false);
        for instruction in
            std::mem::take(&mut function.blocks[block].instructions).into_iter().rev()
        {
            let used: SmallVec<[Variable; 3]> =
                instruction.arguments.iter().filter_map(|v| v.variable()).collect();
            call_follows |= matches!(instruction.op, Op::Call(_));
            // Past a call, it would keep two values alive in place of one.
            let is_pure = instruction.op.is_arithmetic() || instruction.op == Op::Lookup;
            let can_move = is_pure && !(call_follows && used.len() > 1);
            writes_follow |= !instruction.op.only_reads();
            let home = match &instruction.results[..] {
                [result] if can_move => {
                    lowest_arm(function, &cfg, block, &users[*result], |_| true)
                }
                // Past a `place`, a read would keep the old board alive.
                [result] if matches!(instruction.op, Op::Cell(_)) && !writes_follow => {
                    let can_pass = |arm: Block| {
                        arm == block
                            || function.blocks[arm].instructions.iter().all(|i| i.op.only_reads())
                    };
                    lowest_arm(function, &cfg, block, &users[*result], can_pass)
                }
                _ => block,
            };
            used.into_iter().for_each(|variable| note(&mut users[variable], home));
            if home == block { kept.push(instruction) } else { arrivals[home].push(instruction) }
        }
        kept.reverse();
        function.blocks[block].instructions = kept;
    }
    for (block, arrived) in arrivals.iter_mut() {
        function.blocks[block].instructions.splice(..0, arrived.drain(..).rev());
    }
}

fn lowest_arm(
    function: &Function,
    cfg: &Cfg,
    start: Block,
    users: &[Block],
    can_pass: impl Fn(Block) -> bool,
) -> Block {
    let step = |&block: &Block| {
        let mut arms = function.blocks[block].exit.edges().iter().map(|edge| edge.target);
        let serves_all = |&arm: &Block| {
            cfg.only_predecessor(arm).is_some()
                && users.iter().all(|&user| cfg.dominates(arm, user))
        };
        arms.find(serves_all).filter(|_| users.len() <= MOST_USING_BLOCKS && can_pass(block))
    };
    std::iter::successors(Some(start), step).take(MOST_STEPS).last().unwrap_or(start)
}
