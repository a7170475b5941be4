//! Arithmetic with constants on one drawn number, such as `(n - 1) % 3 + 1`.

/// A loop would make ever longer ones.
const MOST_OPERATIONS: usize = 3;

#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Formula(Vec<Operation>);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Operation {
    Add(i64),
    Multiply(i64),
    SubtractFrom(i64),
    Divide(i64),
    Remainder(i64),
}

impl Formula {
    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn then(mut self, operation: Operation) -> Option<Self> {
        self.0.push(operation);
        (self.len() <= MOST_OPERATIONS).then_some(self)
    }

    pub fn apply(&self, number: i64) -> Option<i64> {
        self.0.iter().try_fold(number, |number, operation| operation.apply(number))
    }

    /// The number that gives `result`, if the formula only adds and subtracts.
    pub fn solve(&self, result: i64) -> Option<i64> {
        self.0.iter().try_rfold(result, |result, operation| match *operation {
            Operation::Add(constant) => result.checked_sub(constant),
            Operation::SubtractFrom(constant) => constant.checked_sub(result),
            _ => None,
        })
    }
}

impl Operation {
    pub fn apply(self, number: i64) -> Option<i64> {
        match self {
            Self::Add(constant) => number.checked_add(constant),
            Self::Multiply(constant) => number.checked_mul(constant),
            Self::SubtractFrom(constant) => constant.checked_sub(number),
            Self::Divide(divisor @ 1..) => Some(number.div_euclid(divisor)),
            Self::Remainder(divisor @ 1..) => Some(number.rem_euclid(divisor)),
            _ => None,
        }
    }
}
