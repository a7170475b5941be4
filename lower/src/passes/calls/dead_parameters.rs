//! Removes parameters that a function never uses, or only passes back to itself.

use super::specialise::self_calls;
use crate::analysis::definitions::use_counts;
use crate::analysis::survey;
use crate::ir::{Function, FunctionId, Module, Role, Value};
use crate::passes::tidy::dead_code;
use cranelift_entity::SecondaryMap;

pub fn run(module: &mut Module) {
    let (graph, effects) = survey(module);
    let mut kept: SecondaryMap<FunctionId, Vec<bool>> = SecondaryMap::new();
    for group in &graph.groups {
        for &id in group {
            let function = &mut module.functions[id];
            drop_arguments(function, &kept);
            dead_code::run(function, &effects);
        }
        for &id in group {
            let function = &mut module.functions[id];
            let uses = use_counts(function);
            let is_used = |(index, &parameter)| {
                let passes_on = |passed: &&[Value]| passed[index] == Value::from(parameter);
                function.role != Role::Ordinary
                    || uses[parameter] as usize > self_calls(function, id).filter(passes_on).count()
            };
            kept[id] = function.parameters().iter().enumerate().map(is_used).collect();
            let mut flags = kept[id].iter();
            function.blocks[Function::ENTRY].parameters.retain(|_| flags.next() == Some(&true));
        }
        group.iter().for_each(|&id| drop_arguments(&mut module.functions[id], &kept));
    }
}

fn drop_arguments(function: &mut Function, kept: &SecondaryMap<FunctionId, Vec<bool>>) {
    function.edit_calls(|callee, arguments| {
        // A call that was shortened earlier has fewer.
        if arguments.len() == kept[*callee].len() {
            let mut flags = kept[*callee].iter();
            arguments.retain(|_| flags.next() == Some(&true));
        }
    });
}
