//! Algebra: rewrites one operation into something simpler, or into its one canonical form.
//!
//! Constants go to the right and outward, so that they meet.

use crate::ir::Binary::*;
use crate::ir::Value::Constant;
use crate::ir::builder::Emit;
use crate::ir::{Binary, Comparison, Op, Ty, Value, Values, floor_division};
use crate::searches::bits::{by_symbol, holding};

pub trait Folder: Emit + Sized {
    fn definition(&self, value: Value) -> Option<(Op, &[Value])>;

    fn type_of(&self, value: Value) -> Ty {
        self.function().type_of(value)
    }

    fn operands_of(&self, op: Binary, value: Value) -> Option<(Value, Value)> {
        match self.definition(value)? {
            (Op::Binary(found), &[left, right]) if found == op => Some((left, right)),
            _ => None,
        }
    }

    /// The value as `other op constant`.
    fn with_constant(&self, op: Binary, value: Value) -> Option<(Value, i64)> {
        let (left, right) = self.operands_of(op, value)?;
        Some((left, right.constant()?))
    }
}

pub fn fold(code: &mut impl Folder, op: Op, arguments: &[Value]) -> Option<Value> {
    match (op, arguments) {
        (Op::Binary(op), &[left, right]) => binary(code, op, left, right),
        (Op::Compare(comparison), &[left, right]) => compare(code, comparison, left, right),
        (Op::Select, &[condition, if_true, if_false]) => select(code, condition, if_true, if_false),
        (Op::Quotient(_) | Op::Remainder(_), &[left, Constant(_, right)]) => {
            divide(code, matches!(op, Op::Remainder(_)), left, right)
        }
        (Op::CountOnes, &[Constant(_, word)]) => Some(Value::int(word.count_ones().into())),
        (Op::Number, &[Constant(_, number)]) => Some(Value::int(number)),
        (Op::Tag, &[Constant(_, number)]) => Some(Value::tag(number)),
        (Op::Number, &[tag]) if let Some((Op::Tag, &[number])) = code.definition(tag) => {
            Some(number)
        }
        (Op::Lookup, &[Constant(_, index), ref entries @ ..]) => {
            entries.get(index as usize).copied()
        }
        (Op::Lookup, &[index, ref entries @ ..]) => evenly_spaced(code, index, entries),
        (Op::LeadingZeros, &[Constant(_, word)]) => Some(Value::int(word.leading_zeros().into())),
        (Op::TrailingZeros, &[Constant(_, word)]) => Some(Value::int(word.trailing_zeros().into())),
        (Op::Gather { .. }, [Constant(_, bit), words @ ..]) => {
            let digit =
                |(word, at): (&Value, u32)| Some(i64::from(word.constant()? & bit != 0) << at);
            words.iter().zip(0..).map(digit).sum::<Option<i64>>().map(Value::tag)
        }
        (Op::LongestRun(_), &[none @ Constant(Ty::Int, 0)]) => Some(none),
        (Op::SameCells, [left, right]) if left == right => Some(Value::TRUE),
        _ => None,
    }
}

/// A table whose entries rise by one step is a sum.
fn evenly_spaced(code: &mut impl Folder, index: Value, entries: &[Value]) -> Option<Value> {
    let &[Constant(ty, first), Constant(_, second), ..] = entries else { return None };
    let step = second.wrapping_sub(first);
    let is_next = |pair: &[Value]| {
        pair[0].constant().map(|entry| entry.wrapping_add(step)) == pair[1].constant()
    };
    entries.windows(2).all(is_next).then(|| {
        let product = code.with_int(Multiply, index, step);
        let number = code.with_int(Add, product, first);
        code.as_type(number, ty)
    })
}

/// Reads back the cell that was just set.
pub fn cell(code: &impl Folder, field: u32, arguments: &[Value]) -> Option<Value> {
    match code.definition(arguments[0])? {
        (Op::SetCell(_), set) if set[1] == arguments[1] => Some(set[2 + field as usize]),
        _ => None,
    }
}

fn divide(code: &mut impl Folder, wants_remainder: bool, left: Value, right: i64) -> Option<Value> {
    if let Some(left) = left.constant() {
        let (quotient, remainder) = floor_division(left, right)?;
        return Some(Value::int(if wants_remainder { remainder } else { quotient }));
    }
    // Rounding down is what a shift does, whatever the sign.
    (right > 0 && right.count_ones() == 1).then(|| match wants_remainder {
        true => code.with_int(And, left, right - 1),
        false => code.with_int(ShiftRightSigned, left, right.ilog2().into()),
    })
}

fn binary(code: &mut impl Folder, op: Binary, left: Value, right: Value) -> Option<Value> {
    match (left, right) {
        (Constant(ty, a), Constant(_, b)) => Some(Constant(ty, op.apply(a, b))),
        _ if op.is_commutative() && left > right => Some(code.binary(op, right, left)),
        (_, Constant(ty, constant)) => with_constant(code, op, left, ty, constant),
        (Constant(_, 0), _) if op != Subtract => Some(left),
        _ if left == right && matches!(op, And | Or | LeastUnsigned) => Some(left),
        _ if left == right && matches!(op, Xor | Subtract) => Some(Value::zero(code.type_of(left))),
        _ => [(left, right), (right, left)].into_iter().enumerate().find_map(
            |(side, (one, other))| match op {
                Add => sum(code, one, other),
                Subtract if side == 0 => difference(code, left, right),
                Or => set_after_clear(code, one, other),
                _ => None,
            },
        ),
    }
}

