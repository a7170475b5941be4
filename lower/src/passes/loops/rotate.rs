//! Moves a loop's test from its top to its bottom, leaving a copy before the loop. A trip then
//! takes one jump, and a test that cannot change is decided by its copy.

use crate::analysis::cfg::{Cfg, EdgeId};
use crate::analysis::effects::Effects;
use crate::analysis::loops::{Loop, loops};
use crate::ir::{Block, Exit, Function, Op};
use crate::passes::duplicate::{close_regions, copy_within};
use crate::passes::tidy::{clean, simplify};

const LARGEST_HEADER: usize = 8;
const MOST_LOOPS: usize = 64;

pub fn run(function: &mut Function, effects: &Effects) {
    for _ in 0..4 {
        let cfg = Cfg::new(function);
        let with_test = |found: Loop| Some((test_to_move(function, &found)?, found));
        let chosen: Vec<(EdgeId, Loop)> =
            loops(&cfg).into_iter().filter_map(with_test).take(MOST_LOOPS).collect();
        if chosen.is_empty() {
            break;
        }
        close_regions(
            function,
            &cfg,
            chosen.iter().map(|(_, found)| std::slice::from_ref(&found.header)),
        );
        for (onward, found) in &chosen {
            // The loop gets a new header of its own, or it could merge with a loop inside it.
            let next = function.add_block(function.parameter_types(onward.get(function).target));
            let target = std::mem::replace(&mut onward.get_mut(function).target, next);
            function.blocks[next].exit = Exit::jump(target, &function.parameter_values(next));
            function.blocks[found.header].trip_limit = None;
            let copy = copy_within(function, &[found.header])[0];
            found.entries.iter().for_each(|edge| edge.get_mut(function).target = copy);
        }
        clean::run(function, effects);
        simplify::run(function, effects);
        clean::run(function, effects);
    }
}

/// The edge from the header into the loop, if the header is a test that belongs at the bottom.
fn test_to_move(function: &Function, found: &Loop) -> Option<EdgeId> {
    let onward = |from: Block| match &function.blocks[from].exit {
        Exit::Branch(_, edges) => {
            match edges.each_ref().map(|edge| found.blocks.contains(&edge.target)) {
                [true, false] => Some(EdgeId { from, index: 0 }),
                [false, true] => Some(EdgeId { from, index: 1 }),
                _ => None,
            }
        }
        _ => None,
    };
    let header = &function.blocks[found.header];
    let ends_in_test = found.back_edges.iter().all(|edge| onward(edge.from).is_some());
    let only_tests = header.instructions.iter().all(|i| matches!(i.op, Op::Compare(_)));
    let pays =
        header.size() <= LARGEST_HEADER && found.blocks.len() > 1 && (!ends_in_test || only_tests);
    onward(found.header).filter(|_| pays)
}
