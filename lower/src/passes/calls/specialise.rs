//! Gives calls with constant arguments their own copy of the callee. A search that passes the
//! turn from one player to the other becomes one function for each player.

use crate::analysis::call_graph::CallGraph;
use crate::analysis::definitions::use_counts;
use crate::analysis::survey;
use crate::ir::{Function, FunctionId, Module, Role, Ty, Value};
use crate::passes::tidy::tidy;
use cranelift_entity::SecondaryMap;
use rustc_hash::{FxHashMap, FxHashSet};

const MOST_COPIES: usize = 8;
const LARGEST_COPIED: usize = 600;
/// The program may grow by this, and by a tenth of its size.
const GROWTH: usize = 2400;

/// For each parameter, the constant that it is fixed at.
type Fixed = Vec<Option<Value>>;

pub fn run(module: &mut Module) {
    let (graph, mut effects) = survey(module);
    let useful = useful_parameters(module, &graph);
    let sizes = graph.callees_first().map(|id| module.functions[id].size());
    let mut room = GROWTH + sizes.sum::<usize>() / 10;
    let mut copies: SecondaryMap<FunctionId, FxHashMap<Fixed, FunctionId>> = SecondaryMap::new();
    let mut is_seen: SecondaryMap<FunctionId, bool> = SecondaryMap::new();
    let mut pending = vec![module.entry];
    while let Some(id) = pending.pop() {
        let mut caller = module.functions[id].clone();
        caller.edit_calls(|callee, arguments| {
            let constant =
                |(value, &useful): (&Value, &bool)| value.constant().and(useful.then_some(*value));
            let fixed: Fixed = arguments.iter().zip(&useful[*callee]).map(constant).collect();
            if fixed.iter().any(Option::is_some) {
                let (original, made) = (&module.functions[*callee], &mut copies[*callee]);
                if !made.contains_key(&fixed) && made.len() < MOST_COPIES && original.size() <= room
                {
                    room -= original.size();
                    let mut copy = with_fixed(original, &fixed, made.len() + 1);
                    tidy(&mut copy, &effects);
                    made.insert(fixed.clone(), module.functions.push(copy));
                    effects.inherit(made[&fixed], *callee);
                }
                *callee = *made.get(&fixed).unwrap_or(callee);
            }
            if !std::mem::replace(&mut is_seen[*callee], true) {
                pending.push(*callee);
            }
        });
        module.functions[id] = caller;
    }
}

fn with_fixed(original: &Function, fixed: &Fixed, number: usize) -> Function {
    let mut copy = Function { name: format!("{}.{number}", original.name), ..original.clone() };
    let constants: FxHashMap<_, _> = original.parameters().iter().zip(fixed).collect();
    for block in copy.blocks.values_mut() {
        block.substitute(|used| {
            constants.get(&used).and_then(|fixed| **fixed).unwrap_or(used.into())
        });
    }
    copy
}

/// Those that do more than start a loop off, and that recursion cannot give ever new values.
fn useful_parameters(module: &Module, graph: &CallGraph) -> SecondaryMap<FunctionId, Vec<bool>> {
    let mut useful = SecondaryMap::new();
    let varying = varying_parameters(module, graph);
    let size = |group: &Vec<FunctionId>| {
        group.iter().map(|&id| module.functions[id].size()).sum::<usize>()
    };
    let small_groups = graph.groups.iter().filter(|group| size(group) <= LARGEST_COPIED);
    for (group, &id) in small_groups.flat_map(|group| group.iter().map(move |id| (group, id))) {
        let function = &module.functions[id];
        if function.role != Role::Ordinary {
            continue;
        }
        let mut uses = use_counts(function);
        let edges = function.blocks.values().flat_map(|block| block.exit.edges());
        edges
            .flat_map(|edge| &edge.arguments)
            .filter_map(|v| v.variable())
            .for_each(|v| uses[v] -= 1);
        let is_useful = |(index, &parameter)| {
            let is_kept =
                || self_calls(function, id).all(|passed| passed[index] == Value::from(parameter));
            uses[parameter] > 0
                && match function.variables[parameter] {
                    Ty::Tag | Ty::Bool => true,
                    Ty::Int => group.len() == 1 && is_kept() && !varying.contains(&(id, index)),
                    Ty::Board | Ty::Lanes(_) => false,
                }
        };
        useful[id] = function.parameters().iter().enumerate().map(is_useful).collect();
    }
    useful
}

/// By function and index, those that another function passes a variable. A copy for the constant
/// calls would only stand beside the original.
fn varying_parameters(module: &Module, graph: &CallGraph) -> FxHashSet<(FunctionId, usize)> {
    let calls = graph
        .callees_first()
        .flat_map(|id| module.functions[id].calls().filter(move |call| call.0 != id));
    let varying = calls.flat_map(|(callee, arguments)| {
        (0..arguments.len())
            .filter(|&index| arguments[index].constant().is_none())
            .map(move |index| (callee, index))
    });
    varying.collect()
}

/// The arguments of each call of the function to itself.
pub fn self_calls(function: &Function, id: FunctionId) -> impl Iterator<Item = &[Value]> {
    function.calls().filter(move |call| call.0 == id).map(|call| call.1)
}
