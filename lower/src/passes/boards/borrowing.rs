//! Decides which board variables own a reference. A parameter is borrowed unless owning it could
//! save a copy or a count, or a tail call needs it to.

use crate::analysis::cfg::Cfg;
use crate::analysis::liveness::live_at_start;
use crate::ir::{Block, Exit, Function, FunctionId, Module, Op, Reuse, Ty, Value, Variable};
use cranelift_entity::SecondaryMap;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeSet;

/// A search that keeps its board copies one this small outright, which beats counting or undoing.
pub const CHEAP_COPY_BYTES: i64 = 128;

pub type Node = (FunctionId, Variable);

/// The board variables that are needed at the start of each block.
pub struct LiveBoards(SecondaryMap<Block, Vec<Variable>>);

impl LiveBoards {
    pub fn new(function: &Function) -> Self {
        let is_board = |variable| function.variables[variable] == Ty::Board;
        Self(live_at_start(function, &Cfg::new(function), is_board, |_, _| false))
    }

    pub fn at_start(&self, block: Block) -> &[Variable] {
        &self.0[block]
    }

    pub fn before_exit(&self, function: &Function, exit: &Exit) -> BTreeSet<Variable> {
        let later = exit.edges().iter().flat_map(|edge| &self.0[edge.target]).copied();
        later.chain(boards(function, exit.values())).collect()
    }
}

pub fn boards(
    function: &Function,
    values: impl IntoIterator<Item = Value>,
) -> impl Iterator<Item = Variable> {
    values.into_iter().filter_map(Value::variable).filter(|&v| function.variables[v] == Ty::Board)
}

/// "If the first owns, so does the second", and the variables that own in any case.
#[derive(Default)]
struct Constraints {
    implications: FxHashMap<Node, Vec<Node>>,
    owners: Vec<Node>,
    /// Boards that could be written in place if they were owned.
    writers: Vec<Node>,
    /// Parameters that a recursive call passes a board that it still needs.
    backtracked: FxHashSet<Node>,
    /// Results that are kept alive elsewhere for as long as they can be used.
    lent: FxHashSet<Node>,
}

pub fn owners(module: &Module) -> FxHashSet<Node> {
    let mut constraints = Constraints::default();
    module.functions.keys().for_each(|id| constraints.add_function(module, id));
    if module.cell_bytes() <= CHEAP_COPY_BYTES {
        constraints.writers.retain(|writer| !constraints.backtracked.contains(writer));
    }
    constraints.owners.append(&mut constraints.writers);
    let mut owners = FxHashSet::default();
    while let Some(node) = constraints.owners.pop() {
        if !constraints.lent.contains(&node) && owners.insert(node) {
            constraints.owners.extend(constraints.implications.remove(&node).unwrap_or_default());
        }
    }
    owners
}

impl Constraints {
    fn add_function(&mut self, module: &Module, id: FunctionId) {
        let function = &module.functions[id];
        let live_boards = LiveBoards::new(function);
        let passed =
            |arguments: &[Value], callee: FunctionId, block: Block| -> Vec<(Variable, Node)> {
                let pairs =
                    arguments.iter().zip(&module.functions[callee].blocks[block].parameters);
                pairs
                    .filter_map(|(&a, &p)| Some((boards(function, [a]).next()?, (callee, p))))
                    .collect()
            };
        for data in function.blocks.values() {
            for edge in data.exit.edges() {
                for (argument, parameter) in passed(&edge.arguments, id, edge.target) {
                    self.imply((id, argument), parameter);
                    if !live_boards.at_start(edge.target).contains(&argument) {
                        self.imply(parameter, (id, argument));
                    }
                }
            }
            match &data.exit {
                Exit::Return(values) => {
                    self.owners.extend(boards(function, values.clone()).map(|v| (id, v)))
                }
                Exit::TailCall(callee, arguments) => {
                    for (argument, parameter) in passed(arguments, *callee, Function::ENTRY) {
                        self.imply((id, argument), parameter);
                        self.imply(parameter, (id, argument));
                    }
                }
                _ => {}
            }

            let mut live = live_boards.before_exit(function, &data.exit);
            for instruction in data.instructions.iter().rev() {
                let results = boards(function, instruction.result_values()).map(|v| (id, v));
                match instruction.op {
                    Op::Shared(_) | Op::Recall => self.lent.extend(results),
                    _ => self.owners.extend(results),
                }
                match (instruction.op, &instruction.arguments[..]) {
                    (Op::SetCell(Reuse::IfUnique) | Op::Unshare, [Value::Variable(board), ..])
                        if !live.contains(board) =>
                    {
                        self.writers.push((id, *board));
                    }
                    (Op::Call(callee), arguments) => {
                        for (argument, parameter) in passed(arguments, callee, Function::ENTRY) {
                            if !live.contains(&argument) {
                                self.imply(parameter, (id, argument));
                            } else if callee == id {
                                self.backtracked.insert(parameter);
                            }
                        }
                    }
                    _ => {}
                }
                live.extend(boards(function, instruction.arguments.clone()));
            }
        }
    }

    fn imply(&mut self, owner: Node, also: Node) {
        self.implications.entry(owner).or_default().push(also);
    }
}
