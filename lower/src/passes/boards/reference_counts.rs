//! Inserts retains and releases, and tells each `SetCell` whether it may write in place.
//!
//! A variable that owns a reference gives it away at its last use, or releases it just after.

use super::borrowing::{LiveBoards, Node, boards, owners};
use crate::ir::*;
use cranelift_entity::SecondaryMap;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeSet;

pub fn insert(module: &mut Module) {
    if module.fields.is_empty() {
        return;
    }
    let owners = owners(module);
    let mut takes: SecondaryMap<FunctionId, Vec<bool>> = SecondaryMap::new();
    for (id, function) in &module.functions {
        takes[id] = function.parameters().iter().map(|&p| owners.contains(&(id, p))).collect();
    }
    for (id, function) in module.functions.iter_mut() {
        let counter =
            Counter { id, owners: &owners, takes: &takes, live: LiveBoards::new(function) };
        function.blocks.keys().for_each(|block| counter.block(function, block));
        let parameters = boards(function, function.parameter_values(Function::ENTRY));
        function.borrowed = parameters.filter(|&p| !counter.owns(p.into())).collect();
        write_in_place_when_unique(function);
    }
}

struct Counter<'a> {
    id: FunctionId,
    owners: &'a FxHashSet<Node>,
    /// For each function, which parameters take a reference.
    takes: &'a SecondaryMap<FunctionId, Vec<bool>>,
    live: LiveBoards,
}

impl Counter<'_> {
    fn owns(&self, value: Value) -> bool {
        value.variable().is_some_and(|variable| self.owners.contains(&(self.id, variable)))
    }

    fn block(&self, function: &mut Function, block: Block) {
        let mut live = self.live.before_exit(function, &function.blocks[block].exit);
        let mut reversed = self.leave(function, block, &live);
        reversed.reverse();
        for instruction in
            std::mem::take(&mut function.blocks[block].instructions).into_iter().rev()
        {
            self.instruction(function, instruction, &mut live, &mut reversed);
        }
        let data = &mut function.blocks[block];
        let unused = data.parameters.iter().filter(|&&p| self.owns(p.into()) && !live.contains(&p));
        reversed.extend(unused.map(|&parameter| count(Op::Release, parameter.into())));
        data.instructions = reversed.into_iter().rev().collect();
    }

    fn instruction(
        &self,
        function: &Function,
        mut instruction: Instruction,
        live: &mut BTreeSet<Variable>,
        reversed: &mut Vec<Instruction>,
    ) {
        let is_dying =
            |value: Value| self.owns(value) && value.variable().is_some_and(|v| !live.contains(&v));
        if let Op::SetCell(reuse @ Reuse::IfUnique) = &mut instruction.op {
            *reuse =
                if is_dying(instruction.arguments[0]) { Reuse::IfUnique } else { Reuse::Never };
        }
        let is_taken = |index: usize| match instruction.op {
            Op::Call(callee) => self.takes[callee][index],
            op => {
                index == 0
                    && matches!(
                        op,
                        Op::SetCell(Reuse::IfUnique | Reuse::Fresh) | Op::Unshare | Op::Undo
                    )
            }
        };
        let (mut taken, mut lent) = (Vec::new(), BTreeSet::new());
        for (index, &argument) in instruction.arguments.iter().enumerate() {
            match function.type_of(argument) {
                Ty::Board if is_taken(index) => taken.push(argument),
                Ty::Board => drop(lent.insert(argument)),
                _ => {}
            }
        }
        let ended =
            lent.iter().copied().chain(instruction.result_values()).filter(|&v| is_dying(v));
        reversed.extend(ended.map(|value| count(Op::Release, value)));
        let retains = retains(taken, |value| is_dying(value) && !lent.contains(&value));
        live.extend(boards(function, instruction.arguments.clone()));
        reversed.push(instruction);
        reversed.extend(retains);
    }

    /// Counts for each way out. Gives those that belong at the end of the block itself.
    fn leave(
        &self,
        function: &mut Function,
        block: Block,
        live: &BTreeSet<Variable>,
    ) -> Vec<Instruction> {
        let mut exit = std::mem::take(&mut function.blocks[block].exit);
        let along = |function: &Function, edge: &Edge| {
            let takes =
                function.blocks[edge.target].parameters.iter().map(|&p| self.owns(p.into()));
            self.hand_over(function, &edge.arguments, takes, live, self.live.at_start(edge.target))
        };
        let counts = match &mut exit {
            Exit::Jump(edge) => along(function, edge),
            Exit::Return(values) => {
                self.hand_over(function, values, std::iter::repeat(true), live, &[])
            }
            Exit::TailCall(callee, arguments) => {
                self.hand_over(function, arguments, self.takes[*callee].iter().copied(), live, &[])
            }
            other => {
                for edge in other.edges_mut() {
                    let instructions = along(function, edge);
                    if !instructions.is_empty() {
                        let data = BlockData {
                            instructions,
                            exit: Exit::Jump(edge.clone()),
                            ..Default::default()
                        };
                        *edge = Edge::new(function.blocks.push(data), &[]);
                    }
                }
                Vec::new()
            }
        };
        function.blocks[block].exit = exit;
        counts
    }

    fn hand_over(
        &self,
        function: &Function,
        values: &[Value],
        takes: impl Iterator<Item = bool>,
        live: &BTreeSet<Variable>,
        still_live: &[Variable],
    ) -> Vec<Instruction> {
        let is_dying = |value: Value| {
            self.owns(value) && value.variable().is_some_and(|v| !still_live.contains(&v))
        };
        let taken = values
            .iter()
            .zip(takes)
            .filter(|&(&v, takes)| takes && function.type_of(v) == Ty::Board);
        let taken: Vec<Value> = taken.map(|(&value, _)| value).collect();
        let ended =
            live.iter().map(|&v| Value::from(v)).filter(|&v| is_dying(v) && !taken.contains(&v));
        let releases: Vec<Instruction> = ended.map(|value| count(Op::Release, value)).collect();
        [retains(taken, is_dying), releases].concat()
    }
}

