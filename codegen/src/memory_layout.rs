//! Where things are in a board's block and in the game's variables.

use boglc_abi::BlockHeader;
use boglc_lower::ir::{FunctionId, Module, Op, Width};
use std::collections::BTreeMap;

pub const VECTOR_BYTES: i32 = 16;
pub const WORD_BYTES: i32 = 8;
pub const HEADER_BYTES: i32 = size_of::<BlockHeader>() as i32;

/// A header, then an array for each field. Each array is padded with zeros to whole vectors, so
/// blocks are copied and compared as they are.
pub struct BlockLayout {
    pub board_width: i64,
    pub arrays: Vec<Array>,
    pub bytes: i32,
}

#[derive(Clone, Copy)]
pub struct Array {
    pub offset: i32,
    pub width: Width,
}

impl BlockLayout {
    pub fn new(module: &Module) -> Self {
        let cells = module.interface.board_width * module.interface.board_height;
        let mut bytes = HEADER_BYTES;
        let mut arrays = Vec::new();
        for field in &module.fields {
            arrays.push(Array { offset: bytes, width: field.width });
            bytes += (cells * field.width.bytes()).next_multiple_of(VECTOR_BYTES as u32) as i32;
        }
        Self { board_width: module.interface.board_width.into(), arrays, bytes }
    }

    /// A constant board's block, from its scalars cell by cell.
    pub fn encode(&self, scalars: &[i64]) -> Box<[u8]> {
        let mut block = vec![0; self.bytes as usize];
        for (index, cell) in scalars.chunks(self.arrays.len()).enumerate() {
            for (scalar, array) in cell.iter().zip(&self.arrays) {
                let size = array.width.bytes() as usize;
                let at = array.offset as usize + index * size;
                block[at..at + size].copy_from_slice(&scalar.to_le_bytes()[..size]);
            }
        }
        block.into()
    }
}

/// Offsets of words. All start as zero.
pub struct StateLayout {
    /// For each shared value: a word that says it is ready, and then its scalars.
    pub shared: BTreeMap<FunctionId, i32>,
    pub bytes: i32,
}

impl StateLayout {
    pub const FREE_LIST: i32 = 0;
    /// The last board placed: a block, or a word that is 1 and then the planes. 0 for none.
    pub const REMEMBERED: i32 = WORD_BYTES;

    pub fn new(module: &Module) -> Self {
        let instructions =
            || module.functions.values().flat_map(|function| function.instructions());
        let remembered = instructions().map(|instruction| match instruction.op {
            Op::Remember => 1 + instruction.arguments.len(),
            Op::Recall => instruction.results.len(),
            _ => 1,
        });
        let mut bytes = Self::REMEMBERED + WORD_BYTES * remembered.max().unwrap_or(1) as i32;
        let mut shared = BTreeMap::new();
        for instruction in instructions() {
            if let Op::Shared(value) = instruction.op {
                shared.entry(value).or_insert_with(|| {
                    let offset = bytes;
                    bytes += WORD_BYTES * (1 + instruction.results.len() as i32);
                    offset
                });
            }
        }
        Self { shared, bytes }
    }
}
