//! Writes into a board that are undone later.
//!
//! A board that the game keeps for good is *pinned*, and is copied instead: any function may be
//! reading it. An undone cell of the remembered board is saved, so that it can still be shown.

use super::blocks::Place;
use super::{TRUSTED, Writer};
use crate::memory_layout::{StateLayout, Undone, WORD_BYTES};
use crate::symbols::cell_type;
use boglc_lower::ir;
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{InstBuilder, Value};

const PINNED: i64 = i64::MIN;

impl Writer<'_> {
    pub(super) fn set_pinned(&mut self, board: Value, is_pinned: bool) {
        if self.game.symbols.state.backtracks {
            let others = self.other_owners(board);
            let others = self.code.ins().band_imm_s(others, !PINNED);
            self.set_other_owners(board, others, if is_pinned { PINNED } else { 0 });
        }
    }

    /// A new reference to the board, or to a copy.
    pub(super) fn share_unless_pinned(&mut self, board: Value, place: Place) -> Value {
        let (pinned, free, done) =
            (self.new_block(&[]), self.new_block(&[]), self.new_block(&[I64]));
        let others = self.other_owners(board);
        let is_pinned = self.code.ins().icmp_imm_s(IntCC::SignedLessThan, others, 0);
        self.branch(is_pinned, (pinned, &[]), (free, &[]));
        self.cold(pinned, |this| {
            let copy = this.copy(board, Some(place));
            this.jump(done, &[copy]);
        });
        self.enter(free);
        self.set_other_owners(board, others, 1);
        self.jump(done, &[board]);
        self.enter(done)[0]
    }

    /// `operands` is the board, an index and the old cell's fields.
    pub(super) fn undo(&mut self, operands: &[ir::Value]) {
        let (board, index) = (self.value(operands[0]), self.value(operands[1]));
        if let Some(undone) = self.game.symbols.state.undone {
            let (is_shown, done) = (self.new_block(&[]), self.new_block(&[]));
            let remembered = self.load_state(StateLayout::REMEMBERED);
            let is_other = self.code.ins().icmp(IntCC::NotEqual, remembered, board);
            let state = self.state_address();
            self.branch(is_other, (done, &[]), (is_shown, &[]));
            self.enter(is_shown);
            self.save_cell(undone, state, board, index);
            self.jump(done, &[]);
            self.enter(done);
        }
        self.write_cell(board, operands);
        self.release(board, false);
    }

    pub(super) fn forget_undone_cells(&mut self) {
        if let Some(undone) = self.game.symbols.state.undone {
            let count = self.load_state(undone.count);
            let next = self.code.ins().iadd_imm_s(count, 1);
            self.store_state(undone.count, next);
        }
    }

    /// The remembered board, which may be null, with its cells as they were when it was placed.
    pub(super) fn as_placed(&mut self, remembered: Value) -> Value {
        let Some(undone) = self.game.symbols.state.undone else { return remembered };
        let (trip, done) = (self.new_block(&[I64]), self.new_block(&[]));
        let (state, first) = (self.state_address(), self.word(0));
        self.branch(remembered, (trip, &[first]), (done, &[]));
        let index = self.enter(trip)[0];
        self.save_cell(undone, state, remembered, index);
        let interface = &self.game.module.interface;
        let next = self.code.ins().iadd_imm_s(index, 1);
        let cells = i64::from(interface.board_width * interface.board_height);
        let more = self.code.ins().icmp_imm_s(IntCC::NotEqual, next, cells);
        self.branch(more, (trip, &[next]), (done, &[]));
        self.enter(done);
        self.code.ins().iadd_imm_s(state, i64::from(undone.saved))
    }

    /// Only the first save since the board was remembered counts.
    fn save_cell(&mut self, undone: Undone, state: Value, board: Value, index: Value) {
        let (unsaved, done) = (self.new_block(&[]), self.new_block(&[]));
        let count = self.code.ins().load(I64, TRUSTED, state, undone.count);
        let stamp_offset = self.multiply(index, WORD_BYTES.into());
        let stamp_address = self.code.ins().iadd(state, stamp_offset);
        let stamp = self.code.ins().load(I64, TRUSTED, stamp_address, undone.stamps);
        let is_saved = self.code.ins().icmp(IntCC::Equal, stamp, count);
        self.branch(is_saved, (done, &[]), (unsaved, &[]));
        self.enter(unsaved);
        self.code.ins().store(TRUSTED, count, stamp_address, undone.stamps);
        for array in &self.game.symbols.block.arrays {
            let offset = self.multiply(index, array.width.bytes().into());
            let [from, to] = [board, state].map(|base| self.code.ins().iadd(base, offset));
            let scalar = self.code.ins().load(cell_type(array.width), TRUSTED, from, array.offset);
            self.code.ins().store(TRUSTED, scalar, to, undone.saved + array.offset);
        }
        self.jump(done, &[]);
        self.enter(done);
    }
}
