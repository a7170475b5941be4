//! A block's [logs](LineLogs) of the cells that were set lately.

use super::{TRUSTED, Writer};
use crate::memory_layout::LineLogs;
use boglc_lower::ir::Module;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{InstBuilder, Value};

impl Writer<'_> {
    /// For a block whose cells are all about to be set.
    pub(super) fn clear_logs(&mut self, board: Value) {
        for number in 0..self.game.module.line_logs {
            let (number, none) = (self.word(number.into()), self.word(0));
            self.restart_log(board, number, none);
        }
    }

    pub(super) fn log_cell(&mut self, board: Value, index: Value, number: Value) {
        let log = self.log_of(board, number);
        let count = self.code.ins().load(I64, TRUSTED, log, LineLogs::COUNT);
        let slot = self.code.ins().band_imm_s(count, Module::LOG_CAPACITY - 1);
        let entry = self.log_entry(log, slot);
        self.code.ins().istore32(TRUSTED, index, entry, LineLogs::INDICES);
        let count = self.code.ins().iadd_imm_s(count, 1);
        self.code.ins().store(TRUSTED, count, log, LineLogs::COUNT);
    }

    pub(super) fn log(&mut self, board: Value, number: Value) -> Vec<Value> {
        let log = self.log_of(board, number);
        [LineLogs::COUNT, LineLogs::LONGEST]
            .map(|word| self.code.ins().load(I64, TRUSTED, log, word))
            .into()
    }

    pub(super) fn logged_cell(&mut self, board: Value, number: Value, slot: Value) -> Value {
        let log = self.log_of(board, number);
        let entry = self.log_entry(log, slot);
        self.code.ins().uload32(TRUSTED, entry, LineLogs::INDICES)
    }

    pub(super) fn restart_log(&mut self, board: Value, number: Value, longest: Value) {
        let (log, none) = (self.log_of(board, number), self.word(0));
        self.code.ins().store(TRUSTED, none, log, LineLogs::COUNT);
        self.code.ins().store(TRUSTED, longest, log, LineLogs::LONGEST);
    }

    fn log_of(&mut self, board: Value, number: Value) -> Value {
        let logs = self.game.symbols.block.line_logs.expect("only blocks with logs use them");
        let number = self.widen_to_word(number);
        let within = self.multiply(number, LineLogs::BYTES.into());
        let first = self.code.ins().iadd_imm_s(board, i64::from(logs.offset));
        self.code.ins().iadd(first, within)
    }

    fn log_entry(&mut self, log: Value, slot: Value) -> Value {
        let offset = self.multiply(slot, LineLogs::INDEX_BYTES.into());
        self.code.ins().iadd(log, offset)
    }
}
