//! Finds lines on a large board with vectors, in which each lane is a row's bit mask.

use super::{UNALIGNED, Writer};
use crate::memory_layout::{RowMasks, VECTOR_BYTES};
use boglc_lower::ir::Lines;
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{InstBuilder, Type, Value};

/// A plane with more vectors than this gets a loop.
const MOST_UNROLLED: i32 = 5;

fn lane_type(masks: RowMasks) -> Type {
    Type::int_with_byte_size(masks.lane_bytes as u16).expect("lanes are machine integers")
}

impl Writer<'_> {
    /// Records that a cell holds the second number and no longer the first.
    pub(super) fn move_between_masks(
        &mut self,
        masks: RowMasks,
        board: Value,
        index: Value,
        numbers: [Value; 2],
    ) {
        let ((row, column), one) = (self.row_and_column(index, masks.columns), self.word(1));
        let bit = self.code.ins().ishl(one, column);
        let bit = self.narrow(bit, lane_type(masks));
        let row_offset = self.multiply(row, masks.lane_bytes.into());
        let lane = self.code.ins().iadd(board, row_offset);
        for (number, is_new) in numbers.into_iter().zip([false, true]) {
            let address = self.in_plane(masks, lane, number);
            let mask = self.code.ins().load(lane_type(masks), UNALIGNED, address, masks.offset);
            let mask = if is_new {
                self.code.ins().bor(mask, bit)
            } else {
                self.code.ins().band_not(mask, bit)
            };
            self.code.ins().store(UNALIGNED, mask, address, masks.offset);
        }
    }

    pub(super) fn has_run(
        &mut self,
        lines: Lines,
        length: u32,
        board: Value,
        number: Value,
    ) -> Value {
        let masks =
            self.game.symbols.block.row_masks.expect("the verifier checks that there are masks");
        let plane = self.in_plane(masks, board, number);
        let rows = self.game.module.interface.board_height as i32;
        let starts_from = |this: &mut Self, address: Value, offset: i32, found: Option<Value>| {
            // Near the bottom, only a row has room for the line.
            let fits = |&&(_, dy): &&(i64, i64)| {
                dy == 0 || offset / masks.lane_bytes + length as i32 <= rows
            };
            let directions: Vec<_> =
                lines.directions().iter().filter(|d| offset == 0 || fits(d)).copied().collect();
            this.run_starts(masks, (address, offset), &directions, length, found)
        };
        let mut found = starts_from(self, plane, 0, None);
        if masks.plane_bytes <= MOST_UNROLLED * VECTOR_BYTES {
            for offset in (VECTOR_BYTES..rows * masks.lane_bytes).step_by(VECTOR_BYTES as usize) {
                found = starts_from(self, plane, offset, Some(found));
            }
        } else {
            let vector = self.code.func.dfg.value_type(found);
            let (trip, done) = (self.new_block(&[I64, vector]), self.new_block(&[]));
            let last =
                self.code.ins().iadd_imm_s(plane, i64::from(masks.plane_bytes - VECTOR_BYTES));
            self.jump(trip, &[plane, found]);
            let state = self.enter(trip);
            let address = self.code.ins().iadd_imm_s(state[0], i64::from(VECTOR_BYTES));
            found = starts_from(self, address, 0, Some(state[1]));
            let more = self.code.ins().icmp(IntCC::NotEqual, address, last);
            self.branch(more, (trip, &[address, found]), (done, &[]));
            self.enter(done);
        }
        self.code.ins().vany_true(found)
    }

    fn in_plane(&mut self, masks: RowMasks, address: Value, number: Value) -> Value {
        let number = self.widen_to_word(number);
        let plane = self.multiply(number, masks.plane_bytes.into());
        self.code.ins().iadd(address, plane)
    }

    /// Adds to `found` the cells at which a line starts, in one vector of rows.
    fn run_starts(
        &mut self,
        masks: RowMasks,
        (address, offset): (Value, i32),
        directions: &[(i64, i64)],
        length: u32,
        mut found: Option<Value>,
    ) -> Value {
        let vector = lane_type(masks)
            .by((VECTOR_BYTES / masks.lane_bytes) as u32)
            .expect("lanes fill a vector");
        let depth = if directions.iter().any(|&(_, dy)| dy > 0) { length as i32 } else { 1 };
        let offsets = (0..depth).map(|down| masks.offset + offset + down * masks.lane_bytes);
        let rows: Vec<Value> =
            offsets.map(|at| self.code.ins().load(vector, UNALIGNED, address, at)).collect();
        for &(dx, dy) in directions {
            let starts =
                if dy == 0 { self.along_row(rows[0], length) } else { self.down_rows(&rows, dx) };
            found = Some(found.map_or(starts, |found| self.code.ins().bor(found, starts)));
        }
        found.expect("the first vector has every direction")
    }

    /// Each round doubles the length covered.
    fn along_row(&mut self, mut starts: Value, length: u32) -> Value {
        let mut covered = 1;
        while covered < length {
            let more = covered.min(length - covered);
            let shifted = self.code.ins().ushr_imm_u(starts, i64::from(more));
            starts = self.code.ins().band(shifted, starts);
            covered += more;
        }
        starts
    }

    fn down_rows(&mut self, rows: &[Value], dx: i64) -> Value {
        let step_up = |below: Value, row: Value| {
            let aligned = match dx {
                0 => below,
                1 => self.code.ins().ushr_imm_u(below, 1),
                _ => self.code.ins().iadd(below, below),
            };
            self.code.ins().band(aligned, row)
        };
        rows.iter().copied().rev().reduce(step_up).expect("a line has a cell")
    }
}
