//! Bounded inlining, from the leaves up. A costly value that neither talks nor draws is shared instead.

use super::{accumulate, sharing, tail_loops};
use crate::analysis::call_graph::CallGraph;
use crate::analysis::cfg::Cfg;
use crate::analysis::survey;
use crate::ir::{Block, Exit, Function, FunctionId, Instruction, Module, Op, Role};
use crate::passes::branches::tables;
use crate::passes::duplicate::{copy_from, split_block};
use crate::passes::tidy::tidy;
use cranelift_entity::SecondaryMap;

/// A function this small is copied into every caller.
const SMALL: usize = 40;
/// A loop takes a larger one, the more arguments a call would have to move.
const SAVED_PER_ARGUMENT: usize = 6;
/// Any caller does, if the copies add no more than this.
const MOST_GROWTH: usize = 160;
/// The size up to which a function moves into its only caller.
const MOST_MOVED: usize = 400;
/// A caller this large takes only functions that are no larger than a call.
const FULL_CALLER: usize = 1200;
const TINY: usize = 6;
/// One round may add this much, and as much again as the program had.
const PROGRAM_GROWTH: usize = 8000;

#[derive(Clone, Copy)]
pub enum Treatment<'a> {
    Call,
    /// Puts this body in the call's place.
    Inline(&'a Function),
    Share,
}

/// What is known of a function once it has taken in its own callees.
#[derive(Clone, Copy, Default, PartialEq)]
enum Use {
    #[default]
    Called,
    Shared,
    Copied,
    CopiedIntoLoops,
}

pub fn run(module: &mut Module) {
    let (graph, effects) = survey(module);
    let may_share = sharing::allowed(module, &graph, &effects);
    let mut uses: SecondaryMap<FunctionId, Use> = SecondaryMap::new();
    let mut program_room =
        PROGRAM_GROWTH + graph.callees_first().map(|id| module.functions[id].size()).sum::<usize>();
    for id in graph.callees_first() {
        let mut function = std::mem::take(&mut module.functions[id]);
        // First, so that a repeated call is seen while it is still one instruction.
        tidy(&mut function, &effects);
        if tables::run(&mut function) {
            tidy(&mut function, &effects);
        }
        let size_before = function.size();
        let mut room = FULL_CALLER.saturating_sub(size_before).min(program_room);
        let headers = Cfg::new(&function).nearest_headers();
        let decide = |callee: FunctionId, block: Block| {
            let (body, is_in_loop) = (&module.functions[callee], headers[block].is_some());
            match uses[callee] {
                Use::Shared => return Treatment::Share,
                Use::Called => return Treatment::Call,
                Use::CopiedIntoLoops if !is_in_loop => return Treatment::Call,
                Use::Copied | Use::CopiedIntoLoops => {}
            }
            // A search is entered once, so its first function can stay first; and one level of it
            // is enough for the registers and for unrolling.
            let group = graph.group_of[callee];
            let is_level = body.callees().any(|next| graph.group_of[next] == group)
                && (group != graph.group_of[id] || is_in_loop && Cfg::new(body).has_loop());
            let size = body.size();
            if size > TINY && (size > room || is_level) {
                return Treatment::Call;
            }
            room = room.saturating_sub(size);
            Treatment::Inline(body)
        };
        if function.role != Role::Wire && treat_calls(&mut function, decide) {
            tidy(&mut function, &effects);
        }
        let recursions = &mut module.interface.recursions;
        let accumulates = accumulate::run(&mut function, id, &effects, recursions.len());
        recursions.extend(accumulates.then(|| (function.source_name().to_owned(), function.site)));
        if accumulates || tail_loops::run(&mut function, id) {
            tidy(&mut function, &effects);
        }

        program_room = program_room.saturating_sub(function.size().saturating_sub(size_before));
        if function.role == Role::Ordinary && function.callees().all(|callee| callee != id) {
            let is_shared = may_share[id] && is_costly(&function);
            uses[id] = if is_shared { Use::Shared } else { use_by_size(&function, id, &graph) };
        }
        module.functions[id] = function;
    }
}

fn use_by_size(function: &Function, id: FunctionId, graph: &CallGraph) -> Use {
    let (size, copies) = (function.size(), graph.call_counts[id] as usize);
    // Recursion is where a game spends its time.
    let growth = if graph.is_recursive[id] { 2 * MOST_GROWTH } else { MOST_GROWTH };
    if size <= SMALL || size <= MOST_MOVED && size * copies <= size + growth {
        Use::Copied
    } else if size <= SMALL + SAVED_PER_ARGUMENT * function.parameters().len() {
        Use::CopiedIntoLoops
    } else {
        Use::Called
    }
}

fn is_costly(function: &Function) -> bool {
    function.size() > SMALL
        || function.blocks.values().any(|block| block.exit.callee().is_some())
        || function.instructions().any(|i| {
            i.op.is_question() || matches!(i.op, Op::Call(_) | Op::NewBoard | Op::SetCell(_))
        })
        || Cfg::new(function).has_loop()
}

/// Whether any call was changed. Calls in the inlined bodies are left alone.
pub fn treat_calls<'a>(
    function: &mut Function,
    mut decide: impl FnMut(FunctionId, Block) -> Treatment<'a>,
) -> bool {
    let mut changed = false;
    let mut decide = |callee: FunctionId, block: Block| {
        let treatment = decide(callee, block);
        changed |= !matches!(treatment, Treatment::Call);
        treatment
    };
    for block in function.blocks.keys() {
        // Backward, so that each instruction moves at most once as the block is split.
        let calls = (0..function.blocks[block].instructions.len()).rev();
        if let Some(callee) = function.blocks[block].exit.callee() {
            match decide(callee, block) {
                Treatment::Inline(body) => inline_tail_call(function, block, body),
                Treatment::Share => end_with(function, block, Op::Shared(callee), None),
                Treatment::Call => {}
            }
        }
        for index in calls {
            let op = &mut function.blocks[block].instructions[index].op;
            let Op::Call(callee) = *op else { continue };
            match decide(callee, block) {
                Treatment::Inline(body) => inline_call(function, block, index, body),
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
