//! Functions, blocks and instructions.

use super::{FunctionId, Op, Site, Ty, Value};
use cranelift_entity::{PrimaryMap, entity_impl};
use smallvec::SmallVec;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Variable(u32);
entity_impl!(Variable, "v");

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Block(u32);
entity_impl!(Block, "b");

pub type Values = SmallVec<[Value; 3]>;

#[derive(Clone, Debug, Default)]
pub struct Function {
    pub name: String,
    pub site: Site,
    pub results: Vec<Ty>,
    pub blocks: PrimaryMap<Block, BlockData>,
    pub variables: PrimaryMap<Variable, Ty>,
    pub role: Role,
    /// The board parameters whose reference stays with the caller.
    pub borrowed: Vec<Variable>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Role {
    #[default]
    Ordinary,
    /// It only passes values to or from the runtime, so it is kept small.
    Wire,
}

#[derive(Clone, Debug, Default)]
pub struct BlockData {
    pub parameters: Vec<Variable>,
    pub instructions: Vec<Instruction>,
    pub exit: Exit,
    pub exit_site: Site,
    /// On a loop's header: how often it can run each time that the loop is entered.
    pub trip_limit: Option<u64>,
}

#[derive(Clone, Debug)]
pub struct Instruction {
    pub op: Op,
    pub arguments: Values,
    pub results: SmallVec<[Variable; 2]>,
    pub site: Site,
}

#[derive(Clone, Debug, Default)]
pub enum Exit {
    Jump(Edge),
    /// The first edge is taken when the condition holds.
    Branch(Value, [Edge; 2]),
    Return(Values),
    /// Takes no stack.
    TailCall(FunctionId, Values),
    #[default]
    Unreachable,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edge {
    pub target: Block,
    pub arguments: Values,
}

impl Function {
    /// No edge leads to it, and its parameters are the function's.
    pub const ENTRY: Block = Block(0);

    pub fn parameters(&self) -> &[Variable] {
        &self.blocks[Self::ENTRY].parameters
    }

    pub fn type_of(&self, value: Value) -> Ty {
        match value {
            Value::Variable(variable) => self.variables[variable],
            Value::Constant(ty, _) => ty,
        }
    }

    pub fn instructions(&self) -> impl Iterator<Item = &Instruction> {
        self.blocks.values().flat_map(|block| &block.instructions)
    }

    /// The blocks that can be reached, each after those that dominate it.
    pub fn reverse_postorder(&self) -> Vec<Block> {
        let mut seen = vec![false; self.blocks.len()];
        let mut order = Vec::with_capacity(self.blocks.len());
        let mut stack = vec![(Self::ENTRY, 0)];
        while let Some((block, visited)) = stack.pop() {
            let Some(edge) = self.blocks[block].exit.edges().iter().rev().nth(visited) else {
                order.push(block);
                continue;
            };
            stack.push((block, visited + 1));
            if !std::mem::replace(&mut seen[edge.target.as_u32() as usize], true) {
                stack.push((edge.target, 0));
            }
        }
        order.reverse();
        order
    }

    /// The name without the number that a specialised copy has.
    pub fn source_name(&self) -> &str {
        self.name.split('.').next().unwrap_or_default()
    }

    pub(crate) fn sets_cells(&self) -> bool {
        self.instructions().any(|instruction| matches!(instruction.op, Op::SetCell(_)))
    }

    /// The callee and arguments of each call.
    pub(crate) fn calls(&self) -> impl Iterator<Item = (FunctionId, &[Value])> {
        let exits = self.blocks.values().map(|block| &block.exit);
        let tail_calls = exits.filter_map(|exit| Some((exit.callee()?, exit.operands())));
        let calls = self.instructions().filter_map(|i| Some((i.op.callee()?, &i.arguments[..])));
        calls.chain(tail_calls)
    }

    /// Once for each call.
    pub fn callees(&self) -> impl Iterator<Item = FunctionId> {
        self.calls().map(|(callee, _)| callee)
    }

    /// Lets `edit` change the callee and arguments of each call.
    pub(crate) fn edit_calls(&mut self, mut edit: impl FnMut(&mut FunctionId, &mut Values)) {
        for block in self.blocks.values_mut() {
            for instruction in &mut block.instructions {
                if let Op::Call(callee) | Op::Shared(callee) = &mut instruction.op {
                    edit(callee, &mut instruction.arguments);
                }
            }
            if let Exit::TailCall(callee, arguments) = &mut block.exit {
                edit(callee, arguments);
            }
        }
    }

    /// Roughly the number of machine instructions.
    pub(crate) fn size(&self) -> usize {
        self.blocks.values().map(BlockData::size).sum()
    }

    pub(crate) fn add_block(&mut self, types: impl IntoIterator<Item = Ty>) -> Block {
        let parameters = types.into_iter().map(|ty| self.variables.push(ty)).collect();
        self.blocks.push(BlockData { parameters, ..BlockData::default() })
    }

    pub fn parameter_types(&self, block: Block) -> Vec<Ty> {
        self.blocks[block].parameters.iter().map(|&parameter| self.variables[parameter]).collect()
    }

    pub(crate) fn parameter_values(&self, block: Block) -> Values {
        self.blocks[block].parameters.iter().map(|&parameter| parameter.into()).collect()
    }

