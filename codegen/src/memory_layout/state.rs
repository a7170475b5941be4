//! The layout of the game's variables.

use super::{BlockLayout, VECTOR_BYTES, WORD_BYTES, backtracks, instructions, operations};
use boglc_lower::ir::{FunctionId, Module, Op};
use cranelift_entity::SecondaryMap;
use std::collections::BTreeMap;

/// Offsets in the game's variables, which all start as zero.
pub struct StateLayout {
    /// For each shared value: a word that says it is ready, and then its scalars. Then, if it
    /// places, the words that remember its last board.
    pub shared: BTreeMap<FunctionId, i32>,
    /// Whether any board is written temporarily.
    pub backtracks: bool,
    pub remembered_words: i32,
    /// The shared values that may place.
    pub placing: SecondaryMap<FunctionId, bool>,
    pub undone: Option<Undone>,
    first_note: i32,
    pub bytes: i32,
}

/// The cells of the remembered board that have been undone since it was placed.
#[derive(Clone, Copy)]
pub struct Undone {
    /// A word that counts the boards remembered.
    pub count: i32,
    /// A word for each cell: the count when the cell was last saved.
    pub stamps: i32,
    /// A block with the saved cells.
    pub saved: i32,
}

impl StateLayout {
    pub const FREE_LIST: i32 = 0;
    /// The last board placed: a block, or a word that is 1 and then the planes. 0 for none.
    pub const REMEMBERED: i32 = WORD_BYTES;

    pub fn new(module: &Module, block: &BlockLayout) -> Self {
        let remembered = instructions(module).map(|instruction| match instruction.op {
            Op::Remember => 1 + instruction.arguments.len(),
            Op::Recall => instruction.results.len(),
            _ => 1,
        });
        let remembered_words =
            if module.fields.is_empty() { remembered.max().unwrap_or(1) as i32 } else { 1 };
        let mut bytes = Self::REMEMBERED + WORD_BYTES * remembered_words;
        let mut shared = BTreeMap::new();
        for instruction in instructions(module) {
            if let Op::Shared(value) = instruction.op {
                shared.entry(value).or_insert_with(|| {
                    let offset = bytes;
                    bytes += WORD_BYTES * (1 + instruction.results.len() as i32 + remembered_words);
                    offset
                });
            }
        }
        let backtracks = backtracks(module);
        let undone = (backtracks && operations(module).any(|op| op == Op::Recall)).then(|| {
            let cells = module.interface.board_width * module.interface.board_height;
            let (count, stamps) = (bytes, bytes + WORD_BYTES);
            let saved = (stamps as u32 + cells * WORD_BYTES as u32)
                .next_multiple_of(VECTOR_BYTES as u32) as i32;
            bytes = saved + block.copied_end;
            Undone { count, stamps, saved }
        });
        Self {
            shared,
            remembered_words,
            placing: module.placing_functions(),
            backtracks,
            undone,
            first_note: bytes,
            bytes: bytes + WORD_BYTES * module.notes as i32,
        }
    }

    pub fn note(&self, note: u32) -> i32 {
        self.first_note + WORD_BYTES * note as i32
    }
}
