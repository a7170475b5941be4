//! Arithmetic on ranges of numbers. A Bool is 0 or 1, and a tag is its number.

use crate::ir::{Binary, Comparison};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Interval {
    pub low: i64,
    pub high: i64,
}

impl Default for Interval {
    fn default() -> Self {
        Self::EMPTY
    }
}

impl Interval {
    pub const EMPTY: Self = Self::new(i64::MAX, i64::MIN);
    pub const FULL: Self = Self::new(i64::MIN, i64::MAX);
    pub const BOOL: Self = Self::new(0, 1);

    pub const fn new(low: i64, high: i64) -> Self {
        Self { low, high }
    }

    pub const fn only(number: i64) -> Self {
        Self::new(number, number)
    }

    pub fn is_empty(self) -> bool {
        self.low > self.high
    }

    pub fn single(self) -> Option<i64> {
        (self.low == self.high).then_some(self.low)
    }

    pub fn is_within(self, low: i64, high: i64) -> bool {
        low <= self.low && self.high <= high
    }

    pub fn join(self, other: Self) -> Self {
        Self::new(self.low.min(other.low), self.high.max(other.high))
    }

    pub fn meet(self, other: Self) -> Self {
        let both = Self::new(self.low.max(other.low), self.high.min(other.high));
        if both.is_empty() { Self::EMPTY } else { both }
    }

    /// Joins with `other`, moving a bound that gives way on to the next of `stops`, or all the way.
    pub fn widen(self, other: Self, stops: &[i64]) -> Self {
        let Self { mut low, mut high } = self;
        if other.low < low {
            low = stops.iter().copied().filter(|&stop| stop <= other.low).max().unwrap_or(i64::MIN);
        }
        if other.high > high {
            high =
                stops.iter().copied().filter(|&stop| stop >= other.high).min().unwrap_or(i64::MAX);
        }
        Self::new(low, high)
    }

    /// The numbers from `low` to `high` after wrapping to 64 bits.
    fn wrapped(low: i128, high: i128) -> Self {
        let turn = |number: i128| (number - i128::from(i64::MIN)) >> 64;
        if turn(low) == turn(high) { Self::new(low as i64, high as i64) } else { Self::FULL }
    }

    /// For an operation that is extreme at the corners.
    fn corners(self, other: Self, apply: impl Fn(i128, i128) -> i128) -> Self {
        let ends = |range: Self| [i128::from(range.low), i128::from(range.high)];
        let [[a, b], [c, d]] = ends(self).map(|left| ends(other).map(|right| apply(left, right)));
        Self::wrapped(a.min(b).min(c).min(d), a.max(b).max(c).max(d))
    }

    pub fn binary(self, op: Binary, other: Self) -> Self {
        if self.is_empty() || other.is_empty() {
            return Self::EMPTY;
        }
        if let (Some(left), Some(right)) = (self.single(), other.single()) {
            return Self::only(op.apply(left, right));
        }
        let (natural, other_natural) = (self.low >= 0, other.low >= 0);
        let is_count = other.is_within(0, 63);
        let all_ones = || (u64::MAX >> (self.high | other.high | 1).leading_zeros()) as i64;
        match op {
            Binary::Add => self.corners(other, |a, b| a + b),
            Binary::Subtract => self.corners(other, |a, b| a - b),
            Binary::Multiply => self.corners(other, |a, b| a * b),
            Binary::LeastUnsigned if natural && other_natural => {
                Self::new(self.low.min(other.low), self.high.min(other.high))
            }
            Binary::And if natural && other_natural => Self::new(0, self.high.min(other.high)),
            Binary::And | Binary::LeastUnsigned if natural => Self::new(0, self.high),
            Binary::And | Binary::LeastUnsigned if other_natural => Self::new(0, other.high),
            Binary::Or if natural && other_natural => {
                Self::new(self.low.max(other.low), all_ones())
            }
            Binary::Xor if natural && other_natural => Self::new(0, all_ones()),
            Binary::ShiftLeft if is_count => self.corners(other, |a, b| a << b),
            Binary::ShiftRight if is_count && natural => self.corners(other, |a, b| a >> b),
            Binary::ShiftRightSigned if is_count => self.corners(other, |a, b| a >> b),
            _ => Self::FULL,
        }
    }

