//! Arithmetic and the built-in functions, by their definitions.

use super::{ErrorKind, Value};
use crate::typed::{Arithmetic, BoardType, Builtin, Comparison, Program};

const ROWS: &[(i64, i64)] = &[(1, 0)];
const COLUMNS: &[(i64, i64)] = &[(0, 1)];
const DIAGONALS: &[(i64, i64)] = &[(1, 1), (-1, 1)];
const ALL_LINES: &[(i64, i64)] = &[(1, 0), (0, 1), (1, 1), (-1, 1)];

pub fn arithmetic(operator: Arithmetic, left: &Value, right: &Value) -> Result<Value, ErrorKind> {
    if let Value::Tuple(lefts) = left {
        let results = lefts.iter().zip(right.elements()).map(|(a, b)| arithmetic(operator, a, b));
        return Ok(Value::Tuple(results.collect::<Result<Vec<_>, _>>()?.into()));
    }
    let (a, b) = (left.int(), right.int());
    Ok(Value::Int(match operator {
        Arithmetic::Add => a.wrapping_add(b),
        Arithmetic::Subtract => a.wrapping_sub(b),
        Arithmetic::Multiply => a.wrapping_mul(b),
        Arithmetic::Divide => floor_quotient(a, b)?.try_into().map_err(|_| ErrorKind::Overflow)?,
        Arithmetic::Remainder => (i128::from(a) - i128::from(b) * floor_quotient(a, b)?) as i64,
    }))
}

fn floor_quotient(a: i64, b: i64) -> Result<i128, ErrorKind> {
    let (a, b) = (i128::from(a), i128::from(b));
    if b == 0 { Err(ErrorKind::ZeroDivisor) } else { Ok((a * b.signum()).div_euclid(b.abs())) }
}

pub fn negate(value: &Value) -> Value {
    match value {
        Value::Tuple(elements) => {
            Value::Tuple(elements.iter().map(negate).collect::<Vec<_>>().into())
        }
        _ => Value::Int(value.int().wrapping_neg()),
    }
}

pub fn compare(comparison: Comparison, a: i64, b: i64) -> bool {
    match comparison {
        Comparison::Less => a < b,
        Comparison::LessOrEqual => a <= b,
        Comparison::Greater => a > b,
        Comparison::GreaterOrEqual => a >= b,
    }
}

pub fn project(tuple: &Value, indices: &[usize]) -> Value {
    let element = |&index: &usize| tuple.elements()[index].clone();
    match indices {
        [only] => element(only),
        _ => Value::Tuple(indices.iter().map(element).collect::<Vec<_>>().into()),
    }
}

pub fn get(shape: BoardType, board: &Value, position: &Value) -> Result<Value, ErrorKind> {
    Ok(board.cells()[cell_index(shape, position)?].clone())
}

/// SplitMix64, scaled to the numbers from 1 to `bound`.
fn draw(state: &mut u64, bound: i64) -> Result<i64, ErrorKind> {
    if bound < 1 {
        return Err(ErrorKind::Random { bound });
    }
    *state = state.wrapping_add(0x9E37_79B9_7F4A_7C15);
    let z = (*state ^ (*state >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    let z = (z ^ (z >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
    Ok(1 + ((u128::from(z ^ (z >> 31)) * bound as u128) >> 64) as i64)
}

/// `generator` is the state from which `random` draws.
pub fn builtin(
    program: &Program,
    builtin: Builtin,
    argument: &Value,
    generator: &mut u64,
) -> Result<Value, ErrorKind> {
    let shape = program.board;
    let part = |position: usize| &argument.elements()[position];
    let run = |directions| Value::Int(longest_run(shape, part(0), part(1), directions));
    Ok(match builtin {
        Builtin::Not => Value::Bool(!argument.bool()),
        Builtin::And => Value::Bool(part(0).bool() & part(1).bool()),
        Builtin::Or => Value::Bool(part(0).bool() | part(1).bool()),
        Builtin::Place => {
            let mut cells = part(1).cells().to_vec();
            cells[cell_index(shape, part(2))?] = part(0).clone();
            Value::Board(cells.into())
        }
        Builtin::Count => {
            Value::Int(part(1).cells().iter().filter(|cell| *cell == part(0)).count() as i64)
        }
        Builtin::LongestRow => run(ALL_LINES),
        Builtin::CountRow => run(ROWS),
        Builtin::CountColumn => run(COLUMNS),
        Builtin::CountDiagonal => run(DIAGONALS),
        Builtin::InARow => {
            Value::Bool(longest_run(shape, part(1), part(2), ALL_LINES) >= part(0).int())
        }
        Builtin::Random => Value::Int(draw(generator, argument.int())?),
        Builtin::IsFull => {
            let is_empty = |cell: &Value| matches!(cell, Value::Symbol(symbol) if program.symbols[*symbol] == "Empty");
            Value::Bool(!argument.cells().iter().any(is_empty))
        }
    })
}

fn cell_index(shape: BoardType, position: &Value) -> Result<usize, ErrorKind> {
    let (x, y) = (position.elements()[0].int(), position.elements()[1].int());
    index_of(shape, x, y).ok_or(ErrorKind::OutsideBoard { x, y })
}

fn index_of(shape: BoardType, x: i64, y: i64) -> Option<usize> {
    let (width, height) = (i64::from(shape.width), i64::from(shape.height));
    ((1..=width).contains(&x) && (1..=height).contains(&y))
        .then(|| ((y - 1) * width + x - 1) as usize)
}

fn longest_run(shape: BoardType, content: &Value, board: &Value, directions: &[(i64, i64)]) -> i64 {
    let holds = |x, y| index_of(shape, x, y).is_some_and(|index| board.cells()[index] == *content);
    let mut longest = 0;
    for &(dx, dy) in directions {
        for y in 1..=i64::from(shape.height) {
            for x in (1..=i64::from(shape.width)).filter(|&x| !holds(x - dx, y - dy)) {
                let run = (0..).take_while(|step| holds(x + step * dx, y + step * dy)).count();
                longest = longest.max(run as i64);
            }
        }
    }
    longest
}
