//! Boards as bit planes in scalars.

use crate::ir::builder::{Builder, Emit};
use crate::ir::{Binary, Op, Ty, Value, Values};
use crate::layout::Planes;
use crate::searches::bits::{by_symbol, holding};

const NO_BITS: Value = Value::int(0);
const ALL_BITS: Value = Value::int(-1);

impl Planes {
    pub(super) fn cell(self, code: &mut Builder, board: &[Value], position: &[Value]) -> Value {
        let bit = self.bit(code, position);
        if self.content == Ty::Bool {
            let masked = code.binary(Binary::And, board[0], bit);
            return code.is_nonzero(masked);
        }
        code.emit(Op::Gather { symbols: self.symbols }, &[&[bit], board].concat())
    }

    pub(super) fn set_cell(
        self,
        code: &mut Builder,
        cell: Value,
        board: &[Value],
        position: &[Value],
    ) -> Values {
        let bit = self.bit(code, position);
        self.fill(code, cell, board, bit)
    }

    /// Sets each cell whose bit is in `region`.
    pub(super) fn fill(
        self,
        code: &mut Builder,
        cell: Value,
        board: &[Value],
        region: Value,
    ) -> Values {
        let outside = code.with_int(Binary::Xor, region, -1);
        let fill = |(digit, &plane): (usize, &Value)| {
            let is_set = self.has_digit(code, cell, digit);
            let kept = code.binary(Binary::And, plane, outside);
            let added = code.select(is_set, region, NO_BITS);
            code.binary(Binary::Or, kept, added)
        };
        board.iter().enumerate().map(fill).collect()
    }

    /// The bits of the cells that hold `cell`.
    pub(super) fn matching(self, code: &mut Builder, cell: Value, board: &[Value]) -> Value {
        let cells = self.grid.cells()[0] as i64;
        let of_number = |code: &mut Builder, number: i64| {
            let bits = holding(code, board, number, self.symbols);
            if number == 0 { code.with_int(Binary::And, bits, cells) } else { bits }
        };
        if let Some(number) = cell.constant() {
            return of_number(code, number);
        }
        if self.symbols <= 4 {
            return by_symbol(code, cell, self.symbols, of_number);
        }
        board.iter().enumerate().fold(Value::int(cells), |so_far, (digit, &word)| {
            let is_set = self.has_digit(code, cell, digit);
            let flip = code.select(is_set, NO_BITS, ALL_BITS);
            let agreeing = code.binary(Binary::Xor, word, flip);
            code.binary(Binary::And, so_far, agreeing)
        })
    }

    fn has_digit(self, code: &mut Builder, cell: Value, digit: usize) -> Value {
        if self.symbols <= 3 {
            return code.equal(cell, Value::Constant(self.content, 1 << digit));
        }
        let number = code.emit(Op::Number, &[cell]);
        let masked = code.with_int(Binary::And, number, 1 << digit);
        code.is_nonzero(masked)
    }

    fn bit(self, code: &mut Builder, position: &[Value]) -> Value {
        let index = self.grid.index(code, position);
        code.binary(Binary::ShiftLeft, Value::int(1), index)
    }
}