    pub fn quotient(self, divisor: Self) -> Self {
        if divisor.low > 0 { self.corners(divisor, i128::div_euclid) } else { Self::FULL }
    }

    pub fn remainder(self, divisor: Self) -> Self {
        let any = Self::new(divisor.low.saturating_add(1).min(0), divisor.high.max(1) - 1);
        if self.low >= 0 && divisor.low >= 0 { Self::new(0, any.high.min(self.high)) } else { any }
    }

    /// The parts of both sides for which the comparison can hold.
    pub fn satisfying(self, comparison: Comparison, other: Self) -> (Self, Self) {
        let up_to = |high: Option<i64>| high.map_or(Self::EMPTY, |high| Self::new(i64::MIN, high));
        let from = |low: Option<i64>| low.map_or(Self::EMPTY, |low| Self::new(low, i64::MAX));
        match comparison {
            Comparison::Equal => (self.meet(other), self.meet(other)),
            Comparison::NotEqual => (self.without(other), other.without(self)),
            Comparison::Less => (
                self.meet(up_to(other.high.checked_sub(1))),
                other.meet(from(self.low.checked_add(1))),
            ),
            Comparison::NotLess => {
                (self.meet(from(Some(other.low))), other.meet(up_to(Some(self.high))))
            }
            Comparison::Below if other.low >= 0 => {
                self.meet(from(Some(0))).satisfying(Comparison::Less, other)
            }
            Comparison::NotBelow if other.low >= 0 && self.low >= 0 => {
                self.satisfying(Comparison::NotLess, other)
            }
            Comparison::Below | Comparison::NotBelow => (self, other),
        }
    }

    pub fn compare(self, comparison: Comparison, other: Self) -> Self {
        let can = |comparison| {
            let (left, right) = self.satisfying(comparison, other);
            !left.is_empty() && !right.is_empty()
        };
        Self::new(i64::from(!can(comparison.negated())), i64::from(can(comparison)))
            .meet(Self::BOOL)
    }

    fn without(self, other: Self) -> Self {
        match other.single() {
            Some(_) if self == other => Self::EMPTY,
            Some(number) if number == self.low => Self::new(number.saturating_add(1), self.high),
            Some(number) if number == self.high => Self::new(self.low, number.saturating_sub(1)),
            _ => self,
        }
        .meet(self)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ir::floor_division;
    use proptest::prelude::*;

    fn number() -> impl Strategy<Value = i64> {
        let edges = prop::sample::select(vec![i64::MIN, -1 << 31, 0, 63, 1 << 32, i64::MAX]);
        prop_oneof![(edges, -3..4i64).prop_map(|(edge, by)| edge.wrapping_add(by)), any::<i64>()]
    }

    fn member_and_range() -> impl Strategy<Value = (i64, Interval)> {
        [number(), number(), number()].prop_map(|mut three| {
            three.sort();
            (three[1], Interval::new(three[0], three[2]))
        })
    }

    fn holds(range: Interval, number: i64) -> bool {
        range.low <= number && number <= range.high
    }

    proptest! {
        #![proptest_config(ProptestConfig::with_cases(20_000))]

        #[test]
        fn ranges_hold_every_result((a, left) in member_and_range(), (b, right) in member_and_range()) {
            use Binary::*;
            use Comparison::*;
            for right in [right, Interval::only(b)] {
                for op in [Add, Subtract, Multiply, And, Or, Xor, ShiftLeft, ShiftRight, ShiftRightSigned, LeastUnsigned] {
                    prop_assert!(holds(left.binary(op, right), op.apply(a, b)), "{op:?}");
                }
                if let Some((quotient, remainder)) = floor_division(a, b) {
                    prop_assert!(holds(left.quotient(right), quotient));
                    prop_assert!(holds(left.remainder(right), remainder));
                }
                for comparison in [Equal, NotEqual, Less, NotLess, Below, NotBelow] {
                    let truth = comparison.holds(a, b);
                    prop_assert!(holds(left.compare(comparison, right), truth.into()), "{comparison:?}");
                    let (left, right) = left.satisfying(comparison, right);
                    prop_assert!(!truth || holds(left, a) && holds(right, b), "{comparison:?}");
                }
            }
        }
    }
}