    /// An instruction with one fresh result, not yet in any block.
    pub(crate) fn define(
        &mut self,
        op: Op,
        arguments: &[Value],
        ty: Ty,
        site: Site,
    ) -> Instruction {
        let results = [self.variables.push(ty)].into_iter().collect();
        Instruction { op, arguments: Values::from_slice(arguments), results, site }
    }

    /// The type of the result of arithmetic or a division.
    pub(crate) fn result_type(&self, op: Op, arguments: &[Value]) -> Ty {
        match op {
            Op::Binary(_) | Op::Select | Op::Lookup => self.type_of(arguments[1]),
            Op::Compare(_) | Op::SameCells | Op::HasRun { .. } => Ty::Bool,
            Op::Gather { .. } | Op::Tag => Ty::Tag,
            Op::NewBoard | Op::SetCell(_) | Op::Unshare => Ty::Board,
            _ => Ty::Int,
        }
    }
}

impl BlockData {
    pub(crate) fn size(&self) -> usize {
        let exit = 1 + self.exit.values().count() / 4;
        self.instructions.iter().map(Instruction::size).sum::<usize>() + exit
    }

    pub(crate) fn definitions(&self) -> impl Iterator<Item = Variable> {
        let results = self.instructions.iter().flat_map(|instruction| &instruction.results);
        self.parameters.iter().chain(results).copied()
    }

    pub(crate) fn definitions_mut(&mut self) -> impl Iterator<Item = &mut Variable> {
        let results = self.instructions.iter_mut().flat_map(|instruction| &mut instruction.results);
        self.parameters.iter_mut().chain(results)
    }

    /// Every operand.
    pub fn values(&self) -> impl Iterator<Item = Value> {
        let arguments = self.instructions.iter().flat_map(|instruction| &instruction.arguments);
        arguments.copied().chain(self.exit.values())
    }

    pub(crate) fn uses(&self) -> impl Iterator<Item = Variable> {
        self.values().filter_map(Value::variable)
    }

    /// Replaces each use of a variable.
    pub(crate) fn substitute(&mut self, mut replacement: impl FnMut(Variable) -> Value) {
        let mut replace = |value: &mut Value| {
            if let Value::Variable(variable) = *value {
                *value = replacement(variable);
            }
        };
        for instruction in &mut self.instructions {
            instruction.arguments.iter_mut().for_each(&mut replace);
        }
        self.exit.edit_values(replace);
    }
}

impl Instruction {
    /// The IR has no copy, so this is a choice that folds away.
    pub(crate) fn become_copy_of(&mut self, value: Value) {
        (self.op, self.arguments) = (Op::Select, [Value::TRUE, value, value].into());
    }

    pub(crate) fn without_result(op: Op, arguments: &[Value], site: Site) -> Self {
        Self { op, arguments: arguments.into(), results: SmallVec::new(), site }
    }

    pub(crate) fn size(&self) -> usize {
        match self.op {
            Op::LongestRun(lines) => lines.directions().len() * 5,
            Op::Count => 8,
            Op::Lookup => 1,
            Op::Matches { cells, .. } => 1 + cells as usize / 4,
            Op::SetCell(_) | Op::SameCells => 5 + self.arguments.len(),
            _ => 1 + (self.arguments.len() + self.results.len()) / 5,
        }
    }

    pub(crate) fn result_values(&self) -> Values {
        self.results.iter().map(|&result| result.into()).collect()
    }
}

impl Exit {
    pub(crate) fn jump(target: Block, arguments: &[Value]) -> Self {
        Self::Jump(Edge::new(target, arguments))
    }

    pub fn edges(&self) -> &[Edge] {
        match self {
            Self::Jump(edge) => std::slice::from_ref(edge),
            Self::Branch(_, edges) => edges,
            _ => &[],
        }
    }

    pub(crate) fn edges_mut(&mut self) -> &mut [Edge] {
        match self {
            Self::Jump(edge) => std::slice::from_mut(edge),
            Self::Branch(_, edges) => edges,
            _ => &mut [],
        }
    }

    pub(crate) fn callee(&self) -> Option<FunctionId> {
        match self {
            Self::TailCall(callee, _) => Some(*callee),
            _ => None,
        }
    }

    /// What the exit uses apart from its edges' arguments.
    pub(crate) fn operands(&self) -> &[Value] {
        match self {
            Self::Branch(condition, _) => std::slice::from_ref(condition),
            Self::Return(values) | Self::TailCall(_, values) => values,
            _ => &[],
        }
    }

    pub(crate) fn operands_mut(&mut self) -> &mut [Value] {
        match self {
            Self::Branch(condition, _) => std::slice::from_mut(condition),
            Self::Return(values) | Self::TailCall(_, values) => values,
            _ => &mut [],
        }
    }

    pub(crate) fn values(&self) -> impl Iterator<Item = Value> {
        self.operands().iter().chain(self.edges().iter().flat_map(|edge| &edge.arguments)).copied()
    }

    pub(crate) fn edit_values(&mut self, mut edit: impl FnMut(&mut Value)) {
        self.operands_mut().iter_mut().for_each(&mut edit);
        self.edges_mut().iter_mut().flat_map(|edge| &mut edge.arguments).for_each(edit);
    }
}

impl Edge {
    pub(crate) fn new(target: Block, arguments: &[Value]) -> Self {
        Self { target, arguments: arguments.into() }
    }
}