fn with_constant(
    code: &mut impl Folder,
    op: Binary,
    left: Value,
    ty: Ty,
    constant: i64,
) -> Option<Value> {
    let all_ones = if ty == Ty::Bool { 1 } else { -1 };
    let (neutral, absorbing) = match op {
        LeastUnsigned => (-1, Some(0)),
        Multiply => (1, Some(0)),
        And => (all_ones, Some(0)),
        Or => (0, Some(all_ones)),
        _ => (0, None),
    };
    if constant == neutral {
        return Some(left);
    }
    if Some(constant) == absorbing {
        return Some(Constant(ty, constant));
    }
    if let Some((inner, first)) = code.with_constant(op, left).filter(|_| op.is_commutative()) {
        return Some(code.binary(op, inner, Constant(ty, op.apply(first, constant))));
    }
    match (op, code.definition(left)) {
        (Subtract, _) => Some(code.with_int(Add, left, constant.wrapping_neg())),
        (Multiply, Some((Op::Binary(Add), &[inner, Constant(_, offset)]))) => {
            let product = code.with_int(Multiply, inner, constant);
            Some(code.with_int(Add, product, offset.wrapping_mul(constant)))
        }
        (Xor, Some((Op::Compare(comparison), &[a, b]))) => {
            Some(code.compare(comparison.negated(), a, b))
        }
        (And, Some((Op::Binary(Or), &[inner, Constant(_, set)]))) if set & constant == 0 => {
            Some(code.with_int(And, inner, constant))
        }
        (Or, Some((Op::Binary(And), &[inner, Constant(_, kept)]))) if kept | constant == -1 => {
            Some(code.with_int(Or, inner, constant))
        }
        _ => None,
    }
}

fn sum(code: &mut impl Folder, one: Value, other: Value) -> Option<Value> {
    if let Some((inner, offset)) = code.with_constant(Add, one) {
        let sum = code.binary(Add, inner, other);
        return Some(code.with_int(Add, sum, offset));
    }
    // `n / d * d + n % d`, which is how a cell's number becomes a position and then an index.
    let (quotient, divisor) = code.with_constant(Multiply, one)?;
    match (code.definition(quotient)?, code.definition(other)?) {
        ((Op::Quotient(_), divided), (Op::Remainder(_), same)) => {
            (divided == same && divided[1] == Value::int(divisor)).then_some(divided[0])
        }
        (
            (Op::Binary(ShiftRightSigned), &[n, Constant(_, shift @ 0..63)]),
            (Op::Binary(And), masked),
        ) => (divisor == 1 << shift && masked == [n, Value::int(divisor - 1)]).then_some(n),
        _ => None,
    }
}

fn difference(code: &mut impl Folder, left: Value, right: Value) -> Option<Value> {
    let split = |value| code.with_constant(Add, value).unwrap_or((value, 0));
    let ((left, added), (right, taken)) = (split(left), split(right));
    if let Some(constant) = left.constant() {
        return (taken != 0)
            .then(|| code.binary(Subtract, Value::int(constant.wrapping_sub(taken)), right));
    }
    (added != 0 || taken != 0).then(|| {
        let difference = code.binary(Subtract, left, right);
        code.with_int(Add, difference, added.wrapping_sub(taken))
    })
}

/// `word & !bits | bits`, which is a `place` of a known symbol.
fn set_after_clear(code: &mut impl Folder, cleared: Value, bits: Value) -> Option<Value> {
    let (a, b) = code.operands_of(And, cleared)?;
    let is_mask = |mask| code.with_constant(Xor, mask) == Some((bits, -1));
    let (word, _) = [(a, b), (b, a)].into_iter().find(|&(_, mask)| is_mask(mask))?;
    Some(code.binary(Or, word, bits))
}

fn compare(
    code: &mut impl Folder,
    comparison: Comparison,
    left: Value,
    right: Value,
) -> Option<Value> {
    use Comparison::*;
    match (comparison, left, right) {
        (_, Constant(_, a), Constant(_, b)) => Some(Value::bool(comparison.holds(a, b))),
        _ if left == right => Some(Value::bool(comparison.holds(0, 0))),
        (Equal | NotEqual, ..) if left > right => Some(code.compare(comparison, right, left)),
        (Equal | NotEqual, _, Constant(_, constant)) => {
            let equal = equals_constant(code, left, constant)?;
            Some(if comparison == Equal { equal } else { code.not(equal) })
        }
        (Equal | NotEqual, ..) => {
            let equal =
                cell_equals(code, left, right).or_else(|| cell_equals(code, right, left))?;
            Some(if comparison == Equal { equal } else { code.not(equal) })
        }
        (Less | NotLess, Constant(_, constant), _) => Some(match constant.checked_add(1) {
            Some(next) => code.compare(comparison.negated(), right, Value::int(next)),
            None => Value::bool(comparison == NotLess),
        }),
        _ => None,
    }
}

