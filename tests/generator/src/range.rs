//! What is known of an Int's value.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Range {
    pub low: i64,
    pub high: i64,
}

impl Range {
    pub const ANY: Self = Self { low: i64::MIN, high: i64::MAX };

    pub fn spanning(one: i64, other: i64) -> Self {
        Self { low: one.min(other), high: one.max(other) }
    }

    pub fn exactly(value: i64) -> Self {
        Self::spanning(value, value)
    }

    pub fn holds(self, value: i64) -> bool {
        (self.low..=self.high).contains(&value)
    }

    pub fn includes(self, other: Self) -> bool {
        self.holds(other.low) && self.holds(other.high)
    }

    pub fn extent(self) -> u64 {
        self.high.abs_diff(self.low)
    }

    pub fn hull(self, other: Self) -> Self {
        Self { low: self.low.min(other.low), high: self.high.max(other.high) }
    }

    pub fn meet(self, other: Self) -> Option<Self> {
        let (low, high) = (self.low.max(other.low), self.high.min(other.high));
        (low <= high).then_some(Self { low, high })
    }

    /// The results of an arithmetic operator.
    pub fn apply(self, operator: &str, right: Self) -> Self {
        match operator {
            "+" => self.corners(right, |a, b| a + b),
            "-" => self.corners(right, |a, b| a - b),
            "*" => self.corners(right, |a, b| a * b),
            "/" if right.low > 0 => self.corners(right, i128::div_euclid),
            "/" if right.high < 0 => self.corners(right, |a, b| (-a).div_euclid(-b)),
            "%" if right.low > 0 => Self::spanning(0, right.high - 1),
            "%" if right.high < 0 => Self::spanning(right.low + 1, 0),
            _ => Self::ANY,
        }
    }

    /// The results of an operation that is monotonic in each operand, unless it wraps.
    fn corners(self, right: Self, operation: fn(i128, i128) -> i128) -> Self {
        let corner = |a: i64, b: i64| {
            i64::try_from(operation(a.into(), b.into())).map_or(Self::ANY, Self::exactly)
        };
        let side = |a| corner(a, right.low).hull(corner(a, right.high));
        side(self.low).hull(side(self.high))
    }

    /// The part for which `value comparison bound` can hold.
    pub fn satisfying(self, comparison: &str, bound: Self) -> Option<Self> {
        self.meet(match comparison {
            "<" => Self::spanning(i64::MIN, bound.high.checked_sub(1)?),
            "<=" => Self::spanning(i64::MIN, bound.high),
            ">" => Self::spanning(bound.low.checked_add(1)?, i64::MAX),
            ">=" => Self::spanning(bound.low, i64::MAX),
            "==" => bound,
            _ if bound == Self::exactly(self.low) => return self.satisfying(">", bound),
            _ if bound == Self::exactly(self.high) => return self.satisfying("<", bound),
            _ => Self::ANY,
        })
    }
}
