//! Gives trips at the ends of a loop their own code, so that range analysis can settle tests in
//! the rest.

use crate::analysis::cfg::{Cfg, EdgeId};
use crate::analysis::definitions::Definitions;
use crate::analysis::interval::Interval;
use crate::analysis::loops::{Loop, leaves};
use crate::ir::builder::{Appender, Emit};
use crate::ir::{Binary, Block, Comparison, Edge, Exit, Function, Instruction, Op, Value};
use crate::passes::duplicate::{close_regions, copy_trip};

const LARGEST_RAY: usize = 28;
const LARGEST_SWEEP: usize = 200;
/// With fewer trips, the ends are too much of a sweep.
const LEAST_SWEEP_TRIPS: i64 = 10;
const MOST_GROWTH: usize = 600;

/// After one trip, a check is settled if its number stays as it is or moves away from the edge.
pub fn first_trips(function: &mut Function) -> bool {
    let has_check =
        |found: &Loop| found.instructions(function).any(|i| matches!(i.op, Op::Check(_)));
    let chosen = choose(function, LARGEST_RAY, |found| has_check(found).then_some(()));
    for (found, ()) in close(function, &chosen) {
        copy_trip(function, found, &found.entries);
    }
    !chosen.is_empty()
}

/// A sweep that looks at each cell's neighbours meets an edge only in its first and last trip.
pub fn both_ends(function: &mut Function) -> bool {
    let (cfg, definitions) = (Cfg::new(function), Definitions::new(function));
    let chosen =
        choose(function, LARGEST_SWEEP, |found| last_of_sweep(function, &cfg, &definitions, found));
    for (found, (counter, last)) in close(function, &chosen) {
        let after_first = copy_trip(function, found, &found.entries);
        let header = function.add_block(function.parameter_types(found.header));
        let mut state = function.parameter_values(header);
        let site = function.blocks[found.header].exit_site;
        let is_inner = Appender { function, block: header, site }.compare(
            Comparison::Less,
            state[*counter],
            Value::int(*last),
        );
        let inner = Edge::new(found.header, &state);
        state[*counter] = Value::int(*last);
        function.blocks[header].exit =
            Exit::Branch(is_inner, [inner, Edge::new(found.header, &state)]);
        let after_inner = copy_trip(function, found, &[EdgeId { from: header, index: 0 }]);
        copy_trip(function, found, &[EdgeId { from: header, index: 1 }]);
        after_first
            .iter()
            .chain(&after_inner)
            .for_each(|edge| edge.get_mut(function).target = header);
    }
    !chosen.is_empty()
}

/// Innermost loops without calls, the later ones first.
fn choose<T>(
    function: &Function,
    largest: usize,
    plan: impl Fn(&Loop) -> Option<T>,
) -> Vec<(Loop, T)> {
    let mut room = MOST_GROWTH;
    let with_plan = |found: Loop| {
        let size = found.size(function);
        let plan =
            (size <= largest.min(room) && !found.has_calls(function)).then(|| plan(&found))??;
        room -= size;
        Some((found, plan))
    };
    leaves(&Cfg::new(function)).into_iter().filter_map(with_plan).collect()
}

fn close<'a, T>(function: &mut Function, chosen: &'a [(Loop, T)]) -> &'a [(Loop, T)] {
    if !chosen.is_empty() {
        close_regions(
            function,
            &Cfg::new(function),
            chosen.iter().map(|(found, _)| &found.blocks[..]),
        );
    }
    chosen
}

/// The index of a counter that rises by one from a constant, and its value in the last trip.
fn last_of_sweep(
    function: &Function,
    cfg: &Cfg,
    definitions: &Definitions,
    found: &Loop,
) -> Option<(usize, i64)> {
    let [entry] = found.entries[..] else { return None };
    found.counters(function, definitions).filter(|&(_, step)| step == 1).find_map(|(index, _)| {
        let counter = Value::from(function.blocks[found.header].parameters[index]);
        let first = entry.get(function).arguments[index].constant()?;
        let end = |&block: &Block| {
            let Exit::Branch(condition, edges) = &function.blocks[block].exit else { return None };
            let (Op::Compare(_), &[left, Value::Constant(_, end)]) = definitions.of(*condition)?
            else {
                return None;
            };
            let leaves = edges.iter().any(|edge| !found.blocks.contains(&edge.target));
            (left == counter && leaves && cfg.dominates(block, found.back_edges[0].from))
                .then_some(end)
        };
        let last = found.blocks.iter().find_map(end)?.checked_sub(1)?;
        let is_settled_within = |instruction: &Instruction| {
            let &[left, Value::Constant(_, right)] = &instruction.arguments[..] else {
                return false;
            };
            let (root, offset) = definitions.split_offset(left);
            let is_settled = |margin: i64| {
                let left = Interval::new(first + margin, last - margin)
                    .binary(Binary::Add, Interval::only(offset));
                match instruction.op {
                    Op::Compare(comparison) => {
                        left.compare(comparison, Interval::only(right)).single().is_some()
                    }
                    Op::Remainder(_) => left.quotient(Interval::only(right)).single().is_some(),
                    _ => false,
                }
            };
            root == counter && is_settled(1) && !is_settled(0)
        };
        let is_long = last.checked_sub(first).is_some_and(|span| span >= LEAST_SWEEP_TRIPS);
        (is_long && found.instructions(function).any(is_settled_within)).then_some((index, last))
    })
}
