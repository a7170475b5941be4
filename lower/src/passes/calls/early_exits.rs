//! Moves a function's cheap ways out to its callers. Most calls of a search are to its leaves, and
//! a call costs more than the test that ends it. The function repeats the tests, which is harmless.

use super::inline::{Treatment, treat_calls};
use crate::analysis::cfg::Cfg;
use crate::analysis::effects::Effects;
use crate::analysis::survey;
use crate::ir::{Edge, Exit, Function, FunctionId, Module, Role};
use crate::passes::tidy::{clean, tidy};
use cranelift_entity::SecondaryMap;

const LARGEST_PREFIX: usize = 24;
const FULL_CALLER: usize = 1200;

pub fn run(module: &mut Module) {
    let (graph, effects) = survey(module);
    let mut guards: SecondaryMap<FunctionId, Option<Function>> = SecondaryMap::new();
    for id in graph.callees_first().filter(|&id| graph.is_recursive[id]) {
        guards[id] = guard(&module.functions[id], id, &effects);
    }
    for id in graph.callees_first() {
        let function = &mut module.functions[id];
        let decide = |callee, _| guards[callee].as_ref().map_or(Treatment::Call, Treatment::Inline);
        if function.role == Role::Ordinary
            && function.size() < FULL_CALLER
            && treat_calls(function, decide)
        {
            tidy(function, &effects);
        }
    }
}

/// A function that answers the base cases, and calls the original for the rest.
fn guard(original: &Function, id: FunctionId, effects: &Effects) -> Option<Function> {
    let cfg = Cfg::new(original);
    let mut guard = original.clone();
    let call = guard.add_block([]);
    guard.blocks[call].exit = Exit::TailCall(id, guard.parameter_values(Function::ENTRY));
    let mut room = LARGEST_PREFIX;
    let mut prefix = vec![Function::ENTRY];
    let mut next = 0;
    while let Some(&block) = prefix.get(next) {
        next += 1;
        let data = &mut guard.blocks[block];
        let is_cheap = data.size() <= room
            && data.exit.callee().is_none()
            && data.instructions.iter().all(|instruction| instruction.op.only_reads());
        if !is_cheap {
            data.instructions.clear();
            data.exit = Exit::jump(call, &[]);
            continue;
        }
        room -= data.size();
        for edge in data.exit.edges_mut() {
            if cfg.dominates(edge.target, block) {
                *edge = Edge::new(call, &[]);
            } else if !prefix.contains(&edge.target) {
                prefix.push(edge.target);
            }
        }
    }
    clean::run(&mut guard, effects);
    let has_base_case = guard.blocks.values().any(|block| matches!(block.exit, Exit::Return(_)));
    has_base_case.then_some(guard)
}
