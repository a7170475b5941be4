//! The cells of a block that match, as bits. A query is the board, then a number for each field.

use crate::ir::builder::{Builder, Emit};
use crate::ir::{Binary, Grid, Op, Value, Values};
use smallvec::smallvec;

pub fn words(code: &mut impl Emit, grid: Grid, query: &[Value]) -> Values {
    let cells = grid.cell_count();
    let firsts = (0..cells).step_by(64);
    firsts.map(|first| word(code, query, Value::int(first), 64.min(cells - first))).collect()
}

pub fn count(code: &mut Builder, grid: Grid, query: &[Value]) -> Value {
    let total = for_words(code, grid, query, &[Value::int(0)], |code, bits, total| {
        let count = code.emit(Op::CountOnes, &[bits]);
        smallvec![code.binary(Binary::Add, total[0], count)]
    });
    total[0]
}

/// It stops at the first word of cells that has a match.
pub fn any(code: &mut Builder, grid: Grid, query: &[Value]) -> Value {
    for_words(code, grid, query, &[], |code, bits, _| {
        let has_match = code.is_nonzero(bits);
        code.return_if(has_match, Value::TRUE);
        Values::new()
    });
    Value::FALSE
}

/// Threads a state through the bits of the cells that match, a word at a time.
fn for_words(
    code: &mut Builder,
    grid: Grid,
    query: &[Value],
    start: &[Value],
    body: impl Fn(&mut Builder, Value, &[Value]) -> Values,
) -> Values {
    let cells = grid.cell_count();
    let (whole_words, rest) = (cells / 64, cells % 64);
    let mut state = Values::from(start);
    if whole_words > 0 {
        let words = code.begin_count((0, whole_words - 1), &state);
        let first = code.with_int(Binary::Multiply, words.counter, 64);
        let bits = word(code, query, first, 64);
        let next = body(code, bits, &words.state);
        state = code.end_count(words, &next);
    }
    if rest > 0 {
        let bits = word(code, query, Value::int(cells - rest), rest);
        state = body(code, bits, &state);
    }
    state
}

fn word(code: &mut impl Emit, query: &[Value], first: Value, cells: i64) -> Value {
    let cells = cells as u32;
    let of_field = |(&number, field): (&Value, u32)| {
        code.emit(Op::Matches { field, cells }, &[query[0], first, number])
    };
    let each: Values = query[1..].iter().zip(0..).map(of_field).collect();
    code.combine(Binary::And, &each, Value::int(-1))
}
