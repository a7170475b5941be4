//! Acts on range analysis: settles checks and branches, cheapens divisions, bounds loops, and
//! gives cells the narrowest width that holds them.

pub mod divisions;
mod trip_limits;

use crate::analysis::survey;
use crate::passes::tidy::tidy;

use crate::analysis::call_graph::CallGraph;
use crate::analysis::definitions::{Offsets, offsets};
use crate::analysis::interval::Interval;
use crate::analysis::program_ranges::ProgramRanges;
use crate::analysis::ranges::Ranges;
use crate::ir::builder::{Appender, Emit};
use crate::ir::*;
use rustc_hash::{FxHashMap, FxHashSet};

/// Also narrows the cells, which takes several walks over the program.
pub fn run_with_cells(module: &mut Module) {
    apply(module, ProgramRanges::new);
}

pub fn run(module: &mut Module) {
    apply(module, ProgramRanges::with_known_cells);
}

fn apply(module: &mut Module, analyse: fn(&Module, &CallGraph) -> ProgramRanges) {
    let (graph, effects) = survey(module);
    let ranges = analyse(module, &graph);
    for (field, range) in module.fields.iter_mut().zip(&ranges.fields) {
        (field.least, field.greatest) = (range.low, range.high);
    }
    for id in graph.callees_first() {
        let function = &mut module.functions[id];
        trip_limits::run(function, &ranges.functions[id]);
        if rewrite(function, &ranges.functions[id]) {
            tidy(function, &effects);
        }
    }
}

fn rewrite(function: &mut Function, ranges: &Ranges) -> bool {
    let mut changed = false;
    let mut offsets = offsets(function);
    // Comparing a counter's old value would keep it alive beside the new.
    let edges = function.blocks.values().flat_map(|block| block.exit.edges());
    for sent in edges.flat_map(|edge| &edge.arguments).filter_map(|value| value.variable()) {
        offsets.remove(&sent);
    }
    let mut bit_tests = FxHashSet::default();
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
            changed |= compare_without_offset(instruction, operands, &offsets);
            if is_test_of_bit(instruction, operands) {
                bit_tests.insert(instruction.results[0]);
            }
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
    changed | count_bits_directly(function, &bit_tests)
}

/// `x + a < b` is `x < b - a` where the sum does not wrap.
fn compare_without_offset(
    instruction: &mut Instruction,
    operands: &[Interval],
    offsets: &Offsets,
) -> bool {
    if let Op::Compare(Comparison::Less | Comparison::NotLess) = instruction.op
        && let [Value::Variable(sum), Value::Constant(_, bound)] = instruction.arguments[..]
        && let Some(&(root, offset)) = offsets.get(&sum)
        && let [Some(_), Some(_), Some(bound)] =
            [operands[0].low, operands[0].high, bound].map(|n| n.checked_sub(offset))
    {
        instruction.arguments = [root, Value::int(bound)][..].into();
        return true;
    }
    false
}

/// Whether it compares something that is 0 or 1 with 0 or 1.
fn is_test_of_bit(instruction: &Instruction, operands: &[Interval]) -> bool {
    matches!(instruction.op, Op::Compare(Comparison::Equal | Comparison::NotEqual))
        && operands.iter().all(|range| range.is_within(0, 1))
        && instruction.arguments[1].constant().is_some()
}

/// `if cell == Alive then 1 else 0` is the cell itself, when cells are 0 or 1.
fn count_bits_directly(function: &mut Function, bit_tests: &FxHashSet<Variable>) -> bool {
    let tests = function.instructions().filter(|i| i.results.iter().any(|r| bit_tests.contains(r)));
    let tests: FxHashMap<Value, Instruction> =
        tests.map(|test| (test.results[0].into(), test.clone())).collect();
    let mut changed = false;
    for block in function.blocks.keys().filter(|_| !tests.is_empty()) {
        for mut instruction in std::mem::take(&mut function.blocks[block].instructions) {
            if instruction.op == Op::Number
                && let Some(test) = tests.get(&instruction.arguments[0])
            {
                let bit =
                    Appender { function, block, site: instruction.site }.number(test.arguments[0]);
                let is_equal = test.op == Op::Compare(Comparison::Equal);
                let is_inverse = is_equal == (test.arguments[1].constant() == Some(0));
                instruction.op = Op::Binary(Binary::Xor);
                instruction.arguments = [bit, Value::int(is_inverse.into())][..].into();
                changed = true;
            }
            function.blocks[block].instructions.push(instruction);
        }
    }
    changed
}

fn cheapen(instruction: &mut Instruction, operands: &[Interval]) -> bool {
    let &[left, right] = operands else { return false };
    if instruction.op == Op::Compare(Comparison::Below) && right.low >= 0 {
        // A bounds check with one side settled is a plain comparison, which needs no `x - 1`.
        if left.high < right.low {
            (instruction.op, instruction.arguments[1]) =
                (Op::Compare(Comparison::NotLess), Value::int(0));
        } else if left.low >= 0 {
            instruction.op = Op::Compare(Comparison::Less);
        }
        return instruction.op != Op::Compare(Comparison::Below);
    }
    if let (Op::Remainder(_), Some(divisor)) = (instruction.op, right.single())
        && let Some(whole) =
            left.quotient(right).single().and_then(|quotient| quotient.checked_mul(divisor))
    {
        (instruction.op, instruction.arguments[1]) =
            (Op::Binary(Binary::Subtract), Value::int(whole));
        return true;
    }
    let is_low_mask = |mask: i64| mask >= 0 && mask & mask.wrapping_add(1) == 0;
    let changes_nothing = match instruction.op {
        Op::Remainder(_) => left.low >= 0 && left.high < right.low,
        Op::Binary(Binary::LeastUnsigned) => left.low >= 0 && left.high <= right.low,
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
            instruction.become_copy_of(instruction.arguments[0]);
            return true;
        }
        Op::Quotient(_) => Op::Quotient(known),
        Op::Remainder(_) => Op::Remainder(known),
        op => op,
    };
    std::mem::replace(&mut instruction.op, op) != op
}
