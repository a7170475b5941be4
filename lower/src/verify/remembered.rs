//! Checks the rule that lets a game show the last board placed without holding a reference to it:
//!
//! **Only a `place` may overwrite the remembered block, or reuse it once it is free; and after a
//! `place`, a board is remembered afresh before any is recalled.**
//!
//! The first half is kept by `codegen`, whose allocator gives that block only to a `place`. The
//! passes that drop and move [`Op::Remember`] must keep the second half, which is checked here.

use crate::analysis::call_graph::CallGraph;
use crate::ir::{Block, Exit, Function, FunctionId, Module, Op, Reuse};
use cranelift_entity::SecondaryMap;
use std::ops::BitOr;

/// What may be true of the remembered board at some point of a function.
#[derive(Clone, Copy, Default, PartialEq)]
struct Remembered {
    is_callers: bool,
    is_overwritten: bool,
}

impl BitOr for Remembered {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self {
            is_callers: self.is_callers | other.is_callers,
            is_overwritten: self.is_overwritten | other.is_overwritten,
        }
    }
}

#[derive(Clone, Copy, Default, PartialEq)]
struct Summary {
    at_recalls: Remembered,
    at_return: Remembered,
}

/// The first function that may recall a block that has been overwritten.
pub fn culprit(module: &Module) -> Option<FunctionId> {
    let graph = CallGraph::new(module);
    let mut summaries = SecondaryMap::new();
    for group in &graph.groups {
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for &id in group {
                let summary = summarise(&module.functions[id], &summaries);
                changed |= std::mem::replace(&mut summaries[id], summary) != summary;
            }
        }
    }
    graph.callees_first().find(|&id| summaries[id].at_recalls.is_overwritten)
}

fn summarise(function: &Function, summaries: &SecondaryMap<FunctionId, Summary>) -> Summary {
    let mut summary = Summary::default();
    let mut at_starts: SecondaryMap<Block, Remembered> = SecondaryMap::new();
    at_starts[Function::ENTRY].is_callers = true;
    let (order, mut changed) = (function.reverse_postorder(), true);
    while std::mem::take(&mut changed) {
        for &block in &order {
            let data = &function.blocks[block];
            let ops = data.instructions.iter().map(|instruction| instruction.op);
            let ops = ops.chain(data.exit.callee().map(Op::Call));
            let at_exit = ops.fold(at_starts[block], |before, op| {
                let of_op = of_op(op, summaries);
                let given = |inside: Remembered| {
                    let own = Remembered { is_callers: false, ..inside };
                    if inside.is_callers { own | before } else { own }
                };
                summary.at_recalls = summary.at_recalls | given(of_op.at_recalls);
                given(of_op.at_return)
            });
            if let Exit::Return(_) | Exit::TailCall(..) = data.exit {
                summary.at_return = summary.at_return | at_exit;
            }
            for edge in data.exit.edges() {
                let joined = at_starts[edge.target] | at_exit;
                changed |= std::mem::replace(&mut at_starts[edge.target], joined) != joined;
            }
        }
    }
    summary
}

fn of_op(op: Op, summaries: &SecondaryMap<FunctionId, Summary>) -> Summary {
    let fresh = Remembered::default();
    let unchanged = Remembered { is_callers: true, ..fresh };
    let (at_recalls, at_return) = match op {
        Op::Call(callee) | Op::Shared(callee) => return summaries[callee],
        Op::Remember => (fresh, fresh),
        Op::Recall => (unchanged, fresh),
        Op::SetCell(reuse) if reuse != Reuse::Fresh => {
            (fresh, Remembered { is_overwritten: true, ..fresh })
        }
        _ => (fresh, unchanged),
    };
    Summary { at_recalls, at_return }
}
