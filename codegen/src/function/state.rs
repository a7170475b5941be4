//! The game's variables: the remembered board and shared values.

use super::{TRUSTED, Writer};
use crate::memory_layout::{StateLayout, WORD_BYTES};
use crate::symbols::Routine;
use boglc_abi::BlockEvent;
use boglc_lower::ir::{FunctionId, Ty};
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{InstBuilder, Value};

impl Writer<'_> {
    pub(super) fn load_state(&mut self, offset: i32) -> Value {
        let state = self.state_address();
        self.code.ins().load(I64, TRUSTED, state, offset)
    }

    pub(super) fn store_state(&mut self, offset: i32, value: Value) {
        let (state, word) = (self.state_address(), self.widen_to_word(value));
        self.code.ins().store(TRUSTED, word, state, offset);
    }

    /// Stores a 1, and the scalars after it.
    fn store_flagged(&mut self, offset: i32, scalars: &[Value]) {
        let flag = self.word(1);
        for (&value, index) in [flag].iter().chain(scalars).zip(0..) {
            self.store_state(offset + index * WORD_BYTES, value);
        }
    }

    fn load_after_flag(&mut self, offset: i32, types: &[Ty]) -> Vec<Value> {
        let load = |(&ty, index): (&Ty, i32)| {
            let word = self.load_state(offset + index * WORD_BYTES);
            self.narrow_word(word, ty)
        };
        types.iter().zip(1..).map(load).collect()
    }

    pub(super) fn remember(&mut self, board: &[Value]) {
        self.forget_undone_cells();
        match self.game.module.fields.is_empty() {
            true => self.store_flagged(StateLayout::REMEMBERED, board),
            false => self.store_state(StateLayout::REMEMBERED, board[0]),
        }
    }

    pub(super) fn recall(&mut self, board: &[Ty]) -> Vec<Value> {
        let (first, none) = (self.load_state(StateLayout::REMEMBERED), self.word(0));
        self.store_state(StateLayout::REMEMBERED, none);
        let is_remembered = self.code.ins().icmp(IntCC::NotEqual, first, none);
        match board {
            [Ty::Board] => vec![is_remembered, self.as_placed(first)],
            planes => [vec![is_remembered], self.load_after_flag(StateLayout::REMEMBERED, planes)]
                .concat(),
        }
    }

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
        self.load_after_flag(offset, &self.game.module.functions[value].results)
    }

    pub(super) fn share(&mut self, value: FunctionId) {
        let scalars = self.call(Routine::Function(value), &[]);
        self.store_flagged(self.game.symbols.state.shared[&value], &scalars);
        self.boards_of(value, scalars).into_iter().for_each(|board| self.set_pinned(board, true));
    }

    fn boards_of(&self, value: FunctionId, scalars: Vec<Value>) -> Vec<Value> {
        let typed = scalars.into_iter().zip(&self.game.module.functions[value].results);
        typed.filter(|&(_, &ty)| ty == Ty::Board).map(|(board, _)| board).collect()
    }

    pub(super) fn entry(&mut self) {
        for &constant in self.game.symbols.constant_boards.values() {
            let board = self.address(constant);
            self.set_pinned(board, true);
        }
        self.call(Routine::Function(self.game.module.entry), &[]);
        if self.game.options.check_memory {
            self.game
                .symbols
                .state
                .shared
                .iter()
                .for_each(|(&value, &at)| self.release_shared(value, at));
            let null = self.word(0);
            self.report(BlockEvent::Finished, null);
        }
    }

    /// So that a shared value's boards do not count as leaked.
    fn release_shared(&mut self, value: FunctionId, offset: i32) {
        let (ready, done) = (self.new_block(&[]), self.new_block(&[]));
        let is_ready = self.load_state(offset);
        self.branch(is_ready, (ready, &[]), (done, &[]));
        self.enter(ready);
        let scalars = self.load_after_flag(offset, &self.game.module.functions[value].results);
        for board in self.boards_of(value, scalars) {
            self.set_pinned(board, false);
            self.release(board, true);
        }
        self.jump(done, &[]);
        self.enter(done);
    }
}
