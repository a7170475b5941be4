//! Expands the longest run of a board: into a test for one length where it is only compared, and
//! into a call of a loop elsewhere.

use super::{survey, tidy};
use crate::analysis::definitions::use_counts;
use crate::grid::Grid;
use crate::ir::builder::{Appender, Emit};
use crate::ir::*;
use rustc_hash::FxHashMap;

/// Limits of a block's row masks: each number takes room, and a row has to fit a vector's lane.
const MOST_MASKED_NUMBERS: i64 = 8;
const LONGEST_MASKED_SIDE: i64 = 64;
/// A smaller board is measured whole as fast as a log of its last moves is kept.
const LEAST_LOGGED_CELLS: i64 = 129;

/// How a run of some length is looked for.
#[derive(Clone, Copy)]
enum Method {
    Shifts,
    Masks { numbers: i64 },
    Logs { numbers: i64 },
}

struct Run {
    lines: Lines,
    operands: Values,
    method: Method,
}

pub fn expand_comparisons(module: &mut Module) {
    let (graph, effects) = survey(module);
    for id in graph.callees_first() {
        let mut function = std::mem::take(&mut module.functions[id]);
        let runs = only_compared(&function, module);
        for run in runs.values() {
            if let Method::Masks { numbers } = run.method {
                module.row_masks = numbers as u32;
            }
        }
        if !runs.is_empty() {
            expand(&mut function, &runs, module.grid);
            tidy(&mut function, &effects);
        }
        module.functions[id] = function;
    }
}

/// The runs whose lengths are not needed, by the variable that holds each length.
fn only_compared(function: &Function, module: &Module) -> FxHashMap<Variable, Run> {
    let mut other_uses = use_counts(function);
    let mut longest: FxHashMap<Variable, i64> = FxHashMap::default();
    for (length, _, wanted) in function.instructions().filter_map(comparison_of) {
        other_uses[length] -= 1;
        let longest = longest.entry(length).or_insert(i64::MIN);
        *longest = wanted.constant().unwrap_or(i64::MAX).max(*longest);
    }
    let run = |instruction: &Instruction| {
        let &length = instruction.results.first().filter(|&&length| other_uses[length] == 0)?;
        let (lines, method) = choose_method(module, instruction.op, *longest.get(&length)?)?;
        Some((length, Run { lines, operands: instruction.arguments.clone(), method }))
    };
    function.instructions().filter_map(run).collect()
}

/// `longest` is the greatest length asked for; the greatest Int if one is not a constant.
fn choose_method(module: &Module, op: Op, longest: i64) -> Option<(Lines, Method)> {
    let lines = match op {
        Op::LongestRun(lines) => return (longest < i64::MAX).then_some((lines, Method::Shifts)),
        Op::Call(callee) => match module.functions[callee].role {
            Role::LongestRun(lines) => lines,
            _ => return None,
        },
        _ => return None,
    };
    let (numbers, grid) = (module.cell_numbers()?, module.grid);
    if numbers <= MOST_MASKED_NUMBERS
        && grid.width.max(grid.height) <= LONGEST_MASKED_SIDE
        && longest < Module::LONGEST_MASKED_RUN
    {
        return Some((lines, Method::Masks { numbers }));
    }
    let has_logs = lines == Lines::All
        && numbers <= Module::MOST_LOGGED_NUMBERS
        && grid.width * grid.height >= LEAST_LOGGED_CELLS;
    has_logs.then_some((lines, Method::Logs { numbers }))
}

fn expand(function: &mut Function, runs: &FxHashMap<Variable, Run>, grid: Grid) {
    for block in function.blocks.keys() {
        for mut instruction in std::mem::take(&mut function.blocks[block].instructions) {
            if let Some((length, comparison, wanted)) = comparison_of(&instruction)
                && let Some(run) = runs.get(&length)
            {
                let code = &mut Appender { function, block, site: instruction.site };
                let mut holds = run.reaches(code, grid, wanted);
                if let (Comparison::Equal | Comparison::NotEqual, Some(exact)) =
                    (comparison, wanted.constant())
                {
                    let longer = run.reaches(code, grid, Value::int(exact + 1));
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

impl Run {
    fn reaches(&self, code: &mut Appender, grid: Grid, wanted: Value) -> Value {
        let (lines, board) = (self.lines, self.operands[0]);
        match (self.method, wanted.constant()) {
            (_, Some(..=0)) => Value::TRUE,
            (Method::Shifts, Some(length)) => grid.has_run(code, &self.operands, lines, length),
            (Method::Masks { numbers }, Some(length)) => {
                self.if_held(code, numbers, |code, number| {
                    code.emit(Op::HasRun { lines, length: length as u32 }, &[board, number])
                })
            }
            (Method::Logs { numbers }, _) => {
                let found = self.if_held(code, numbers, |code, number| {
                    code.emit(Op::HasLine, &[board, number, wanted])
                });
                let is_trivial = code.compare(Comparison::Less, wanted, Value::int(1));
                code.binary(Binary::Or, found, is_trivial)
            }
            (_, None) => unreachable!("only logs are chosen for a length that varies"),
        }
    }

    /// Asks about the value looked for, which may be one that no cell can hold.
    fn if_held(
        &self,
        code: &mut Appender,
        numbers: i64,
        ask: impl FnOnce(&mut Appender, Value) -> Value,
    ) -> Value {
        let number = match code.function.type_of(self.operands[1]) {
            Ty::Int => self.operands[1],
            _ => code.emit(Op::Number, &self.operands[1..]),
        };
        let can_be_held = code.compare(Comparison::Below, number, Value::int(numbers));
        let asked = code.select(can_be_held, number, Value::int(0));
        let answer = ask(code, asked);
        code.binary(Binary::And, answer, can_be_held)
    }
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

/// A variable that is ordered against any value, or equated with a constant that has a successor.
fn comparison_of(instruction: &Instruction) -> Option<(Variable, Comparison, Value)> {
    let (Op::Compare(comparison), &[Value::Variable(left), right]) =
        (instruction.op, &instruction.arguments[..])
    else {
        return None;
    };
    let qualifies = match comparison {
        Comparison::Less | Comparison::NotLess => true,
        Comparison::Equal | Comparison::NotEqual => right.constant().is_some_and(|n| n < i64::MAX),
        Comparison::Below | Comparison::NotBelow => false,
    };
    qualifies.then_some((left, comparison, right))
}
