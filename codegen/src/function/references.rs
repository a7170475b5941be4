//! Counting the references to a block, and the free list that recycles it.

use super::{TRUSTED, Writer};
use crate::memory_layout::StateLayout;
use crate::symbols::Routine;
use boglc_abi::{BlockEvent, BlockHeader};
use boglc_lower::ir::Service;
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{InstBuilder, Value};

const OTHER_OWNERS: i32 = std::mem::offset_of!(BlockHeader, other_owners) as i32;
/// A free block has no owners, so the word is reused. Its cells stay whole, and can be shown.
const NEXT_FREE: i32 = OTHER_OWNERS;

impl Writer<'_> {
    pub(super) fn retain(&mut self, board: Value) {
        let others = self.code.ins().load(I64, TRUSTED, board, OTHER_OWNERS);
        self.set_other_owners(board, others, 1);
    }

    pub(super) fn release(&mut self, board: Value) {
        let [shared, last, done] = [(); 3].map(|()| self.new_block(&[]));
        let others = self.code.ins().load(I64, TRUSTED, board, OTHER_OWNERS);
        let is_last = self.code.ins().icmp_imm_s(IntCC::Equal, others, 0);
        self.branch(is_last, (last, &[]), (shared, &[]));
        self.cold(shared, |this| {
            this.set_other_owners(board, others, -1);
            this.jump(done, &[]);
        });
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

    /// Takes a reference, and gives the only reference to a board with the same cells.
    pub(super) fn unshare(&mut self, board: Value, allocate: fn(&mut Self) -> Value) -> Value {
        let (shared, done) = (self.new_block(&[]), self.new_block(&[I64]));
        let others = self.code.ins().load(I64, TRUSTED, board, OTHER_OWNERS);
        self.branch(others, (shared, &[]), (done, &[board]));
        self.cold(shared, |this| {
            this.set_other_owners(board, others, -1);
            let copy = allocate(this);
            this.copy_cells(board, copy);
            this.jump(done, &[copy]);
        });
        self.enter(done)[0]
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

    pub(super) fn pop_free(&mut self) -> Value {
        let (refill, ready) = (self.new_block(&[]), self.new_block(&[I64]));
        let first = self.load_state(StateLayout::FREE_LIST);
        self.branch(first, (ready, &[first]), (refill, &[]));
        self.cold(refill, |this| {
            this.call(Routine::Refill, &[]);
            let fresh = this.load_state(StateLayout::FREE_LIST);
            this.jump(ready, &[fresh]);
        });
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
