//! Whether a number that the player gives is used as a column, so that a tap can stand for it.
//!
//! Every compile asks, so this takes linear time and follows no arithmetic, unlike playtest's planning.

use crate::ir::{Binary, Exit, Fault, FunctionId, Module, Op, Ty, Value, Variable};
use rustc_hash::{FxHashMap, FxHashSet};

/// Somewhere that a number can be.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Holder {
    Variable(FunctionId, Variable),
    Result(FunctionId, usize),
    Column,
    Row,
}

/// Whether an Int that `source` returns can reach the x of a `!` or a `place` unchanged, and no y.
/// The module must be as it was translated, with all of its checks.
pub fn returns_column(module: &Module, source: FunctionId) -> bool {
    let types = module.functions[source].results.iter().enumerate();
    let numbers = types.filter(|&(_, &ty)| ty == Ty::Int);
    let mut found: Vec<Holder> = numbers.map(|(at, _)| Holder::Result(source, at)).collect();
    if found.is_empty() {
        return false;
    }
    let (copies, mut reached) = (copies(module), FxHashSet::default());
    while let Some(holder) = found.pop() {
        if reached.insert(holder) {
            found.extend(copies.get(&holder).into_iter().flatten());
        }
    }
    reached.contains(&Holder::Column) && !reached.contains(&Holder::Row)
}

/// For each holder, those that its number is passed to.
fn copies(module: &Module) -> FxHashMap<Holder, Vec<Holder>> {
    let mut copies: FxHashMap<Holder, Vec<Holder>> = FxHashMap::default();
    let mut copy = |from: Option<Holder>, to: Holder| {
        from.into_iter().for_each(|from| copies.entry(from).or_default().push(to));
    };
    for (id, function) in &module.functions {
        let holder = |value: Value| {
            let variable = value.variable().filter(|_| function.type_of(value) == Ty::Int);
            variable.map(|variable| Holder::Variable(id, variable))
        };
        for (callee, arguments) in function.calls() {
            for (&argument, &to) in arguments.iter().zip(module.functions[callee].parameters()) {
                copy(holder(argument), Holder::Variable(callee, to));
            }
        }
        for instruction in function.instructions() {
            let results = instruction.results.iter().map(|&result| Holder::Variable(id, result));
            match instruction.op {
                Op::Check(fault) if is_about_position(fault) => {
                    copy(holder(instruction.arguments[1]), Holder::Column);
                    copy(holder(instruction.arguments[2]), Holder::Row);
                }
                // Only the number of a cell can be beyond the width, and then it stands for a row too.
                Op::Binary(Binary::Subtract)
                    if instruction.arguments[1].constant() >= Some(module.grid.width) =>
                {
                    copy(holder(instruction.arguments[0]), Holder::Row);
                }
                Op::Call(callee) => {
                    results
                        .enumerate()
                        .for_each(|(at, to)| copy(Some(Holder::Result(callee, at)), to));
                }
                _ => {}
            }
        }
        for block in function.blocks.values() {
            for edge in block.exit.edges() {
                let parameters = &function.blocks[edge.target].parameters;
                for (&argument, &to) in edge.arguments.iter().zip(parameters) {
                    copy(holder(argument), Holder::Variable(id, to));
                }
            }
            for at in 0..function.results.len() {
                let from = match &block.exit {
                    Exit::Return(values) => holder(values[at]),
                    exit => exit.callee().map(|callee| Holder::Result(callee, at)),
                };
                copy(from, Holder::Result(id, at));
            }
        }
    }
    copies
}

fn is_about_position(fault: Fault) -> bool {
    matches!(
        fault,
        Fault::GetOutsideBoard
            | Fault::GetOutsideBoardInOperand
            | Fault::PlaceOutsideBoard
            | Fault::PlaceOutsideBoardInOperand
    )
}
