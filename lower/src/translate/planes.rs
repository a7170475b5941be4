//! Boards as bit planes in scalars.

use crate::grid::holding;
use crate::ir::builder::{Builder, Emit};
use crate::ir::{Binary, Op, Ty, Value, Values};
use crate::layout::Planes;

const NO_BITS: Value = Value::int(0);
const ALL_BITS: Value = Value::int(-1);

impl Planes {
    pub(super) fn cell(self, code: &mut Builder, board: &[Value], position: &[Value]) -> Value {
        let (bit, word) = self.locate(code, position);
        let mut operands = vec![bit];
        for plane in board.chunks(self.grid.words()) {
            operands.push(plane.iter().zip(0..).skip(1).fold(plane[0], |earlier, (&this, at)| {
                let is_this = code.equal(word, Value::int(at));
                code.select(is_this, this, earlier)
            }));
        }
        if self.content == Ty::Bool {
            let masked = code.binary(Binary::And, operands[1], bit);
            return code.is_nonzero(masked);
        }
        code.emit(Op::Gather { symbols: self.symbols }, &operands)
    }

    pub(super) fn set_cell(
        self,
        code: &mut Builder,
        cell: Value,
        board: &[Value],
        position: &[Value],
    ) -> Values {
        let (bit, word) = self.locate(code, position);
        let in_word = |at: usize| {
            let is_this = code.equal(word, Value::int(at as i64));
            code.select(is_this, bit, NO_BITS)
        };
        let region: Values = (0..self.grid.words()).map(in_word).collect();
        self.fill(code, cell, board, &region)
    }

    /// Sets each cell whose bit is in `region`.
    pub(super) fn fill(
        self,
        code: &mut Builder,
        cell: Value,
        board: &[Value],
        region: &[Value],
    ) -> Values {
        let mut filled = Values::new();
        for (digit, plane) in board.chunks(self.grid.words()).enumerate() {
            let is_set = self.has_digit(code, cell, digit);
            let wanted = code.select(is_set, ALL_BITS, NO_BITS);
            for (&word, &region) in plane.iter().zip(region) {
                let outside = code.with_int(Binary::Xor, region, -1);
                let kept = code.binary(Binary::And, word, outside);
                let added = code.binary(Binary::And, wanted, region);
                filled.push(code.binary(Binary::Or, kept, added));
            }
        }
        filled
    }

    /// The plane of the cells that hold `cell`.
    pub(super) fn matching(self, code: &mut Builder, cell: Value, board: &[Value]) -> Values {
        let cells = self.grid.cells();
        let word = |at: usize| {
            let words: Values = board.iter().skip(at).step_by(cells.len()).copied().collect();
            self.matching_word(code, cell, &words, cells[at] as i64)
        };
        (0..cells.len()).map(word).collect()
    }

    fn matching_word(self, code: &mut Builder, cell: Value, words: &[Value], cells: i64) -> Value {
        let of_number = |code: &mut Builder, number: i64| {
            let bits = holding(code, words, number, self.symbols);
            if number == 0 { code.with_int(Binary::And, bits, cells) } else { bits }
        };
        if let Some(number) = cell.constant() {
            return of_number(code, number);
        }
        if self.symbols <= 4 {
            // A choice among the symbols, of which range analysis often rules out some.
            let last = i64::from(self.symbols) - 1;
            return (0..last).rev().fold(of_number(code, last), |later, number| {
                let is_this = code.equal(cell, Value::Constant(self.content, number));
                let this = of_number(code, number);
                code.select(is_this, this, later)
            });
        }
        words.iter().enumerate().fold(Value::int(cells), |so_far, (digit, &word)| {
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

    /// A cell's bit, and the index of the word that has it.
    fn locate(self, code: &mut Builder, position: &[Value]) -> (Value, Value) {
        let index = self.grid.index(code, position);
        let bit = code.binary(Binary::ShiftLeft, Value::int(1), index);
        match self.grid.words() {
            1 => (bit, Value::int(0)),
            _ => (bit, code.with_int(Binary::ShiftRight, index, 6)),
        }
    }
}
