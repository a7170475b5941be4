//! The layout of a board's block.

use super::{HEADER_BYTES, VECTOR_BYTES, WORD_BYTES};
use boglc_lower::ir::{Module, Value, Width};

/// A header, an array for each field, and perhaps line logs and row masks. Each array is padded
/// with zeros to whole vectors, so blocks are copied and compared as they are.
pub struct BlockLayout {
    pub arrays: Vec<Array>,
    pub line_logs: Option<LineLogs>,
    pub row_masks: Option<RowMasks>,
    /// Where the arrays end, and where the logs and masks after them end.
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

/// One for each of [`Module::line_logs`].
#[derive(Clone, Copy)]
pub struct LineLogs {
    pub offset: i32,
}

impl Array {
    /// As narrow as it can be, with its bytes.
    pub fn of_constants(entries: &[Value]) -> (Self, Box<[u8]>) {
        let numbers = || entries.iter().filter_map(|entry| entry.constant());
        let width = Width::holding(numbers().min().unwrap_or(0), numbers().max().unwrap_or(0));
        let bytes = numbers()
            .flat_map(|number| number.to_le_bytes().into_iter().take(width.bytes() as usize));
        (Self { offset: 0, width }, bytes.collect())
    }
}

impl LineLogs {
    pub const COUNT: i32 = 0;
    pub const LONGEST: i32 = WORD_BYTES;
    pub const INDICES: i32 = 2 * WORD_BYTES;
    pub const INDEX_BYTES: i32 = 4;
    pub const BYTES: i32 = Self::INDICES + Module::LOG_CAPACITY as i32 * Self::INDEX_BYTES;

    fn encode_cell(self, block: &mut [u8], index: usize, number: i64) {
        let log = &mut block[(self.offset + number as i32 * Self::BYTES) as usize..];
        let count = log[Self::COUNT as usize];
        if i64::from(count) < Module::LOG_CAPACITY {
            let entry = (Self::INDICES + i32::from(count) * Self::INDEX_BYTES) as usize;
            log[entry..][..Self::INDEX_BYTES as usize]
                .copy_from_slice(&(index as u32).to_le_bytes());
        }
        log[Self::COUNT as usize] = count.saturating_add(1);
    }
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
        let lane_bytes = module.grid.row_mask_bytes() as i32;
        let plane_bytes = padded((rows + 1) * lane_bytes as u32);
        let line_logs = (module.line_logs > 0).then_some(LineLogs { offset: cells_end });
        let mut copied_end = cells_end + module.line_logs as i32 * LineLogs::BYTES;
        let row_masks = (module.row_masks > 0).then(|| {
            let masks =
                RowMasks { offset: copied_end, lane_bytes, plane_bytes, columns: columns.into() };
            copied_end += plane_bytes * module.row_masks as i32;
            masks
        });
        // A search for lines reads as many lanes past the last plane as a line is long.
        let overrun = row_masks.map_or(0, |_| Module::LONGEST_MASKED_RUN as i32 * lane_bytes);
        let bytes = copied_end + overrun;
        Self { arrays, line_logs, row_masks, cells_end, copied_end, bytes }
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
            if let Some(logs) = self.line_logs {
                logs.encode_cell(&mut block, index, cell[0]);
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
