//! Where a trip of a loop reads a cell that the trip before it set, keeps that cell in a variable.
//! A table filled from its own neighbours then never waits for a store.

use crate::analysis::cfg::Cfg;
use crate::analysis::definitions::Definitions;
use crate::analysis::loops::{Loop, leaves};
use crate::ir::builder::{Appender, Emit};
use crate::ir::{Binary, Function, Grid, Instruction, Op, Value, Values, Variable};
use crate::passes::duplicate::preheader;
use rustc_hash::FxHashSet;
use std::collections::BTreeMap;

const DEEPEST_SUM: u32 = 6;

/// Values and their factors. A constant is a multiple of 1.
#[derive(Default, PartialEq)]
struct Sum(BTreeMap<Value, i64>);

struct Carried {
    field: u32,
    result: Variable,
    board: Value,
    /// Of the loop's parameters and of values from outside it.
    index: Sum,
    /// What each back edge has stored there.
    stored: Values,
}

pub fn run(function: &mut Function, grid: Grid) -> bool {
    let definitions = Definitions::new(function);
    let with_cell = |found: Loop| Some((find(function, &definitions, &found)?, found));
    let chosen: Vec<(Carried, Loop)> =
        leaves(&Cfg::new(function)).into_iter().filter_map(with_cell).collect();
    chosen.iter().for_each(|(carried, found)| carry(function, found, carried, grid));
    !chosen.is_empty()
}

fn find(function: &Function, definitions: &Definitions, found: &Loop) -> Option<Carried> {
    let (state, varying) = (function.parameter_values(found.header), found.definitions(function));
    let carried = |read: &Instruction| {
        let (Op::Cell(field), &[board, index]) = (read.op, &read.arguments[..]) else {
            return None;
        };
        let position = |value: Value| state.iter().position(|&own| own == value);
        let index = Sum::of([(index, 1)], definitions, &varying);
        let stored = found.back_edges.iter().map(|edge| {
            let sent = &edge.get(function).arguments;
            let next = index
                .0
                .iter()
                .map(|(&term, &factor)| (position(term).map_or(term, |at| sent[at]), factor));
            let (Op::SetCell(_), set) = definitions.of(sent[position(board)?])? else {
                return None;
            };
            (Sum::of(next, definitions, &varying) == Sum::of([(set[1], 1)], definitions, &varying))
                .then(|| set[2 + field as usize])
        });
        let stored = stored.collect::<Option<_>>()?;
        let is_known_before =
            index.0.keys().all(|term| state.contains(term) || !varying.contains(term));
        is_known_before.then_some(Carried { field, result: read.results[0], board, index, stored })
    };
    found.instructions(function).find_map(carried)
}

impl Sum {
    /// Takes apart whatever the loop adds up or multiplies by a constant.
    fn of(
        terms: impl IntoIterator<Item = (Value, i64)>,
        definitions: &Definitions,
        varying: &FxHashSet<Value>,
    ) -> Self {
        let mut pending: Vec<_> =
            terms.into_iter().map(|(term, factor)| (term, factor, DEEPEST_SUM)).collect();
        let mut sum = Self::default();
        while let Some((term, factor, depth)) = pending.pop() {
            match definitions.of(term).filter(|_| depth > 0 && varying.contains(&term)) {
                Some((Op::Binary(Binary::Add), parts)) => {
                    pending.extend(parts.iter().map(|&part| (part, factor, depth - 1)))
                }
                Some((Op::Binary(Binary::Multiply), &[part, Value::Constant(_, by)])) => {
                    pending.push((part, factor.wrapping_mul(by), depth - 1));
                }
                _ => {
                    let (term, by) =
                        term.constant().map_or((term, 1), |number| (Value::int(1), number));
                    let total = sum.0.entry(term).or_default();
                    *total = total.wrapping_add(factor.wrapping_mul(by));
                }
            }
        }
        sum.0.retain(|_, factor| *factor != 0);
        sum
    }
}

fn carry(function: &mut Function, found: &Loop, carried: &Carried, grid: Grid) {
    let Some(block) = preheader(function, found) else { return };
    let (state, start) = (
        function.parameter_values(found.header),
        function.blocks[block].exit.edges()[0].arguments.clone(),
    );
    let at_start =
        |value: Value| state.iter().position(|&own| own == value).map_or(value, |at| start[at]);
    let ty = function.variables[carried.result];
    let mut code = Appender { site: function.blocks[block].exit_site, function, block };
    let terms: Values = carried
        .index
        .0
        .iter()
        .map(|(&term, &factor)| code.with_int(Binary::Multiply, at_start(term), factor))
        .collect();
    let index = code.combine(Binary::Add, &terms, Value::int(0));
    // Off the board, the first trip would stop or turn aside before it used the cell.
    let index = code.with_int(Binary::LeastUnsigned, index, grid.cell_count() - 1);
    let first = code.typed(Op::Cell(carried.field), &[at_start(carried.board), index], ty);
    function.blocks[block].exit.edges_mut()[0].arguments.push(first);
    for (edge, &stored) in found.back_edges.iter().zip(&carried.stored) {
        edge.get_mut(function).arguments.push(stored);
    }
    for &block in &found.blocks {
        function.blocks[block]
            .instructions
            .retain(|read| read.results.first() != Some(&carried.result));
    }
    function.blocks[found.header].parameters.push(carried.result);
}
