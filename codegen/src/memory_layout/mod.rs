//! Where things are in a running game's memory.

mod block;
mod state;

pub use block::{Array, BlockLayout, LineLogs, RowMasks};
pub use state::{StateLayout, Undone};

use boglc_abi::BlockHeader;
use boglc_lower::ir::{Instruction, Module, Op, Reuse};

pub const VECTOR_BYTES: i32 = 16;
pub const WORD_BYTES: i32 = 8;
pub const HEADER_BYTES: i32 = size_of::<BlockHeader>() as i32;

fn backtracks(module: &Module) -> bool {
    operations(module).any(|op| op == Op::SetCell(Reuse::Temporarily))
}

pub fn operations(module: &Module) -> impl Iterator<Item = Op> {
    instructions(module).map(|instruction| instruction.op)
}

pub fn instructions(module: &Module) -> impl Iterator<Item = &Instruction> {
    module.functions.values().flat_map(|function| function.instructions())
}
