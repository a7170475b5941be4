//! Decides before a loop a branch that goes the same way on every trip, and gives each answer a
//! copy of the loop.

use crate::analysis::cfg::Cfg;
use crate::analysis::definitions::Definitions;
use crate::analysis::effects::Effects;
use crate::analysis::loops::{Loop, loops};
use crate::ir::builder::{Appender, Emit};
use crate::ir::{Block, Exit, Function, Op, Value, Values};
use crate::passes::duplicate::{close_regions, copy_within, split_edge};
use crate::passes::tidy::tidy;
use rustc_hash::FxHashSet;

const LARGEST_LOOP: usize = 120;
const MOST_GROWTH: usize = 400;
const MOST_ROUNDS: usize = 3;

/// How to work a condition out.
type Condition = (Op, Values);

pub fn run(function: &mut Function, effects: &Effects) {
    let mut room = MOST_GROWTH;
    for _ in 0..MOST_ROUNDS {
        let (cfg, definitions) = (Cfg::new(function), Definitions::new(function));
        let mut taken = FxHashSet::default();
        let with_condition = |found: Loop| {
            let size = found.size(function);
            // A call outweighs a branch that is always guessed right.
            let pays = size <= room.min(LARGEST_LOOP)
                && found.entries.len() == 1
                && !taken.contains(&found.header)
                && !found.has_calls(function);
            let condition = pays.then(|| invariant_condition(function, &definitions, &found))??;
            room -= size;
            taken.extend(found.blocks.iter().copied());
            Some((found, condition))
        };
        let chosen: Vec<_> = loops(&cfg).into_iter().rev().filter_map(with_condition).collect();
        if chosen.is_empty() {
            break;
        }
        let tests: Vec<Block> = chosen
            .iter()
            .map(|(found, condition)| test_before(function, found, condition))
            .collect();
        close_regions(
            function,
            &Cfg::new(function),
            chosen.iter().map(|(found, _)| &found.blocks[..]),
        );
        for ((found, _), test) in chosen.iter().zip(tests) {
            let copy = copy_within(function, &found.blocks)[0];
            function.blocks[test].exit.edges_mut()[1].target = copy;
        }
        tidy(function, effects);
    }
}

fn invariant_condition(
    function: &Function,
    definitions: &Definitions,
    found: &Loop,
) -> Option<Condition> {
    let varying = found.definitions(function);
    found.blocks.iter().find_map(|&block| {
        let Exit::Branch(condition, _) = function.blocks[block].exit else { return None };
        let (op, operands) = match definitions.of(condition) {
            Some((op @ Op::Compare(_), operands)) => (op, operands.into()),
            _ => (Op::Select, Values::from(&[Value::TRUE, condition, condition][..])),
        };
        operands.iter().all(|operand| !varying.contains(operand)).then_some((op, operands))
    })
}

/// A block before the loop that branches on the condition, so far to the loop either way.
fn test_before(function: &mut Function, found: &Loop, (op, operands): &Condition) -> Block {
    let block = split_edge(function, found.entries[0]);
    let site = function.blocks[found.header].exit_site;
    let holds = Appender { function, block, site }.emit(*op, operands);
    let entry = function.blocks[block].exit.edges()[0].clone();
    function.blocks[block].exit = Exit::Branch(holds, [entry.clone(), entry]);
    block
}
