//! Moves the sum in `total + (if c then n else 0)` into the arms, so that the second has nothing to do.

use crate::analysis::cfg::Cfg;
use crate::analysis::definitions::{homes, use_counts};
use crate::ir::builder::{Appender, Emit};
use crate::ir::{Binary, Block, Function, Op, Value};
use crate::passes::duplicate::split_edge;

/// An arm may end in such a join itself.
const MOST_LEVELS: usize = 3;

pub fn run(function: &mut Function) -> bool {
    (0..MOST_LEVELS).take_while(|_| round(function)).count() > 0
}

fn round(function: &mut Function) -> bool {
    let (cfg, homes, uses) = (Cfg::new(function), homes(function), use_counts(function));
    // The join, the sum's index in it, the parameter's index, and what is added to that.
    let sum_at = |&join: &Block| {
        let data = &function.blocks[join];
        let sums =
            data.instructions.iter().enumerate().filter(|(_, i)| i.op == Op::Binary(Binary::Add));
        let mut operands = sums.flat_map(|(at, i)| {
            [(at, i.arguments[0], i.arguments[1]), (at, i.arguments[1], i.arguments[0])]
        });
        operands.find_map(|(at, own, total)| {
            let index = data
                .parameters
                .iter()
                .position(|&parameter| own == parameter.into() && uses[parameter] == 1)?;
            let adds_nothing = cfg.predecessors[join]
                .iter()
                .any(|edge| edge.get(function).arguments[index] == Value::int(0));
            (adds_nothing && homes[total.variable()?] != join && !cfg.is_loop_header(join))
                .then_some((join, at, index, total))
        })
    };
    let sums: Vec<_> = cfg.order.iter().filter_map(sum_at).collect();
    for &(join, at, index, total) in &sums {
        let sum = function.blocks[join].instructions.remove(at);
        function.blocks[join].parameters[index] = sum.results[0];
        for &edge in &cfg.predecessors[join] {
            let own = edge.get(function).arguments[index];
            if own == Value::int(0) {
                edge.get_mut(function).arguments[index] = total;
                continue;
            }
            let block = if function.blocks[edge.from].exit.edges().len() == 1 {
                edge.from
            } else {
                split_edge(function, edge)
            };
            let added =
                Appender { function, block, site: sum.site }.binary(Binary::Add, total, own);
            function.blocks[block].exit.edges_mut()[0].arguments[index] = added;
        }
    }
    !sums.is_empty()
}
