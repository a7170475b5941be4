//! Boards in memory: their cells, their counts, and the free list that recycles them.

use super::Writer;
use crate::memory_layout::{Array, StateLayout};
use crate::symbols::Routine;
use boglc_abi::{BlockEvent, BlockHeader};
use boglc_lower::ir::{self, Reuse, Service, Ty, Width};
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{InstBuilder, MemFlagsData, Type, Value};

const TRUSTED: MemFlagsData = MemFlagsData::trusted();
const OTHER_OWNERS: i32 = std::mem::offset_of!(BlockHeader, other_owners) as i32;
/// A free block has no owners, so the word is reused. Its cells stay whole, and can be shown.
const NEXT_FREE: i32 = OTHER_OWNERS;

pub(super) fn cell_type(width: Width) -> Type {
    Type::int_with_byte_size(width.bytes() as u16).expect("widths are machine integers")
}

impl Writer<'_> {
    /// `operands` is the board and a position.
    pub(super) fn cell(&mut self, field: u32, operands: &[ir::Value], ty: Ty) -> Value {
        let array = self.game.symbols.block.arrays[field as usize];
        let board = self.value(operands[0]);
        let (address, offset) = self.cell_address(board, array, operands[1], operands[2]);
        let stored = self.code.ins().load(cell_type(array.width), TRUSTED, address, offset);
        if ty == Ty::Bool { stored } else { self.widen_cell(stored, array.width) }
    }

    pub(super) fn widen_cell(&mut self, stored: Value, width: Width) -> Value {
        match width {
            Width::U8 | Width::I64 => self.widen_to_word(stored),
            _ => self.code.ins().sextend(I64, stored),
        }
    }

    /// `operands` is the board, a position and the cell's fields.
    pub(super) fn set_cell(&mut self, reuse: Reuse, operands: &[ir::Value]) -> Value {
        let old = self.value(operands[0]);
        let board = match reuse {
            Reuse::Always => old,
            Reuse::Never => self.copy(old),
            Reuse::IfUnique => self.make_unique(old),
        };
        for (&array, &scalar) in self.game.symbols.block.arrays.iter().zip(&operands[3..]) {
            let (address, offset) = self.cell_address(board, array, operands[1], operands[2]);
            let scalar = self.value(scalar);
            let word = self.widen_to_word(scalar);
            let stored = self.narrow(word, cell_type(array.width));
            self.code.ins().store(TRUSTED, stored, address, offset);
        }
        board
    }

    /// Constant offsets go into the instruction, so that neighbouring cells share their arithmetic.
    fn cell_address(
        &mut self,
        board: Value,
        array: Array,
        x: ir::Value,
        y: ir::Value,
    ) -> (Value, i32) {
        let cell_bytes = i64::from(array.width.bytes());
        let (mut address, mut offset) = (board, i64::from(array.offset));
        for (coordinate, bytes) in
            [(y, cell_bytes * self.game.symbols.block.board_width), (x, cell_bytes)]
        {
            let split = coordinate.variable().and_then(|variable| self.offsets[variable]);
            let (root, added) =
                split.filter(|(_, added)| (-4..=4).contains(added)).unwrap_or((coordinate, 0));
            let root = self.value(root);
            let scaled = self.code.ins().imul_imm_s(root, bytes);
            address = self.code.ins().iadd(address, scaled);
            offset += (added - 1) * bytes;
        }
        (address, offset as i32)
    }

    pub(super) fn retain(&mut self, board: Value) {
        let others = self.code.ins().load(I64, TRUSTED, board, OTHER_OWNERS);
        self.set_other_owners(board, others, 1);
    }

    pub(super) fn release(&mut self, board: Value) {
        let [shared, last, done] = [(); 3].map(|()| self.new_block(&[]));
        let others = self.code.ins().load(I64, TRUSTED, board, OTHER_OWNERS);
        self.branch(others, (shared, &[]), (last, &[]));
        self.enter(shared);
        self.set_other_owners(board, others, -1);
        self.jump(done, &[]);
        self.enter(last);
        self.report(BlockEvent::Freed, board);
        self.push_free(board);
        self.jump(done, &[]);
        self.enter(done);
    }

    fn set_other_owners(&mut self, board: Value, others: Value, change: i64) {
        let changed = self.code.ins().iadd_imm_s(others, change);
        self.code.ins().store(TRUSTED, changed, board, OTHER_OWNERS);
    }

    fn make_unique(&mut self, board: Value) -> Value {
        let (shared, done) = (self.new_block(&[]), self.new_block(&[I64]));
        let others = self.code.ins().load(I64, TRUSTED, board, OTHER_OWNERS);
        self.branch(others, (shared, &[]), (done, &[board]));
        self.enter_cold(shared);
        self.set_other_owners(board, others, -1);
        let copy = self.copy(board);
        self.jump(done, &[copy]);
        self.enter(done)[0]
    }

    fn copy(&mut self, board: Value) -> Value {
        let copy = self.pop_free();
        self.copy_cells(board, copy);
        copy
    }

    /// Making a board is not a `place`, so it must spare the remembered block.
    pub(super) fn new_board(&mut self) -> Value {
        let (skip, done) = (self.new_block(&[]), self.new_block(&[I64]));
        let (any_free, take_first) = (self.new_block(&[]), self.new_block(&[]));
        let first = self.load_state(StateLayout::FREE_LIST);
        self.branch(first, (any_free, &[]), (take_first, &[]));
        self.enter(any_free);
        let remembered = self.load_state(StateLayout::REMEMBERED);
        let is_remembered = self.code.ins().icmp(IntCC::Equal, first, remembered);
        self.branch(is_remembered, (skip, &[]), (take_first, &[]));
        self.enter(skip);
        let second = self.code.ins().load(I64, TRUSTED, first, NEXT_FREE);
        self.store_state(StateLayout::FREE_LIST, second);
        let board = self.pop_free();
        self.push_free(first);
        self.jump(done, &[board]);
        self.enter(take_first);
        let board = self.pop_free();
        self.jump(done, &[board]);
        self.enter(done)[0]
    }

    fn pop_free(&mut self) -> Value {
        let (refill, ready) = (self.new_block(&[]), self.new_block(&[I64]));
        let first = self.load_state(StateLayout::FREE_LIST);
        self.branch(first, (ready, &[first]), (refill, &[]));
        self.enter_cold(refill);
        self.call(Routine::Refill, &[]);
        let fresh = self.load_state(StateLayout::FREE_LIST);
        self.jump(ready, &[fresh]);
        let block = self.enter(ready)[0];
        let next = self.code.ins().load(I64, TRUSTED, block, NEXT_FREE);
        self.store_state(StateLayout::FREE_LIST, next);
        let none = self.word(0);
        self.code.ins().store(TRUSTED, none, block, OTHER_OWNERS);
        self.report(BlockEvent::Allocated, block);
        block
    }

    fn push_free(&mut self, block: Value) {
        let first = self.load_state(StateLayout::FREE_LIST);
        self.code.ins().store(TRUSTED, first, block, NEXT_FREE);
        self.store_state(StateLayout::FREE_LIST, block);
    }

    pub(super) fn refill(&mut self) {
        let bytes = self.word(self.game.symbols.block.bytes.into());
        let block = self.serve(Service::Allocate, &[bytes])[0];
        self.push_free(block);
    }

    pub(super) fn report(&mut self, event: BlockEvent, block: Value) {
        if self.game.options.check_memory {
            let event = self.word(event as i64);
            self.serve(Service::CheckBlock, &[event, block]);
        }
    }
}
