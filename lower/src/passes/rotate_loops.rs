//! Moves a loop's test from its top to its bottom, leaving a copy before the loop. A trip then
//! takes one jump, and a test that cannot change is decided by its copy.

use super::duplicate::{close_regions, copy_within};
use super::{clean, simplify};
use crate::analysis::cfg::Cfg;
use crate::analysis::effects::Effects;
use crate::analysis::loops::{Loop, loops};
use crate::ir::{Exit, Function};

const LARGEST_HEADER: usize = 8;
const MOST_LOOPS: usize = 64;

pub fn run(function: &mut Function, effects: &Effects) {
    for _ in 0..3 {
        clean::run(function, effects);
        let cfg = Cfg::new(function);
        let mut chosen = loops(&cfg);
        chosen.retain(|found| should_rotate(function, &cfg, found));
        chosen.truncate(MOST_LOOPS);
        if chosen.is_empty() {
            break;
        }
        close_regions(
            function,
            &cfg,
            chosen.iter().map(|found| std::slice::from_ref(&found.header)),
        );
        for found in &chosen {
            function.blocks[found.header].trip_limit = None;
            let copy = copy_within(function, &[found.header])[0];
            found.entries.iter().for_each(|edge| edge.get_mut(function).target = copy);
        }
        clean::run(function, effects);
        simplify::run(function, effects);
    }
}

fn should_rotate(function: &Function, cfg: &Cfg, found: &Loop) -> bool {
    let header = &function.blocks[found.header];
    let inside =
        |exit: &Exit| exit.edges().iter().filter(|e| found.blocks.contains(&e.target)).count();
    let is_test = |exit: &Exit| matches!(exit, Exit::Branch(..)) && inside(exit) == 1;
    // A next block that heads a loop of its own would merge the two loops.
    let mut next = header.exit.edges().iter().filter(|edge| found.blocks.contains(&edge.target));
    is_test(&header.exit)
        && header.size() <= LARGEST_HEADER
        && next.all(|edge| !cfg.is_loop_header(edge.target))
        && !found.back_edges.iter().all(|edge| is_test(&function.blocks[edge.from].exit))
}
