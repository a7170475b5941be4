//! Copies, compares and searches blocks sixteen bytes at a time.

use super::TRUSTED;
use super::Writer;
use crate::memory_layout::{HEADER_BYTES, VECTOR_BYTES};
use crate::symbols::{cell_type, clif_type};
use boglc_lower::ir;
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I8, I8X16, I32, I64};
use cranelift_codegen::ir::{InstBuilder, Type, Value};

/// A block with more vectors than this gets a loop.
const MOST_UNROLLED: i32 = 24;
const VECTORS_PER_TRIP: i32 = 8;

impl Writer<'_> {
    pub(super) fn copy_cells(&mut self, from: Value, to: Value) {
        self.in_batches(
            [from, to],
            self.game.symbols.block.copied_end,
            |this, [from, to], offsets| {
                for &offset in offsets {
                    let cells = this.code.ins().load(I8X16, TRUSTED, from, offset);
                    this.code.ins().store(TRUSTED, cells, to, offset);
                }
            },
        );
    }

    pub(super) fn same_cells(&mut self, left: Value, right: Value) -> Value {
        let done = self.new_block(&[I8]);
        self.in_batches(
            [left, right],
            self.game.symbols.block.cells_end,
            |this, blocks, offsets| {
                let differences = offsets.iter().fold(None, |so_far, &offset| {
                    let [a, b] =
                        blocks.map(|block| this.code.ins().load(I8X16, TRUSTED, block, offset));
                    let difference = this.code.ins().bxor(a, b);
                    Some(
                        so_far.map_or(difference, |so_far| this.code.ins().bor(so_far, difference)),
                    )
                });
                let Some(differences) = differences else { return };
                let (differs, no) =
                    (this.code.ins().vany_true(differences), this.code.ins().iconst(I8, 0));
                let same_so_far = this.new_block(&[]);
                this.branch(differs, (done, &[no]), (same_so_far, &[]));
                this.enter(same_so_far);
            },
        );
        let yes = self.code.ins().iconst(I8, 1);
        self.jump(done, &[yes]);
        self.enter(done)[0]
    }

    /// Covers two blocks from their cells to `end`. `batch` gets an address in each, and offsets from them.
    fn in_batches(
        &mut self,
        blocks: [Value; 2],
        end: i32,
        mut batch: impl FnMut(&mut Self, [Value; 2], &[i32]),
    ) {
        let offsets = |range: std::ops::Range<i32>| -> Vec<i32> {
            range.map(|vector| HEADER_BYTES + vector * VECTOR_BYTES).collect()
        };
        let vectors = (end - HEADER_BYTES) / VECTOR_BYTES;
        let looped = if vectors > MOST_UNROLLED { vectors - vectors % VECTORS_PER_TRIP } else { 0 };
        if looped > 0 {
            let (trip, done) = (self.new_block(&[I64]), self.new_block(&[]));
            let start = self.word(0);
            self.jump(trip, &[start]);
            let position = self.enter(trip)[0];
            let addresses = blocks.map(|block| self.code.ins().iadd(block, position));
            batch(self, addresses, &offsets(0..VECTORS_PER_TRIP));
            let next =
                self.code.ins().iadd_imm_s(position, i64::from(VECTORS_PER_TRIP * VECTOR_BYTES));
            let more =
                self.code.ins().icmp_imm_s(IntCC::NotEqual, next, i64::from(looped * VECTOR_BYTES));
            self.branch(more, (trip, &[next]), (done, &[]));
            self.enter(done);
        }
        batch(self, blocks, &offsets(looped..vectors));
    }

    pub(super) fn splat(&mut self, number: ir::Value, vector: Type) -> Value {
        let Some(constant) = number.constant() else {
            let word = self.value(number);
            let lane = self.narrow(word, vector.lane_type());
            return self.code.ins().splat(vector, lane);
        };
        let lane = &constant.to_le_bytes()[..vector.lane_type().bytes() as usize];
        let bytes =
            self.code.func.dfg.constants.insert(lane.repeat(vector.lane_count() as usize).into());
        self.code.ins().vconst(vector, bytes)
    }

    pub(super) fn is_vector(&self, value: Value) -> bool {
        self.code.func.dfg.value_type(value).is_vector()
    }

    /// `operands` is the board, the index of the first cell, and the value.
    pub(super) fn matches(&mut self, field: u32, cells: u32, operands: &[ir::Value]) -> Value {
        let array = self.game.symbols.block.arrays[field as usize];
        let vector = clif_type(ir::Ty::Lanes(array.width));
        let (lane, lanes) = (cell_type(array.width), vector.lane_count());
        let (board, wanted) = (self.value(operands[0]), self.value(operands[2]));
        let (address, first) = self.cell_address(board, array, operands[1]);
        let narrowed = self.narrow(wanted, lane);
        let pattern = self.code.ins().splat(vector, narrowed);
        let bits = (0..cells.div_ceil(lanes)).fold(None, |earlier, index| {
            let stored =
                self.code.ins().load(vector, TRUSTED, address, first + index as i32 * VECTOR_BYTES);
            let equal = self.code.ins().icmp(IntCC::Equal, stored, pattern);
            let part = self.code.ins().vhigh_bits(I32, equal);
            let part = self.widen_to_word(part);
            let Some(earlier) = earlier else { return Some(part) };
            let part = self.code.ins().ishl_imm_u(part, i64::from(index * lanes));
            Some(self.code.ins().bor(earlier, part))
        });
        let mut bits = bits.expect("there is a cell");
        if !cells.is_multiple_of(lanes) {
            bits = self.code.ins().band_imm_s(bits, (u64::MAX >> (64 - cells)) as i64);
        }
        let (least, greatest) = array.width.bounds();
        if operands[2].constant().is_some_and(|constant| (least..=greatest).contains(&constant)) {
            return bits;
        }
        // No cell holds a number that is too wide for it.
        let round_trip = self.widen_cell(narrowed, array.width);
        let (fits, none) = (self.code.ins().icmp(IntCC::Equal, round_trip, wanted), self.word(0));
        self.code.ins().select(fits, bits, none)
    }
}
