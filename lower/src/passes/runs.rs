//! Expands `LongestRun`: into a few shifts where it is only compared with constants, and into a
//! call of a loop elsewhere.

use crate::analysis::definitions::use_counts;
use crate::grid::Grid;
use crate::ir::builder::{Appender, Emit};
use crate::ir::*;
use rustc_hash::FxHashMap;

pub fn expand_comparisons(function: &mut Function, grid: Grid) -> bool {
    let mut other_uses = use_counts(function);
    function
        .instructions()
        .filter_map(comparison_of)
        .for_each(|(length, ..)| other_uses[length] -= 1);
    let expandable = function.instructions().filter_map(|instruction| match instruction.op {
        Op::LongestRun(lines) if other_uses[instruction.results[0]] == 0 => {
            Some((instruction.results[0], (lines, instruction.arguments.clone())))
        }
        _ => None,
    });
    let runs: FxHashMap<Variable, (Lines, Values)> = expandable.collect();
    for block in function.blocks.keys().filter(|_| !runs.is_empty()) {
        for mut instruction in std::mem::take(&mut function.blocks[block].instructions) {
            if let Some((length, comparison, constant)) = comparison_of(&instruction)
                && let Some((lines, words)) = runs.get(&length)
            {
                let code = &mut Appender { function, block, site: instruction.site };
                let mut holds = grid.has_run(code, words, *lines, constant);
                if let Comparison::Equal | Comparison::NotEqual = comparison {
                    let longer = grid.has_run(code, words, *lines, constant.saturating_add(1));
                    holds = code.binary(Binary::Xor, holds, longer);
                }
                let is_negated = matches!(comparison, Comparison::Less | Comparison::NotEqual);
                instruction.op = Op::Binary(Binary::Xor);
                instruction.arguments = [holds, Value::bool(is_negated)][..].into();
            }
            function.blocks[block].instructions.push(instruction);
        }
    }
    !runs.is_empty()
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
