//! Loads and stores.

use super::Writer;
use crate::wasm::memory::LOWEST_ADDRESS;
use cranelift_codegen::ir::types::{I8, I16, I32, I64};
use cranelift_codegen::ir::{Inst, Opcode, Value};
use wasm_encoder::Instruction::{self, *};
use wasm_encoder::MemArg;

/// WebAssembly has no offsets below zero, so an address that is a sum is lowered by this much, and
/// its offsets are raised. The cells around one index can then share a register.
const BIAS: i32 = LOWEST_ADDRESS as i32 / 2;

impl Writer<'_> {
    pub(super) fn access(&mut self, instruction: Inst) -> Option<()> {
        let dfg = &self.function.dfg;
        let (opcode, offset) =
            (dfg.insts[instruction].opcode(), dfg.insts[instruction].load_store_offset()?);
        let (&base, stored) = dfg.inst_args(instruction).split_last()?;
        let ty = self.ty(*stored.first().or(dfg.inst_results(instruction).first())?);
        let access: fn(MemArg) -> Instruction<'static> = match (opcode, ty) {
            (Opcode::Load, I64) => I64Load,
            (Opcode::Uload8, I64) => I64Load8U,
            (Opcode::Sload8, I64) => I64Load8S,
            (Opcode::Uload16, I64) => I64Load16U,
            (Opcode::Sload16, I64) => I64Load16S,
            (Opcode::Uload32, I64) => I64Load32U,
            (Opcode::Sload32, I64) => I64Load32S,
            (Opcode::Load, I32) => I32Load,
            (Opcode::Load, I8) | (Opcode::Uload8, _) => I32Load8U,
            (Opcode::Load, I16) | (Opcode::Uload16, _) => I32Load16U,
            (Opcode::Sload8, I32) => I32Load8S,
            (Opcode::Sload16, I32) => I32Load16S,
            (Opcode::Load, _) if ty.is_vector() => V128Load,
            (Opcode::Store, I64) => I64Store,
            (Opcode::Istore8, I64) => I64Store8,
            (Opcode::Istore16, I64) => I64Store16,
            (Opcode::Istore32, I64) => I64Store32,
            (Opcode::Store, I32) => I32Store,
            (Opcode::Store, I8) | (Opcode::Istore8, _) => I32Store8,
            (Opcode::Store, I16) | (Opcode::Istore16, _) => I32Store16,
            (Opcode::Store, _) if ty.is_vector() => V128Store,
            _ => return None,
        };
        let offset = self.push_address(base, offset);
        self.push_all(stored);
        self.emit([access(MemArg { offset, align: 0, memory_index: 0 })]);
        Some(())
    }

    /// Gives the part of the offset that is left for the instruction.
    fn push_address(&mut self, base: Value, offset: i32) -> u64 {
        let dfg = &self.function.dfg;
        let is_sum = |instruction: Inst| dfg.insts[instruction].opcode() == Opcode::Iadd;
        let bias = if dfg.value_def(base).inst().is_some_and(is_sum) { BIAS } else { 0 };
        let fits = |rest: &i32| (0..=LOWEST_ADDRESS as i32).contains(rest);
        let rest = offset.checked_add(bias).filter(fits).unwrap_or(0);
        self.push_low_half(base);
        if rest != offset {
            self.emit([I32Const(offset - rest), I32Add]);
        }
        rest as u64
    }
}
