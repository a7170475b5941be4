//! Ranges across the whole program: of parameters, from the calls that pass them, and of cells,
//! from everything that is ever stored.

use super::call_graph::CallGraph;
use super::interval::Interval;
use super::ranges::{Growth, Known, Ranges, analyse};
use crate::ir::{Function, FunctionId, Module, Op, Width};
use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;

/// Each takes a walk over the whole program.
const MOST_GUESSES: usize = 6;

pub struct ProgramRanges {
    pub functions: SecondaryMap<FunctionId, Ranges>,
    pub fields: Vec<Interval>,
}

impl ProgramRanges {
    /// Takes cells to hold what their fields already say.
    pub fn with_known_cells(module: &Module, graph: &CallGraph) -> Self {
        let fields: Vec<_> =
            module.fields.iter().map(|field| Interval::new(field.least, field.greatest)).collect();
        Self {
            functions: analyse_all(module, graph, Known { fields: &fields, grid: module.grid }),
            fields,
        }
    }

    /// Cells are first taken to hold only what constant boards do; the guess grows until it holds.
    pub fn new(module: &Module, graph: &CallGraph) -> Self {
        let mut constant = vec![Interval::only(0); module.fields.len()];
        for board in &module.constant_boards {
            for (&scalar, field) in board.iter().zip((0..constant.len()).cycle()) {
                constant[field] = constant[field].join(Interval::only(scalar));
            }
        }
        let mut guesses = constant.clone();
        for round in 0..MOST_GUESSES {
            let functions =
                analyse_all(module, graph, Known { fields: &guesses, grid: module.grid });
            let mut stored = constant.clone();
            for id in graph.callees_first() {
                for_each_operation(&module.functions[id], &functions[id], |op, operands| {
                    if let Op::SetCell(_) = op {
                        stored
                            .iter_mut()
                            .zip(&operands[2..])
                            .for_each(|(all, &one)| *all = all.join(one));
                    }
                });
            }
            let mut holds = true;
            for ((guess, stored), field) in guesses.iter_mut().zip(&mut stored).zip(&module.fields)
            {
                let known = Interval::new(field.least, field.greatest);
                *stored = stored.meet(known);
                let grown = guess.join(*stored);
                if grown != *guess {
                    let (low, high) = Width::holding(grown.low, grown.high).bounds();
                    *guess = [grown, Interval::new(low, high)]
                        .get(round)
                        .map_or(known, |guess| guess.meet(known));
                    holds = false;
                }
            }
            if holds {
                return Self { functions, fields: stored };
            }
        }
        Self::with_known_cells(module, graph)
    }
}

fn analyse_all(
    module: &Module,
    graph: &CallGraph,
    known: Known,
) -> SecondaryMap<FunctionId, Ranges> {
    let mut all: SecondaryMap<FunctionId, Ranges> = SecondaryMap::new();
    let mut arguments: SecondaryMap<FunctionId, Option<Vec<Growth>>> = SecondaryMap::new();
    arguments[module.entry] = Some(Vec::new());
    for group in graph.groups.iter().rev() {
        let places: FxHashMap<FunctionId, usize> = group.iter().copied().zip(0..).collect();
        let mut pending: BTreeSet<usize> = (0..group.len()).collect();
        // Sweeping the group in order, not returning to a caller at once, keeps the work linear.
        let mut place = group.len();
        while let Some(&next) = pending.range(..place).next_back().or(pending.last()) {
            pending.remove(&next);
            place = next;
            let (id, function) = (group[place], &module.functions[group[place]]);
            let Some(growths) = &arguments[id] else { continue };
            let passed: Vec<Interval> = growths.iter().map(|growth| growth.range).collect();
            all[id] = analyse(function, &passed, known);
            for_each_operation(function, &all[id], |op, operands| {
                let Some(callee) = op.callee() else { return };
                let mut grew = arguments[callee].is_none();
                let is_repeat = !grew && places.contains_key(&callee);
                let growths =
                    arguments[callee].get_or_insert(vec![Growth::default(); operands.len()]);
                let parameters = module.functions[callee].parameters();
                for ((growth, &range), &parameter) in
                    growths.iter_mut().zip(operands).zip(parameters)
                {
                    match is_repeat {
                        true => grew |= growth.include(range, &all[callee].stops[parameter]),
                        false => growth.range = growth.range.join(range),
                    }
                }
                pending.extend(places.get(&callee).filter(|_| grew));
            });
        }
    }
    all
}

/// Visits what can run. A tail call is given as a call.
fn for_each_operation(
    function: &Function,
    ranges: &Ranges,
    mut visit: impl FnMut(Op, &[Interval]),
) {
    for (block, data) in function.blocks.iter().filter(|&(block, _)| ranges.is_reached(block)) {
        let mut read = ranges.reader(block);
        let tail_call =
            data.exit.callee().map(|callee| (Op::Call(callee), data.exit.operands().len()));
        let instructions = data.instructions.iter().map(|i| (i.op, i.arguments.len()));
        for (op, count) in instructions.chain(tail_call) {
            read(count).into_iter().for_each(|operands| visit(op, operands));
        }
    }
}