fn equals_constant(code: &mut impl Folder, value: Value, constant: i64) -> Option<Value> {
    if code.type_of(value) == Ty::Bool {
        return Some(if constant == 1 { value } else { code.not(value) });
    }
    match code.definition(value)? {
        (Op::Binary(Add), &[inner, Constant(_, offset)]) => {
            Some(code.equal(inner, Value::int(constant.wrapping_sub(offset))))
        }
        (Op::Select, &[condition, a, b]) if is_worth_splitting(code, a, b) => {
            let wanted = Constant(code.type_of(value), constant);
            let [a, b] = [a, b].map(|arm| code.equal(arm, wanted));
            Some(code.select(condition, a, b))
        }
        (Op::Tag, &[number]) => Some(code.equal(number, Value::int(constant))),
        (Op::Number, &[tag]) if code.type_of(tag) == Ty::Tag => {
            Some(code.equal(tag, Value::tag(constant)))
        }
        (Op::Binary(And), &[shifted, Constant(_, mask @ 0..0x8000)]) if constant & !mask == 0 => {
            let (word, shift) = code
                .with_constant(ShiftRightSigned, shifted)
                .filter(|&(_, shift)| (0..16).contains(&shift))?;
            let masked = code.with_int(And, word, mask << shift);
            Some(code.equal(masked, Value::int(constant << shift)))
        }
        (Op::Lookup, &[index, ref entries @ ..]) => {
            let mut places =
                entries.iter().zip(0..).filter(|(entry, _)| entry.constant() == Some(constant));
            match (places.next().map(|(_, at)| at), places.next().is_some()) {
                (None, _) => Some(Value::FALSE),
                (Some(only), false) => Some(code.equal(index, Value::int(only))),
                _ => None,
            }
        }
        (Op::Gather { symbols }, _) if constant >= symbols.into() => Some(Value::FALSE),
        (Op::Gather { symbols }, [bit, words @ ..]) => {
            let (bit, words) = (*bit, Values::from(words));
            let matching = holding(code, &words, constant, symbols);
            // Testing the other cells for a clear bit saves inverting them.
            let (word, comparison) = match code.with_constant(Xor, matching) {
                Some((others, -1)) => (others, Comparison::Equal),
                _ => (matching, Comparison::NotEqual),
            };
            let masked = code.binary(And, word, bit);
            Some(code.compare(comparison, masked, Value::int(0)))
        }
        _ => None,
    }
}

/// Whether a comparison of either with a constant folds.
fn is_worth_splitting(code: &impl Folder, a: Value, b: Value) -> bool {
    [a, b].into_iter().all(|arm| {
        arm.constant().is_some() || matches!(code.definition(arm), Some((Op::Gather { .. }, _)))
    })
}

/// Chooses the plane for the symbol, which a loop can do once, and tests one bit of it.
fn cell_equals(code: &mut impl Folder, cell: Value, symbol: Value) -> Option<Value> {
    let (Op::Gather { symbols: symbols @ ..=4 }, &[bit, ref planes @ ..]) =
        code.definition(cell)?
    else {
        return None;
    };
    if let Some((Op::Gather { .. }, _)) = code.definition(symbol) {
        return None;
    }
    let planes = Values::from(planes);
    let matching =
        by_symbol(code, symbol, symbols, |code, number| holding(code, &planes, number, symbols));
    let (masked, number) = (code.binary(And, matching, bit), code.number(symbol));
    let both = [
        code.is_nonzero(masked),
        code.compare(Comparison::Less, number, Value::int(symbols.into())),
    ];
    Some(code.binary(And, both[0], both[1]))
}

fn select(
    code: &mut impl Folder,
    condition: Value,
    if_true: Value,
    if_false: Value,
) -> Option<Value> {
    if let Some((negated, 1)) = code.with_constant(Xor, condition) {
        return Some(code.select(negated, if_false, if_true));
    }
    Some(match (condition, if_true, if_false) {
        (Value::TRUE, chosen, _) | (Value::FALSE, _, chosen) => chosen,
        _ if if_true == if_false => if_true,
        (_, Value::TRUE, other) => code.binary(Or, condition, other),
        (_, other, Value::FALSE) => code.binary(And, condition, other),
        (_, Value::FALSE, _) | (_, _, Value::TRUE) | (_, Constant(Ty::Int, 0), Constant(_, 1)) => {
            let negated = code.not(condition);
            let (op, other) = match (if_true, if_false) {
                (Value::FALSE, other) => (And, other),
                (other, Value::TRUE) => (Or, other),
                _ => return Some(code.emit(Op::Number, &[negated])),
            };
            code.binary(op, negated, other)
        }
        (_, Constant(Ty::Int, 1), Constant(_, 0)) => code.emit(Op::Number, &[condition]),
        _ => return None,
    })
}
