//! A function's code between CLIF and bytes: with any number of locals, and branches to nodes.

use super::locals::Allocation;
use cranelift_entity::entity_impl;
use wasm_encoder::{BlockType, BranchHint, Function, Instruction};

/// What browsers accept: the WebAssembly JavaScript Interface, "Implementation-defined Limits".
const MOST_LOCALS: usize = 50_000;
const MOST_BYTES: usize = 7_654_321;
pub const MOST_PARAMETERS: usize = 1000;

/// The function's parameters come first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Local(u32);
entity_impl!(Local);

pub enum Op {
    Plain(Instruction<'static>),
    Get(Local),
    Set(Local),
    /// Whether the `If` or the `BranchIf` that follows is likely to be taken.
    Hint(bool),
    /// A target is a node's position, until `nesting` makes it a depth.
    Branch(usize),
    BranchIf(usize),
    /// The last target is the default.
    BranchTable(Vec<usize>),
    If,
    Block,
    Loop {
        has_dispatcher: bool,
    },
    End,
}

impl Op {
    pub fn targets(&mut self) -> &mut [usize] {
        match self {
            Self::Branch(target) | Self::BranchIf(target) => std::slice::from_mut(target),
            Self::BranchTable(targets) => targets,
            _ => &mut [],
        }
    }
}

pub struct Body {
    pub function: Function,
    pub hints: Vec<BranchHint>,
}

/// `None` if it is too large for a browser.
pub fn encode(code: &[Op], locals: &Allocation) -> Option<Body> {
    let mut function = Function::new_with_locals_types(locals.declared.iter().copied());
    let mut hints = Vec::new();
    let mut code = code.iter().peekable();
    while let Some(op) = code.next() {
        let instruction = match *op {
            Op::Plain(ref instruction) => instruction.clone(),
            Op::Set(set)
                if code.next_if(|op| matches!(op, Op::Get(got) if *got == set)).is_some() =>
            {
                Instruction::LocalTee(locals.indices[set])
            }
            Op::Set(local) => Instruction::LocalSet(locals.indices[local]),
            Op::Get(local) => Instruction::LocalGet(locals.indices[local]),
            Op::Hint(is_likely) => {
                let branch_func_offset = function.byte_len() as u32;
                hints.push(BranchHint { branch_func_offset, branch_hint_value: is_likely.into() });
                continue;
            }
            Op::Branch(depth) => Instruction::Br(depth as u32),
            Op::BranchIf(depth) => Instruction::BrIf(depth as u32),
            Op::BranchTable(ref depths) => {
                let (&default, cases) = depths.split_last().expect("a table has a default");
                Instruction::BrTable(
                    cases.iter().map(|&depth| depth as u32).collect(),
                    default as u32,
                )
            }
            Op::If => Instruction::If(BlockType::Empty),
            Op::Block => Instruction::Block(BlockType::Empty),
            Op::Loop { .. } => Instruction::Loop(BlockType::Empty),
            Op::End => Instruction::End,
        };
        function.instruction(&instruction);
    }
    // Validation does not see that control never leaves the last scope.
    function.instruction(&Instruction::Unreachable).instruction(&Instruction::End);
    let fits = locals.count <= MOST_LOCALS && function.byte_len() <= MOST_BYTES;
    fits.then_some(Body { function, hints })
}
