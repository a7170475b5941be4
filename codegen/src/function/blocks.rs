//! The cells of a board in memory.

use super::{TRUSTED, UNALIGNED, Writer};
use crate::memory_layout::Array;
use crate::symbols::{cell_type, clif_type};
use boglc_lower::ir::{self, Operands, Reuse, Ty, Width};
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{InstBuilder, Value};

/// Shows that a block is wanted for a `place`: only [`Writer::set_cell`] can make one.
#[derive(Clone, Copy)]
pub(super) struct Place(());

impl Writer<'_> {
    /// `operands` is the board and an index.
    pub(super) fn cell(&mut self, field: u32, operands: &[ir::Value], ty: Ty) -> Value {
        let array = self.game.symbols.block.arrays[field as usize];
        let board = self.value(operands[0]);
        self.element(board, array, operands[1], ty)
    }

    /// `operands` is an index and the table's entries.
    pub(super) fn look_up(&mut self, operands: &[ir::Value], ty: Ty) -> Value {
        let (table, array) = self.game.symbols.tables[&operands[1..]];
        let table = self.address(table);
        self.element(table, array, operands[0], ty)
    }

    fn element(&mut self, base: Value, array: Array, index: ir::Value, ty: Ty) -> Value {
        let (address, offset) = self.cell_address(base, array, index);
        let code = self.code.ins();
        match array.width {
            _ if matches!(ty, Ty::Lanes(_)) => code.load(clif_type(ty), UNALIGNED, address, offset),
            _ if ty == Ty::Bool => code.load(cell_type(array.width), TRUSTED, address, offset),
            Width::U8 => code.uload8(I64, TRUSTED, address, offset),
            Width::I8 => code.sload8(I64, TRUSTED, address, offset),
            Width::I16 => code.sload16(I64, TRUSTED, address, offset),
            Width::I32 => code.sload32(TRUSTED, address, offset),
            Width::I64 => code.load(I64, TRUSTED, address, offset),
        }
    }

    pub(super) fn widen_cell(&mut self, stored: Value, width: Width) -> Value {
        match width {
            Width::U8 | Width::I64 => self.widen_to_word(stored),
            _ => self.code.ins().sextend(I64, stored),
        }
    }

    /// `operands` is the board, an index and the cell's fields.
    pub(super) fn set_cell(&mut self, reuse: Reuse, operands: &[ir::Value]) -> Value {
        let (old, place) = (self.value(operands[0]), Place(()));
        let board = match reuse {
            Reuse::Always | Reuse::Fresh => old,
            Reuse::IfUnique => self.unshare(old, Some(place)),
            Reuse::Never => self.copy(old, Some(place)),
            Reuse::Temporarily => self.share_unless_pinned(old, place),
        };
        self.write_cell(board, operands);
        board
    }

    /// `operands` is a board with the same cells, an index and the cell's fields.
    pub(super) fn write_cell(&mut self, board: Value, operands: &[ir::Value]) {
        if let Some(masks) = self.game.symbols.block.row_masks {
            let numbers = [self.cell(0, operands, Ty::Int), self.value(operands[2])];
            let index = self.value(operands[1]);
            self.move_between_masks(masks, board, index, numbers);
        }
        if self.game.symbols.block.line_logs.is_some() {
            let [index, number] = [operands[1], operands[2]].map(|operand| self.value(operand));
            self.log_cell(board, index, number);
        }
        for (&array, &scalar) in self.game.symbols.block.arrays.iter().zip(&operands[2..]) {
            let (address, offset) = self.cell_address(board, array, operands[1]);
            let stored = match (scalar, cell_type(array.width)) {
                (ir::Value::Constant(_, number), ty) => {
                    self.code.ins().iconst(ty, number & (u64::MAX >> (64 - ty.bits())) as i64)
                }
                (_, ty) => {
                    let scalar = self.value(scalar);
                    if self.is_vector(scalar) {
                        self.code.ins().store(UNALIGNED, scalar, address, offset);
                        continue;
                    }
                    self.narrow(scalar, ty)
                }
            };
            self.code.ins().store(TRUSTED, stored, address, offset);
        }
    }

    /// Both from 0.
    pub(super) fn row_and_column(&mut self, index: Value, columns: i64) -> (Value, Value) {
        let row = match columns {
            1 => index,
            _ => self.divide_by_constant(index, columns, Operands::Small, false),
        };
        let row_start = self.multiply(row, columns);
        (row, self.code.ins().isub(index, row_start))
    }

    /// A constant offset goes into the instruction, so that neighbouring cells share an index.
    pub(super) fn cell_address(
        &mut self,
        board: Value,
        array: Array,
        index: ir::Value,
    ) -> (Value, i32) {
        let bytes = i64::from(array.width.bytes());
        let displacement = |cells: i64| {
            i32::try_from(cells.checked_mul(bytes)?).ok().filter(|b| b.unsigned_abs() < 1 << 28)
        };
        if let Some(offset) = index.constant().and_then(displacement) {
            return (board, array.offset + offset);
        }
        let (root, offset) = self.split_offset(index);
        let (root, offset) =
            displacement(offset).map_or_else(|| (self.value(index), 0), |offset| (root, offset));
        let scaled = self.multiply(root, bytes);
        (self.code.ins().iadd(board, scaled), array.offset + offset)
    }
}
