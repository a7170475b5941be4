//! Where things are in a board's block and in the game's variables.

use boglc_abi::BlockHeader;
use boglc_lower::ir::{FunctionId, Module, Op, Reuse, Width};
use cranelift_entity::SecondaryMap;
use std::collections::BTreeMap;

pub const VECTOR_BYTES: i32 = 16;
pub const WORD_BYTES: i32 = 8;
pub const HEADER_BYTES: i32 = size_of::<BlockHeader>() as i32;

/// A header, an array for each field, and perhaps row masks. Each array is padded with zeros to
/// whole vectors, so blocks are copied and compared as they are.
pub struct BlockLayout {
    pub arrays: Vec<Array>,
    pub row_masks: Option<RowMasks>,
    /// Where the arrays end, and where the row masks end.
    pub cells_end: i32,
    pub copied_end: i32,
    pub bytes: i32,
}

#[derive(Clone, Copy)]
pub struct Array {
    pub offset: i32,
    pub width: Width,
}

/// For each number that a cell can hold, a plane with one lane for each row: bit `x - 1` says that
/// the cell holds the number. At least one empty lane ends a plane, so no line runs into the next.
#[derive(Clone, Copy)]
pub struct RowMasks {
    pub offset: i32,
    pub lane_bytes: i32,
    pub plane_bytes: i32,
    pub columns: i64,
}

impl BlockLayout {
    pub fn new(module: &Module) -> Self {
        let (columns, rows) = (module.interface.board_width, module.interface.board_height);
        let padded = |bytes: u32| bytes.next_multiple_of(VECTOR_BYTES as u32) as i32;
        let mut cells_end = HEADER_BYTES;
        let mut arrays = Vec::new();
        for width in module.fields.iter().map(|field| field.width()) {
            arrays.push(Array { offset: cells_end, width });
            cells_end += padded(columns * rows * width.bytes());
        }
        let mut layout =
            Self { arrays, row_masks: None, cells_end, copied_end: cells_end, bytes: cells_end };
        if module.row_masks > 0 {
            let lane_bytes = columns.next_power_of_two().max(16) / 8;
            let plane_bytes = padded((rows + 1) * lane_bytes);
            let (lane_bytes, columns) = (lane_bytes as i32, columns.into());
            layout.row_masks =
                Some(RowMasks { offset: cells_end, lane_bytes, plane_bytes, columns });
            layout.copied_end += plane_bytes * module.row_masks as i32;
            // A search for lines reads as many lanes past the last plane as a line is long.
            layout.bytes = layout.copied_end + Module::LONGEST_MASKED_RUN as i32 * lane_bytes;
        }
        layout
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
            if let Some(masks) = self.row_masks {
                let (row, column) =
                    ((index as i64 / masks.columns) as i32, (index as i64 % masks.columns) as i32);
                let lane =
                    masks.offset + cell[0] as i32 * masks.plane_bytes + row * masks.lane_bytes;
                block[(lane + column / 8) as usize] |= 1 << (column % 8);
            }
        }
        block.into()
    }
}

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
        let instructions =
            || module.functions.values().flat_map(|function| function.instructions());
        let remembered = instructions().map(|instruction| match instruction.op {
            Op::Remember => 1 + instruction.arguments.len(),
            Op::Recall => instruction.results.len(),
            _ => 1,
        });
        let remembered_words =
            if module.fields.is_empty() { remembered.max().unwrap_or(1) as i32 } else { 1 };
        let mut bytes = Self::REMEMBERED + WORD_BYTES * remembered_words;
        let mut shared = BTreeMap::new();
        for instruction in instructions() {
            if let Op::Shared(value) = instruction.op {
                shared.entry(value).or_insert_with(|| {
                    let offset = bytes;
                    bytes += WORD_BYTES * (1 + instruction.results.len() as i32 + remembered_words);
                    offset
                });
            }
        }
        let has = |op| instructions().any(|instruction| instruction.op == op);
        let backtracks = has(Op::SetCell(Reuse::Temporarily));
        let undone = (backtracks && has(Op::Recall)).then(|| {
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
            bytes,
        }
    }
}
