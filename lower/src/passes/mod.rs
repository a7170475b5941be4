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
use crate::analysis::survey;
use crate::ir::{Function, Module, Role};
use boards::{backtrack, delay_places, display, pack, questions, reference_counts, threats};
use branches::{bounds, conditions, offsets, selects, short_circuit, sink, sums};
use calls::{dead_parameters, early_exits, inline, specialise, unfold};
use cranelift_entity::{PrimaryMap, SecondaryMap};
use loops::{
    carry_cells, hoist, latches, nest, peel, rotate, skip, unroll, unshare, unswitch, vectorise,
};
use ranges::divisions;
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
    if optimise {
        vectorise::run(module);
    }
}

/// Works across functions, on code in which branches still say what is known.
fn reshape(module: &mut Module) {
    inline::run(module);
    specialise::run(module);
    dead_parameters::run(module);
    inline::run(module);
    unfold::run(module);
    each_function(module, |own| own.apply(nest::run));
    ranges::run(module);
    each_function(module, |own| unroll::run(own.function, own.effects));
    early_exits::run(module);
    each_function(module, |own| {
        own.apply_with_effects(selects::between_constants);
        own.apply(peel::both_ends);
    });
    ranges::run_with_cells(module);
    pack::run(module);
}

/// Chooses the form that runs fastest. Cranelift's own optimiser is off, so the order that this
/// leaves instructions in is the order that they run in.
fn tune(module: &mut Module) {
    let grid = module.grid;
    each_function(module, |own| {
        unswitch::run(own.function, own.effects);
        own.apply(|function| threats::run(function, grid));
        own.apply_with_effects(short_circuit::run);
    });
    questions::run(module, true);
    each_function(module, |own| {
        own.apply_with_effects(selects::run);
        own.apply(sums::run);
        own.arrange(conditions::split);
        sink::run(own.function);
        own.apply(peel::first_trips);
        rotate::run(own.function, own.effects);
        own.apply(skip::run);
    });
    ranges::run(module);
    each_function(module, |own| {
        own.arrange(conditions::split);
        own.apply(|function| bounds::run(function) | divisions::run(function));
        own.apply_with_effects(|function, effects| {
            hoist::run(function, effects) | carry_cells::run(function, grid)
        });
        // From here on, tidying would share again what these have set apart.
        own.arrange(unshare::run);
        sink::run(own.function);
        own.arrange(latches::run);
        offsets::run(own.function);
        delay_places::run(own.function, own.effects);
        conditions::put_likely_second(own.function);
        clean::run(own.function, own.effects);
    });
    // Nothing may be shared or moved after these: both rely on the order of every `place`.
    display::run(module);
    backtrack::run(module);
}

/// One of the program's own functions. The passes that it takes say whether they changed it.
struct Own<'a> {
    function: &'a mut Function,
    effects: &'a Effects,
}

impl Own<'_> {
    fn apply(&mut self, pass: impl FnOnce(&mut Function) -> bool) {
        self.apply_with_effects(|function, _| pass(function));
    }

    fn apply_with_effects(&mut self, pass: impl FnOnce(&mut Function, &Effects) -> bool) {
        if pass(self.function, self.effects) {
            tidy(self.function, self.effects);
        }
    }

    /// For a pass that leaves nothing to fold.
    fn arrange(&mut self, pass: fn(&mut Function) -> bool) {
        if pass(self.function) {
            clean::run(self.function, self.effects);
        }
    }
}

fn each_function(module: &mut Module, mut passes: impl FnMut(&mut Own)) {
    let (graph, effects) = survey(module);
    for id in graph.callees_first() {
        let function = &mut module.functions[id];
        if function.role != Role::Wire {
            passes(&mut Own { function, effects: &effects });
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
