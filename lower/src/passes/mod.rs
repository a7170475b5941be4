//! The optimiser, and the passes that every program needs. Each pass has a file; this one gives
//! their order.

mod boards;
mod branches;
mod calls;
mod duplicate;
mod loops;
mod ranges;
mod tidy;

use crate::analysis::call_graph::CallGraph;
use crate::analysis::effects::Effects;
use crate::ir::{Function, Module, Role};
use boards::{backtrack, delay_places, display, questions, reference_counts};
use branches::{conditions, offsets, selects, short_circuit, sink};
use calls::{dead_parameters, early_exits, inline, specialise, unfold};
use cranelift_entity::{PrimaryMap, SecondaryMap};
use loops::{carry_cells, hoist, nest, rotate, unroll, unshare};
use tidy::{clean, tidy};

pub fn run(module: &mut Module, optimise: bool) {
    if optimise {
        reshape(module);
        tune(module);
    } else {
        questions::run(module, false);
    }
    drop_unused_functions(module);
    reference_counts::insert(module);
}

/// Works across functions, on code in which branches still say what is known.
fn reshape(module: &mut Module) {
    inline::run(module);
    specialise::run(module);
    each_function(module, |function, _| nest::run(function));
    ranges::run(module);
    each_function(module, unroll::run);
    inline::run(module);
    dead_parameters::run(module);
    unfold::run(module);
    early_exits::run(module);
    each_function(module, selects::between_constants);
    ranges::run(module);
}

/// Chooses the form that runs fastest. Cranelift's own optimiser is off, so the order that this
/// leaves instructions in is the order that they run in.
fn tune(module: &mut Module) {
    each_function(module, short_circuit::run);
    questions::run(module, true);
    each_function(module, selects::run);
    each_function(module, |function, effects| {
        conditions::split_conditions(function);
        clean::run(function, effects);
        sink::run(function);
        rotate::run(function, effects);
        if hoist::run(function, effects) | carry_cells::run(function, effects) {
            tidy(function, effects);
        }
        unshare::run(function);
        clean::run(function, effects);
        sink::run(function);
        offsets::run(function);
        delay_places::run(function, effects);
        conditions::put_likely_second(function);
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
