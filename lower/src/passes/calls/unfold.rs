//! Inlines a small recursive function into itself once. Where its calls overlap, as those of
//! `f(n - 1) + f(n - 2)` do, the repeated ones are then shared.

use super::inline::{Treatment, treat_calls};
use crate::analysis::cfg::Cfg;
use crate::analysis::definitions::Definitions;
use crate::analysis::effects::Effects;
use crate::analysis::survey;
use crate::ir::{Block, Function, FunctionId, Module, Op};
use crate::passes::duplicate::copy_within;
use crate::passes::tidy::tidy;
use rustc_hash::FxHashSet;

const MOST_UNFOLDED: usize = 150;
const MOST_JOINS: usize = 8;

pub fn run(module: &mut Module) {
    let (graph, effects) = survey(module);
    for id in graph.callees_first() {
        let original = &module.functions[id];
        let calls = original.callees().filter(|&callee| callee == id).count();
        // With a loop, a call is a small part of the work and registers are scarcer.
        if calls == 0
            || original.size() * (calls + 1) > MOST_UNFOLDED
            || Cfg::new(original).has_loop()
            // The runtime tells from the number of frames when such a recursion is endless.
            || original.sets_cells()
        {
            continue;
        }
        let mut function = original.clone();
        treat_calls(&mut function, |to, _| {
            if to == id { Treatment::Inline(original) } else { Treatment::Call }
        });
        tidy(&mut function, &effects);
        if repeats_call(&function, id) && effects.of_function(id).is_repeatable() {
            separate_paths(&mut function, id, &effects);
        }
        module.functions[id] = function;
    }
}

/// A call is shared only if every path to it has made it already, so each gets its own code.
fn separate_paths(function: &mut Function, id: FunctionId, effects: &Effects) {
    for _ in 0..MOST_JOINS {
        let cfg = Cfg::new(function);
        // Everything that the first join leads to is copied, so nothing is used outside the copy.
        let Some(&join) = cfg.order.iter().find(|&&block| cfg.predecessors[block].len() > 1) else {
            return;
        };
        let mut rest: Vec<Block> = vec![join];
        for &block in &cfg.order {
            if cfg.predecessors[block].iter().any(|edge| rest.contains(&edge.from)) {
                rest.push(block);
            }
        }
        let is_closed = rest.iter().all(|&block| cfg.dominates(join, block));
        if !is_closed || function.size() > MOST_UNFOLDED || !repeats_call(function, id) {
            return;
        }
        for edge in &cfg.predecessors[join][1..] {
            edge.get_mut(function).target = copy_within(function, &rest)[0];
        }
        tidy(function, effects);
    }
}

/// Whether two calls have arguments that are worked out in the same way.
fn repeats_call(function: &Function, id: FunctionId) -> bool {
    let definitions = Definitions::new(function);
    let calls = function.instructions().filter(|instruction| instruction.op == Op::Call(id));
    let mut seen = FxHashSet::default();
    !calls.into_iter().all(|call| {
        seen.insert(
            call.arguments.iter().map(|&value| definitions.split_offset(value)).collect::<Vec<_>>(),
        )
    })
}
