//! Counting the references to a block, and the free list that recycles it.

use super::blocks::Place;
use super::shared_values::FROM_BEFORE;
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
        let others = self.other_owners(board);
        self.set_other_owners(board, others, 1);
    }

    pub(super) fn release(&mut self, board: Value, is_usually_last: bool) {
        let [usual, rare, done] = [(); 3].map(|()| self.new_block(&[]));
        let others = self.other_owners(board);
        let (shared, last) = if is_usually_last { (rare, usual) } else { (usual, rare) };
        self.branch(others, (shared, &[]), (last, &[]));
        let drop_reference = |this: &mut Self, is_last: bool| {
            if is_last {
                this.report(BlockEvent::Freed, board);
                this.push_free(board);
            } else {
                this.set_other_owners(board, others, -1);
            }
            this.jump(done, &[]);
        };
        self.enter(usual);
        drop_reference(self, is_usually_last);
        self.cold(rare, |this| drop_reference(this, !is_usually_last));
        self.enter(done);
    }

    pub(super) fn other_owners(&mut self, board: Value) -> Value {
        self.code.ins().load(I64, TRUSTED, board, OTHER_OWNERS)
    }

    pub(super) fn set_other_owners(&mut self, board: Value, others: Value, change: i64) {
        let changed = self.code.ins().iadd_imm_s(others, change);
        self.code.ins().store(TRUSTED, changed, board, OTHER_OWNERS);
    }

    /// Takes a reference, and gives the only reference to a board with the same cells.
    pub(super) fn unshare(&mut self, board: Value, place: Option<Place>) -> Value {
        let (shared, done) = (self.new_block(&[]), self.new_block(&[I64]));
        let others = self.other_owners(board);
        self.branch(others, (shared, &[]), (done, &[board]));
        self.cold(shared, |this| {
            this.set_other_owners(board, others, -1);
            let copy = this.copy(board, place);
            this.jump(done, &[copy]);
        });
        self.enter(done)[0]
    }

    pub(super) fn copy(&mut self, board: Value, place: Option<Place>) -> Value {
        let copy = self.allocate(place);
        self.copy_cells(board, copy);
        copy
    }

    /// The remembered block may be free and yet be shown, so only a `place` is given it.
    pub(super) fn allocate(&mut self, place: Option<Place>) -> Value {
        if place.is_some() {
            return self.pop_free();
        }
        let (skip, done) = (self.new_block(&[]), self.new_block(&[I64]));
        let (any_free, take_first) = (self.new_block(&[]), self.new_block(&[]));
        let first = self.load_state(StateLayout::FREE_LIST);
        self.branch(first, (any_free, &[]), (take_first, &[]));
        self.enter(any_free);
        let remembered = self.load_state(StateLayout::REMEMBERED);
        let remembered = self.code.ins().band_imm_s(remembered, !FROM_BEFORE);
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
        if self.game.style.check_memory {
            let event = self.word(event as i64);
            self.serve(Service::CheckBlock, &[event, block]);
        }
    }
}
