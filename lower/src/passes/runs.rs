//! Expands the longest run of a board: into a test for one length where it is only compared with
//! constants, and into a call of a loop elsewhere.

use super::{survey, tidy};
use crate::analysis::definitions::use_counts;
use crate::grid::Grid;
use crate::ir::builder::{Appender, Emit};
use crate::ir::*;
use rustc_hash::FxHashMap;

/// Limits of a block's row masks: each number takes room, and a row has to fit a vector's lane.
const MOST_MASKED_NUMBERS: i64 = 8;
const LONGEST_MASKED_SIDE: i64 = 64;

pub fn expand_comparisons(module: &mut Module) {
    let (graph, effects) = survey(module);
    let grid = module.grid;
    let numbers = match module.fields[..] {
        [Field { least: 0.., greatest: greatest @ ..MOST_MASKED_NUMBERS, .. }]
            if grid.width.max(grid.height) <= LONGEST_MASKED_SIDE =>
        {
            greatest + 1
        }
        _ => 0,
    };
    for id in graph.callees_first() {
        let mut function = std::mem::take(&mut module.functions[id]);
        let runs = only_compared(&function, |op| match op {
            Op::LongestRun(lines) => Some((lines, i64::MAX)),
            Op::Call(callee) if numbers > 0 => match module.functions[callee].role {
                Role::LongestRun(lines) => Some((lines, Module::LONGEST_MASKED_RUN)),
                _ => None,
            },
            _ => None,
        });
        if !runs.is_empty() {
            if runs.values().any(|(_, operands)| function.type_of(operands[0]) == Ty::Board) {
                module.row_masks = numbers as u32;
            }
            expand(&mut function, &runs, grid, numbers);
            tidy(&mut function, &effects);
        }
        module.functions[id] = function;
    }
}

/// The lines and operands of each run whose length is only compared with constants.
type Runs = FxHashMap<Variable, (Lines, Values)>;

/// `measures` gives the lines that an operation measures, and the constants that it stays below.
fn only_compared(function: &Function, measures: impl Fn(Op) -> Option<(Lines, i64)>) -> Runs {
    let mut other_uses = use_counts(function);
    let mut longest: FxHashMap<Variable, i64> = FxHashMap::default();
    for (length, _, constant) in function.instructions().filter_map(comparison_of) {
        other_uses[length] -= 1;
        longest
            .entry(length)
            .and_modify(|longest| *longest = constant.max(*longest))
            .or_insert(constant);
    }
    let run = |instruction: &Instruction| {
        let ((lines, limit), length) = (measures(instruction.op)?, instruction.results[0]);
        let qualifies = other_uses[length] == 0 && *longest.get(&length)? < limit;
        qualifies.then(|| (length, (lines, instruction.arguments.clone())))
    };
    function.instructions().filter_map(run).collect()
}

fn expand(function: &mut Function, runs: &Runs, grid: Grid, numbers: i64) {
    for block in function.blocks.keys() {
        for mut instruction in std::mem::take(&mut function.blocks[block].instructions) {
            if let Some((length, comparison, constant)) = comparison_of(&instruction)
                && let Some((lines, operands)) = runs.get(&length)
            {
                let is_block = function.type_of(operands[0]) == Ty::Board;
                let code = &mut Appender { function, block, site: instruction.site };
                let has_run = |code: &mut Appender, length: i64| match length {
                    ..=0 => Value::TRUE,
                    _ if is_block => has_masked_run(code, operands, *lines, length as u32, numbers),
                    _ => grid.has_run(code, operands, *lines, length),
                };
                let mut holds = has_run(code, constant);
                if let Comparison::Equal | Comparison::NotEqual = comparison {
                    let longer = has_run(code, constant + 1);
                    holds = code.binary(Binary::Xor, holds, longer);
                }
                let is_negated = matches!(comparison, Comparison::Less | Comparison::NotEqual);
                instruction.op = Op::Binary(Binary::Xor);
                instruction.arguments = [holds, Value::bool(is_negated)][..].into();
            }
            function.blocks[block].instructions.push(instruction);
        }
    }
}

/// `query` is the board and a value, which may be one that no cell holds.
fn has_masked_run(
    code: &mut Appender,
    query: &[Value],
    lines: Lines,
    length: u32,
    numbers: i64,
) -> Value {
    let number = match code.function.type_of(query[1]) {
        Ty::Int => query[1],
        _ => code.emit(Op::Number, &query[1..]),
    };
    let has_masks = code.compare(Comparison::Below, number, Value::int(numbers));
    let masked = code.select(has_masks, number, Value::int(0));
    let has_run = code.emit(Op::HasRun { lines, length }, &[query[0], masked]);
    code.binary(Binary::And, has_run, has_masks)
}

pub fn call_loops(module: &mut Module) {
    let mut loops: FxHashMap<Lines, FunctionId> = FxHashMap::default();
    for id in module.functions.keys() {
        let mut function = std::mem::take(&mut module.functions[id]);
        for instruction in function.blocks.values_mut().flat_map(|block| &mut block.instructions) {
            if let Op::LongestRun(lines) = instruction.op {
                let make = || module.functions.push(module.grid.longest_run(lines));
                instruction.op = Op::Call(*loops.entry(lines).or_insert_with(make));
            }
        }
        module.functions[id] = function;
    }
}

fn comparison_of(instruction: &Instruction) -> Option<(Variable, Comparison, i64)> {
    match (instruction.op, &instruction.arguments[..]) {
        (Op::Compare(Comparison::Below | Comparison::NotBelow), _) => None,
        (Op::Compare(comparison), &[Value::Variable(left), Value::Constant(_, right)]) => {
            Some((left, comparison, right))
        }
        _ => None,
    }
}