/// One for each reference taken, less one for each value that can give its own.
fn retains(taken: Vec<Value>, can_give: impl Fn(Value) -> bool) -> Vec<Instruction> {
    let mut given = FxHashSet::default();
    let needed = taken.into_iter().filter(|&value| !(can_give(value) && given.insert(value)));
    needed.map(|value| count(Op::Retain, value)).collect()
}

fn count(op: Op, board: Value) -> Instruction {
    Instruction::without_result(op, &[board], Site::default())
}

/// A board that this function made, and never retained or lent to a callee, has one reference.
fn write_in_place_when_unique(function: &mut Function) {
    let mut pending: Vec<Value> = function.parameter_values(Function::ENTRY).to_vec();
    for instruction in function.instructions() {
        if let Op::Retain | Op::Call(_) | Op::Shared(_) | Op::Recall = instruction.op {
            pending
                .extend(instruction.arguments.iter().copied().chain(instruction.result_values()));
        }
    }
    let mut flows: FxHashMap<Value, Vec<Value>> = FxHashMap::default();
    for edge in function.blocks.values().flat_map(|block| block.exit.edges()) {
        for (&argument, parameter) in
            edge.arguments.iter().zip(function.parameter_values(edge.target))
        {
            flows.entry(argument).or_default().push(parameter);
        }
    }
    let mut maybe_shared = FxHashSet::default();
    while let Some(value) = pending.pop() {
        if maybe_shared.insert(value) {
            pending.extend(flows.remove(&value).unwrap_or_default());
        }
    }
    for instruction in function.blocks.values_mut().flat_map(|block| &mut block.instructions) {
        if instruction.op == Op::SetCell(Reuse::IfUnique)
            && !maybe_shared.contains(&instruction.arguments[0])
        {
            instruction.op = Op::SetCell(Reuse::Always);
        }
    }
}
