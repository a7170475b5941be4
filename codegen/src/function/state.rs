//! The game's variables, and the remembered board among them.

use super::{TRUSTED, Writer};
use crate::memory_layout::{StateLayout, WORD_BYTES};

use boglc_lower::ir::Ty;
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
    pub(super) fn store_flagged(&mut self, offset: i32, scalars: &[Value]) {
        let flag = self.word(1);
        for (&value, index) in [flag].iter().chain(scalars).zip(0..) {
            self.store_state(offset + index * WORD_BYTES, value);
        }
    }

    pub(super) fn load_after_flag(&mut self, offset: i32, types: &[Ty]) -> Vec<Value> {
        let load = |(&ty, index): (&Ty, i32)| {
            let word = self.load_state(offset + index * WORD_BYTES);
            self.narrow_word(word, ty)
        };
        types.iter().zip(1..).map(load).collect()
    }

    pub(super) fn remember(&mut self, board: &[Value]) {
        self.forget_undone_cells();
        match self.has_blocks() {
            true => self.store_state(StateLayout::REMEMBERED, board[0]),
            false => self.store_flagged(StateLayout::REMEMBERED, board),
        }
    }

    pub(super) fn has_blocks(&self) -> bool {
        !self.game.module.fields.is_empty()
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
}
