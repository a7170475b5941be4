//! Turns `n + f(n - 1)` into a loop with a running total; likewise a product. Both wrap, so the
//! order does not matter. The loop counts its depth, so endless recursion is still reported.

use super::tail_loops::add_header;
use crate::analysis::cfg::Cfg;
use crate::analysis::effects::{Effect, Effects};
use crate::ir::builder::{Appender, Emit};
use crate::ir::*;
use crate::passes::duplicate::copy_within;
use crate::passes::tidy::clean;

/// As deep as the smallest frames could go on the usual stack, so that endless recursion is
/// reported about as soon as it would have been.
const MOST_DEPTH: i64 = 1 << 23;
/// A few instructions run so fast that they may go deeper.
const MOST_CHEAP_DEPTH: i64 = 1 << 26;
const CHEAP: usize = 60;
const MOST_JOINS: usize = 4;

/// A call of the function itself whose result is only combined with other values and returned.
struct Pending {
    block: Block,
    call: usize,
    op: Binary,
}

/// `blamed` is the function's index in [`Interface::recursions`], if this changes it.
pub fn run(function: &mut Function, id: FunctionId, effects: &Effects, blamed: usize) -> bool {
    if function.results != [Ty::Int] || !function.instructions().any(|i| i.op == Op::Call(id)) {
        return false;
    }
    let mut changed = function.clone();
    return_after_calls(&mut changed, id, effects);
    let is_loop = make_loop(&mut changed, id, effects, blamed);
    if is_loop {
        *function = changed;
    }
    is_loop
}

/// In `n + (if c then 0 else f(n - 1))`, the sum comes after a join. This gives the call its own.
fn return_after_calls(function: &mut Function, id: FunctionId, effects: &Effects) {
    for _ in 0..MOST_JOINS {
        let next_join = |(block, data): (Block, &BlockData)| {
            let Exit::Jump(edge) = &data.exit else { return None };
            let join = &function.blocks[edge.target];
            let is_last_step = join.exit.edges().is_empty()
                && join.instructions.iter().all(|i| i.op.is_arithmetic());
            (is_last_step && data.instructions.iter().any(|i| i.op == Op::Call(id)))
                .then_some((block, edge.target))
        };
        let Some((block, join)) = function.blocks.iter().find_map(next_join) else { return };
        function.blocks[block].exit.edges_mut()[0].target = copy_within(function, &[join])[0];
        clean::run(function, effects);
    }
}

fn make_loop(function: &mut Function, id: FunctionId, effects: &Effects, blamed: usize) -> bool {
    let pending: Vec<Pending> =
        function.blocks.keys().filter_map(|block| find(function, block, id, effects)).collect();
    let Some(op) = pending.first().map(|first| first.op) else { return false };
    let calls =
        function.instructions().filter(|instruction| instruction.op == Op::Call(id)).count();
    // A tail call to another function could not stay one.
    let only_own_tail_calls =
        function.blocks.values().filter_map(|b| b.exit.callee()).all(|to| to == id);
    if calls != pending.len() || !only_own_tail_calls || pending.iter().any(|other| other.op != op)
    {
        return false;
    }

    let is_quick = |op: Op| {
        op == Op::Call(id)
            || !op.is_question()
                && !matches!(op, Op::Call(_) | Op::SetCell(_) | Op::SameCells | Op::Service(_))
    };
    let is_cheap = function.size() <= CHEAP
        && function.instructions().all(|instruction| is_quick(instruction.op))
        && !Cfg::new(function).has_loop();
    let most = if is_cheap { MOST_CHEAP_DEPTH } else { MOST_DEPTH };
    let neutral = Value::int(if op == Binary::Add { 0 } else { 1 });
    let mut next_arguments = Vec::new();
    for Pending { block, call, .. } in pending {
        // With the neutral value for the call's result, the block returns what it adds to it.
        let call = function.blocks[block].instructions.remove(call);
        function.blocks[block]
            .substitute(|used| if used == call.results[0] { neutral } else { used.into() });
        next_arguments.push((block, call.arguments));
    }
    let header = add_header(function);
    let [total, depth] = [neutral, Value::int(0)].map(|start| {
        let parameter = function.variables.push(Ty::Int);
        function.blocks[header].parameters.push(parameter);
        function.blocks[Function::ENTRY].exit.edges_mut()[0].arguments.push(start);
        Value::from(parameter)
    });
    for block in function.blocks.keys() {
        let original = if block == header { Function::ENTRY } else { block };
        let recursion =
            next_arguments.iter().find(|(from, _)| *from == original && block != Function::ENTRY);
        let exit = std::mem::take(&mut function.blocks[block].exit);
        let mut code = Appender { site: function.site, function, block };
        function.blocks[block].exit = match (exit, recursion) {
            (Exit::Return(values), None) => {
                Exit::Return([code.binary(op, total, values[0])][..].into())
            }
            (Exit::Return(values), Some((_, arguments))) => {
                let next =
                    [code.binary(op, total, values[0]), deeper(&mut code, depth, most, blamed)];
                Exit::jump(header, &[&arguments[..], &next].concat())
            }
            (Exit::TailCall(_, arguments), _) => {
                Exit::jump(header, &[&arguments[..], &[total, depth]].concat())
            }
            (exit, _) => exit,
        };
    }
    true
}

fn deeper(code: &mut Appender, depth: Value, most: i64, blamed: usize) -> Value {
    let fits = code.compare(Comparison::Less, depth, Value::int(most));
    let arguments = [fits, Value::int(blamed as i64), Value::int(0)];
    let check = Instruction::without_result(Op::Check(Fault::Recursion), &arguments, code.site);
    code.function.blocks[code.block].instructions.push(check);
    code.with_int(Binary::Add, depth, 1)
}

fn find(function: &Function, block: Block, id: FunctionId, effects: &Effects) -> Option<Pending> {
    let data = &function.blocks[block];
    let Exit::Return(returned) = &data.exit else { return None };
    let call = data.instructions.iter().rposition(|i| effects.of(i.op) != Effect::NONE)?;
    let mut combined = data.instructions[call].result_values().first().copied()?;
    let mut ops = Vec::new();
    for instruction in &data.instructions[call + 1..] {
        match (
            instruction.op,
            instruction.arguments.iter().filter(|&&value| value == combined).count(),
        ) {
            (_, 0) => {}
            (Op::Binary(op @ (Binary::Add | Binary::Multiply)), 1) => {
                ops.push((op, combined));
                combined = instruction.results[0].into();
            }
            _ => return None,
        }
    }
    let op = ops.first()?.0;
    let is_chain = |&(link, value): &(Binary, Value)| {
        link == op && data.values().filter(|&v| v == value).count() == 1
    };
    let qualifies = data.instructions[call].op == Op::Call(id)
        && returned[0] == combined
        && ops.iter().all(is_chain);
    qualifies.then_some(Pending { block, call, op })
}
