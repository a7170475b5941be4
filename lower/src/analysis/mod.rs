//! Facts about the IR. Nothing here changes it.

pub mod call_graph;
pub mod cfg;
pub mod columns;
pub mod definitions;
pub mod effects;
pub mod interval;
pub mod liveness;
pub mod loops;
pub mod program_ranges;
pub mod range_scope;
pub mod ranges;
pub mod region;

use crate::ir::{FunctionId, Module};
use call_graph::CallGraph;
use cranelift_entity::SecondaryMap;
use effects::{Effect, Effects};

pub fn survey(module: &Module) -> (CallGraph, Effects) {
    let graph = CallGraph::new(module);
    let effects = Effects::new(module, &graph);
    (graph, effects)
}

/// The facts that back ends need.
impl Module {
    /// Those that may change the remembered board.
    pub fn placing_functions(&self) -> SecondaryMap<FunctionId, bool> {
        let (_, effects) = survey(self);
        self.functions.keys().map(|id| (id, effects.of_function(id).has(Effect::PLACES))).collect()
    }

    pub fn recursive_functions(&self) -> SecondaryMap<FunctionId, bool> {
        CallGraph::new(self).is_recursive
    }
}
