//! Bounded inlining, from the leaves up. A costly value without effects is shared instead.

use super::duplicate::{copy_from, split_block};
use super::{survey, tail_loops, tidy};
use crate::analysis::cfg::Cfg;
use crate::ir::{Block, Exit, Function, FunctionId, Instruction, Module, Op};
use cranelift_entity::SecondaryMap;

/// A function this small is copied into every caller.
const SMALL: usize = 40;
/// A larger one is, if the copies add no more than this.
const MOST_GROWTH: usize = 160;
/// The size up to which a function moves into its only caller.
const MOST_MOVED: usize = 400;
/// A caller this large takes only functions that are no larger than a call.
const FULL_CALLER: usize = 1200;
const TINY: usize = 6;
/// The size that a function may reach by taking one copy of itself for each call.
const MOST_RECURSIVE: usize = 150;

#[derive(Clone, Copy, Default, PartialEq)]
enum Treatment {
    #[default]
    Call,
    Inline {
        size: usize,
    },
    Share,
}

pub fn run(module: &mut Module) {
    let (graph, effects) = survey(module);
    let mut treatments: SecondaryMap<FunctionId, Treatment> = SecondaryMap::new();
    for id in graph.callees_first() {
        let mut function = std::mem::take(&mut module.functions[id]);
        // First, so that a repeated call is seen while it is still one instruction.
        tidy(&mut function, &effects);
        let mut changed = !function.cold && treat_calls(&mut function, module, &treatments);
        changed |= tail_loops::run(&mut function, id);
        if changed {
            tidy(&mut function, &effects);
        }

        let (size, copies) = (function.size(), graph.call_counts[id] as usize);
        let is_pure_value = function.parameters().is_empty()
            && effects.of_function(id).is_repeatable()
            && !graph.is_recursive[id];
        let is_worth_copying =
            size <= SMALL || size <= MOST_MOVED && size * copies <= size + MOST_GROWTH;
        treatments[id] = match () {
            _ if function.cold || function.callees().any(|callee| callee == id) => Treatment::Call,
            _ if is_pure_value && is_costly(&function) => Treatment::Share,
            _ if is_worth_copying => Treatment::Inline { size },
            _ => Treatment::Call,
        };
        module.functions[id] = function;
    }
}

/// Unfolds a small recursive function once, which spares the calls that end at once.
pub fn into_recursion(module: &mut Module) {
    let (graph, effects) = survey(module);
    let mut treatments: SecondaryMap<FunctionId, Treatment> = SecondaryMap::new();
    for id in graph.callees_first() {
        let original = &module.functions[id];
        let (size, calls) = (original.size(), original.callees().filter(|&to| to == id).count());
        if calls > 0 && size * (calls + 1) <= MOST_RECURSIVE {
            let mut function = original.clone();
            treatments[id] = Treatment::Inline { size };
            treat_calls(&mut function, module, &treatments);
            treatments[id] = Treatment::Call;
            tidy(&mut function, &effects);
            module.functions[id] = function;
        }
    }
}

fn is_costly(function: &Function) -> bool {
    let cfg = Cfg::new(function);
    function.size() > SMALL
        || function.blocks.values().any(|block| block.exit.callee().is_some())
        || function
            .instructions()
            .any(|i| matches!(i.op, Op::Call(_) | Op::NewBoard | Op::SetCell(_)))
        || cfg.order.iter().any(|&block| cfg.is_loop_header(block))
}

fn treat_calls(
    function: &mut Function,
    module: &Module,
    treatments: &SecondaryMap<FunctionId, Treatment>,
) -> bool {
    let mut room = FULL_CALLER.saturating_sub(function.size());
    let mut changed = false;
    let mut decide = |callee: FunctionId| {
        let treatment = match treatments[callee] {
            Treatment::Inline { size } if size > room.max(TINY) => Treatment::Call,
            treatment => treatment,
        };
        if let Treatment::Inline { size } = treatment {
            room = room.saturating_sub(size);
        }
        changed |= treatment != Treatment::Call;
        treatment
    };
    for block in function.blocks.keys() {
        if let Some(callee) = function.blocks[block].exit.callee() {
            match decide(callee) {
                Treatment::Inline { .. } => {
                    inline_tail_call(function, block, &module.functions[callee])
                }
                Treatment::Share => end_with(function, block, Op::Shared(callee), None),
                Treatment::Call => {}
            }
        }
        // Backward, so that each instruction moves at most once as the block is split.
        for index in (0..function.blocks[block].instructions.len()).rev() {
            let op = &mut function.blocks[block].instructions[index].op;
            let Op::Call(callee) = *op else { continue };
            match decide(callee) {
                Treatment::Inline { .. } => {
                    inline_call(function, block, index, &module.functions[callee])
                }
                Treatment::Share => *op = Op::Shared(callee),
                Treatment::Call => {}
            }
        }
    }
    changed
}

fn inline_tail_call(function: &mut Function, block: Block, callee: &Function) {
    let entry = copy_from(function, callee)[0];
    let exit = &mut function.blocks[block].exit;
    *exit = Exit::jump(entry, exit.operands());
}

fn inline_call(function: &mut Function, block: Block, index: usize, callee: &Function) {
    let after = split_block(function, block, index + 1);
    let call = function.blocks[block].instructions.remove(index);
    function.blocks[after].parameters = call.results.to_vec();
    let copies = copy_from(function, callee);
    function.blocks[block].exit = Exit::jump(copies[0], &call.arguments);
    function.blocks[block].exit_site = call.site;
    for copy in copies {
        match &function.blocks[copy].exit {
            Exit::Return(values) => function.blocks[copy].exit = Exit::jump(after, values),
            &Exit::TailCall(next, _) => end_with(function, copy, Op::Call(next), Some(after)),
            _ => {}
        }
    }
}

/// Replaces a tail call with an instruction whose results go to `next`, or are returned.
fn end_with(function: &mut Function, block: Block, op: Op, next: Option<Block>) {
    let types =
        next.map_or_else(|| function.results.clone(), |next| function.parameter_types(next));
    let results = types.into_iter().map(|ty| function.variables.push(ty)).collect();
    let data = &mut function.blocks[block];
    let call =
        Instruction { op, arguments: data.exit.operands().into(), results, site: data.exit_site };
    data.exit = match next {
        Some(next) => Exit::jump(next, &call.result_values()),
        None => Exit::Return(call.result_values()),
    };
    data.instructions.push(call);
}
