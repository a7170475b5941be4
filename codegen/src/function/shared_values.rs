//! Values that are computed at most once, and kept until the game ends.

use super::Writer;
use crate::memory_layout::{StateLayout, WORD_BYTES};
use crate::symbols::Routine;
use boglc_abi::BlockEvent;
use boglc_lower::ir::{FunctionId, Ty};
use cranelift_codegen::ir::{InstBuilder, Value};

/// Added to the first remembered word while a value is computed. A `place` overwrites it.
pub(super) const FROM_BEFORE: i64 = 2;

impl Writer<'_> {
    pub(super) fn shared(&mut self, value: FunctionId) -> Vec<Value> {
        let offset = self.game.symbols.state.shared[&value];
        let (compute, ready) = (self.new_block(&[]), self.new_block(&[]));
        let is_ready = self.load_state(offset);
        self.branch(is_ready, (ready, &[]), (compute, &[]));
        self.cold(compute, |this| {
            this.call(Routine::Share(value), &[]);
            this.jump(ready, &[]);
        });
        self.enter(ready);
        if let Some(last_board) = self.last_board_of(value) {
            self.if_nonzero(last_board, |this, _| {
                this.forget_undone_cells();
                this.copy_remembered_words(last_board, StateLayout::REMEMBERED);
            });
        }
        self.load_after_flag(offset, &self.game.module.functions[value].results)
    }

    pub(super) fn share(&mut self, value: FunctionId) {
        let before = self.load_state(StateLayout::REMEMBERED);
        let marked = self.code.ins().bor_imm_s(before, FROM_BEFORE);
        self.store_state(StateLayout::REMEMBERED, marked);
        let scalars = self.call(Routine::Function(value), &[]);
        self.store_flagged(self.game.symbols.state.shared[&value], &scalars);
        self.boards_of(value, scalars).into_iter().for_each(|board| self.set_pinned(board, true));

        let [unchanged, placed, done] = [(); 3].map(|()| self.new_block(&[]));
        let after = self.load_state(StateLayout::REMEMBERED);
        let is_unchanged = self.code.ins().band_imm_s(after, FROM_BEFORE);
        self.branch(is_unchanged, (unchanged, &[]), (placed, &[]));
        self.enter(unchanged);
        self.store_state(StateLayout::REMEMBERED, before);
        self.jump(done, &[]);
        self.enter(placed);
        match self.last_board_of(value) {
            Some(last_board) if self.has_blocks() => {
                // The remembered block may be free, so it cannot simply be kept.
                let (copy, shown) = (self.allocate(None), self.as_placed(after));
                self.copy_cells(shown, copy);
                self.store_state(last_board, copy);
            }
            Some(last_board) => self.copy_remembered_words(StateLayout::REMEMBERED, last_board),
            None => {}
        }
        self.jump(done, &[]);
        self.enter(done);
    }

    pub(super) fn entry(&mut self) {
        for &constant in self.game.symbols.constant_boards.values() {
            let board = self.address(constant);
            self.set_pinned(board, true);
        }
        self.call(Routine::Function(self.game.module.entry), &[]);
        if self.game.style.check_memory {
            self.game.symbols.state.shared.keys().for_each(|&value| self.release_shared(value));
            let null = self.word(0);
            self.report(BlockEvent::Finished, null);
        }
    }

    /// So that a shared value's boards do not count as leaked.
    fn release_shared(&mut self, value: FunctionId) {
        let offset = self.game.symbols.state.shared[&value];
        self.if_nonzero(offset, |this, _| {
            let scalars = this.load_after_flag(offset, &this.game.module.functions[value].results);
            for board in this.boards_of(value, scalars) {
                this.set_pinned(board, false);
                this.release(board, true);
            }
        });
        if let Some(last_board) = self.last_board_of(value).filter(|_| self.has_blocks()) {
            self.if_nonzero(last_board, |this, board| this.release(board, true));
        }
    }

    /// Where the last board that the value placed is kept, if it may place.
    fn last_board_of(&self, value: FunctionId) -> Option<i32> {
        let (state, scalars) =
            (&self.game.symbols.state, self.game.module.functions[value].results.len());
        state.placing[value].then(|| state.shared[&value] + WORD_BYTES * (1 + scalars as i32))
    }

    fn copy_remembered_words(&mut self, from: i32, to: i32) {
        for offset in (0..self.game.symbols.state.remembered_words).map(|word| word * WORD_BYTES) {
            let word = self.load_state(from + offset);
            self.store_state(to + offset, word);
        }
    }

    fn boards_of(&self, value: FunctionId, scalars: Vec<Value>) -> Vec<Value> {
        let typed = scalars.into_iter().zip(&self.game.module.functions[value].results);
        typed.filter(|&(_, &ty)| ty == Ty::Board).map(|(board, _)| board).collect()
    }

    /// Runs `body` on a word of the state, unless it is 0.
    fn if_nonzero(&mut self, offset: i32, body: impl FnOnce(&mut Self, Value)) {
        let (nonzero, done) = (self.new_block(&[]), self.new_block(&[]));
        let word = self.load_state(offset);
        self.branch(word, (nonzero, &[]), (done, &[]));
        self.enter(nonzero);
        body(self, word);
        self.jump(done, &[]);
        self.enter(done);
    }
}
