//! Where each variable is defined, and how often it is used.

use crate::ir::{Binary, Block, Function, Instruction, Op, Ty, Value, Variable};
use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashMap;

pub struct Definitions<'a> {
    function: &'a Function,
    instructions: SecondaryMap<Variable, Option<&'a Instruction>>,
}

impl<'a> Definitions<'a> {
    pub fn new(function: &'a Function) -> Self {
        let mut definitions = SecondaryMap::with_capacity(function.variables.len());
        for instruction in function.instructions() {
            instruction.results.iter().for_each(|&result| definitions[result] = Some(instruction));
        }
        Self { function, instructions: definitions }
    }

    pub fn type_of(&self, value: Value) -> Ty {
        self.function.type_of(value)
    }

    /// `None` for a constant or a block's parameter.
    pub fn of(&self, value: Value) -> Option<(Op, &'a [Value])> {
        let instruction = self.instructions[value.variable()?]?;
        Some((instruction.op, &instruction.arguments))
    }

    /// The value as another plus a constant, which may be 0.
    pub fn split_offset(&self, value: Value) -> (Value, i64) {
        match self.of(value) {
            Some((Op::Binary(Binary::Add), &[root, Value::Constant(_, offset)])) => (root, offset),
            _ => (value, 0),
        }
    }
}

pub fn homes(function: &Function) -> SecondaryMap<Variable, Block> {
    let mut homes = SecondaryMap::with_default(Function::ENTRY);
    for (block, data) in &function.blocks {
        data.definitions().for_each(|variable| homes[variable] = block);
    }
    homes
}

pub fn use_counts(function: &Function) -> SecondaryMap<Variable, u32> {
    let mut counts = SecondaryMap::with_capacity(function.variables.len());
    function.blocks.values().flat_map(|block| block.uses()).for_each(|used| counts[used] += 1);
    counts
}

/// The variables that are another value plus a constant.
pub type Offsets = FxHashMap<Variable, (Value, i64)>;

pub fn offsets(function: &Function) -> Offsets {
    let offset = |instruction: &Instruction| match (instruction.op, &instruction.arguments[..]) {
        (Op::Binary(Binary::Add), &[root, Value::Constant(_, offset)]) => {
            Some((instruction.results[0], (root, offset)))
        }
        _ => None,
    };
    function.instructions().filter_map(offset).collect()
}
