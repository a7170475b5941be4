//! The optimiser, and the passes that every program needs. Each pass has a file.

mod accumulate;
mod backtrack;
mod borrowing;
mod branches;
mod carry_cells;
mod clean;
mod dead_code;
mod dead_parameters;
mod delay_places;
mod display;
mod duplicate;
mod early_exits;
pub mod fold;
mod hoist;
mod inline;
mod nest_loops;
mod offsets;
mod reference_counts;
mod rotate_loops;
mod runs;
mod selects;
mod short_circuit;
mod simplify;
mod sink;
mod specialise;
mod tail_loops;
mod thread_jumps;
mod trip_limits;
mod unfold;
mod unroll;
mod unshare;
mod use_ranges;

use crate::analysis::call_graph::CallGraph;
use crate::analysis::effects::Effects;
use crate::ir::{Function, Module, Role};
use cranelift_entity::{PrimaryMap, SecondaryMap};

pub fn run(module: &mut Module, optimise: bool) {
    if optimise {
        reshape(module);
        tune(module);
    }
    runs::call_loops(module);
    drop_unused_functions(module);
    reference_counts::insert(module);
}

/// Works across functions, on code in which branches still say what is known.
fn reshape(module: &mut Module) {
    inline::run(module);
    specialise::run(module);
    each_function(module, |function, _| nest_loops::run(function));
    use_ranges::run(module);
    each_function(module, unroll::run);
    inline::run(module);
    dead_parameters::run(module);
    unfold::run(module);
    early_exits::run(module);
    each_function(module, selects::between_constants);
    use_ranges::run(module);
}

/// Chooses the form that runs fastest. Cranelift's own optimiser is off, so the order that this
/// leaves instructions in is the order that they run in.
fn tune(module: &mut Module) {
    each_function(module, short_circuit::run);
    runs::expand_comparisons(module);
    each_function(module, selects::run);
    each_function(module, |function, effects| {
        branches::split_conditions(function);
        clean::run(function, effects);
        sink::run(function);
        rotate_loops::run(function, effects);
        if hoist::run(function, effects) | carry_cells::run(function, effects) {
            tidy(function, effects);
        }
        unshare::run(function);
        clean::run(function, effects);
        sink::run(function);
        offsets::run(function);
        delay_places::run(function, effects);
        branches::put_likely_second(function);
        clean::run(function, effects);
        false
    });
    // Nothing may be shared or moved after these: both rely on the order of every `place`.
    display::run(module);
    backtrack::run(module);
}

/// Runs a pass that says whether it changed the function, and tidies up after it.
fn each_function(module: &mut Module, mut pass: impl FnMut(&mut Function, &Effects) -> bool) {
    let (graph, effects) = survey(module);
    for id in graph.callees_first() {
        let function = &mut module.functions[id];
        if function.role != Role::Wire && pass(function, &effects) {
            tidy(function, &effects);
        }
    }
}

fn survey(module: &Module) -> (CallGraph, Effects) {
    let graph = CallGraph::new(module);
    let effects = Effects::new(module, &graph);
    (graph, effects)
}

/// The cheap passes, until they find little more.
fn tidy(function: &mut Function, effects: &Effects) {
    clean::run(function, effects);
    for _ in 0..4 {
        let size = function.size();
        simplify::run(function, effects);
        clean::run(function, effects);
        if thread_jumps::run(function) {
            clean::run(function, effects);
        } else if function.size() >= size {
            break;
        }
    }
}

fn drop_unused_functions(module: &mut Module) {
    let mut kept = PrimaryMap::new();
    let mut new_ids = SecondaryMap::with_default(module.entry);
    for id in CallGraph::new(module).callees_first() {
        new_ids[id] = kept.push(std::mem::take(&mut module.functions[id]));
    }
    kept.values_mut()
        .for_each(|function| function.edit_calls(|callee, _| *callee = new_ids[*callee]));
    (module.functions, module.entry) = (kept, new_ids[module.entry]);
}
