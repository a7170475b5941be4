//! Acts on range analysis: settles checks and branches, cheapens divisions, bounds loops, and
//! gives cells the narrowest width that holds them.

use super::{survey, tidy};
use crate::analysis::cfg::Cfg;
use crate::analysis::definitions::Definitions;
use crate::analysis::interval::Interval;
use crate::analysis::program_ranges::ProgramRanges;
use crate::analysis::ranges::Ranges;
use crate::ir::*;

pub fn run(module: &mut Module) {
    let (graph, effects) = survey(module);
    let ranges = ProgramRanges::new(module, &graph);
    for (field, range) in module.fields.iter_mut().zip(&ranges.fields) {
        field.width = field.width.min(Width::holding(range.low, range.high));
    }
    for id in graph.callees_first() {
        let function = &mut module.functions[id];
        limit_trips(function, &ranges.functions[id]);
        if rewrite(function, &ranges.functions[id]) {
            tidy(function, &effects);
        }
    }
}

fn rewrite(function: &mut Function, ranges: &Ranges) -> bool {
    let mut changed = false;
    let types = &function.variables;
    let pin = |value: &mut Value, range: Interval| match (*value, range.single()) {
        (Value::Variable(variable), Some(number)) => {
            *value = Value::Constant(types[variable], number);
            true
        }
        _ => false,
    };
    for (block, data) in function.blocks.iter_mut().filter(|(block, _)| ranges.is_reached(*block)) {
        let mut read = ranges.reader(block);
        for instruction in &mut data.instructions {
            let Some(operands) = read(instruction.arguments.len()) else { break };
            for (value, &range) in instruction.arguments.iter_mut().zip(operands) {
                changed |= pin(value, range);
            }
            changed |= cheapen(instruction, operands);
        }
        let operands = read(data.exit.operands().len()).unwrap_or_default();
        for (value, &range) in data.exit.operands_mut().iter_mut().zip(operands) {
            changed |= pin(value, range);
        }
        for value in data.exit.edges_mut().iter_mut().flat_map(|edge| &mut edge.arguments) {
            let range = value.variable().map(|variable| ranges.parameters[variable]);
            changed |= pin(value, range.unwrap_or_default());
        }
    }
    changed
}

fn cheapen(instruction: &mut Instruction, operands: &[Interval]) -> bool {
    let &[left, right] = operands else { return false };
    let is_low_mask = |mask: i64| mask >= 0 && mask & mask.wrapping_add(1) == 0;
    let changes_nothing = match instruction.op {
        Op::Remainder(_) => left.low >= 0 && left.high < right.low,
        Op::Binary(Binary::And) => {
            right.single().is_some_and(|m| is_low_mask(m) && left.is_within(0, m))
        }
        _ => false,
    };
    let known = match left.join(right) {
        both if both.is_within(0, i32::MAX.into()) => Operands::Small,
        both if both.low >= 0 => Operands::NonNegative,
        _ => return false,
    };
    let op = match instruction.op {
        _ if changes_nothing => {
            // `a | a` folds to `a`.
            instruction.arguments[1] = instruction.arguments[0];
            Op::Binary(Binary::Or)
        }
        Op::Quotient(_) => Op::Quotient(known),
        Op::Remainder(_) => Op::Remainder(known),
        op => op,
    };
    std::mem::replace(&mut instruction.op, op) != op
}

/// A counter that every back edge moves the same way, without wrapping, bounds its loop.
fn limit_trips(function: &mut Function, ranges: &Ranges) {
    let (cfg, definitions) = (Cfg::new(function), Definitions::new(function));
    let limit = |header: Block| {
        let counters = function.blocks[header].parameters.iter().enumerate();
        let limits = counters.filter_map(|(index, &counter)| {
            let steps = cfg.back_edges(header).map(|edge| {
                let (root, step) = definitions.split_offset(edge.get(function).arguments[index]);
                Interval::only(if root == counter.into() { step } else { 0 })
            });
            trips(ranges.parameters[counter], steps.reduce(Interval::join)?)
        });
        Some((header, limits.chain(function.blocks[header].trip_limit).min()?))
    };
    let limits: Vec<(Block, u64)> = cfg.order.iter().copied().filter_map(limit).collect();
    limits.into_iter().for_each(|(header, limit)| function.blocks[header].trip_limit = Some(limit));
}

/// A step that wrapped would land at the far end of Int, so a range that avoids that end has none.
fn trips(range: Interval, steps: Interval) -> Option<u64> {
    let least_step = match steps {
        _ if range.is_empty() => return None,
        Interval { low, high } if low > 0 && range.low >= i64::MIN + high => low,
        Interval { low, high } if high < 0 && range.high <= i64::MAX + low => high,
        _ => return None,
    };
    (range.high.abs_diff(range.low) / least_step.unsigned_abs()).checked_add(1)
}
