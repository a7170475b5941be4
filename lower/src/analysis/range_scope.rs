//! The ranges of variables at one point of a function, as sharpened by the conditions above it.

use super::definitions::Definitions;
use super::interval::Interval;
use crate::ir::{Binary, Op, Ty, Value, Variable};
use cranelift_entity::SecondaryMap;

/// How far to look into the `and`s and `or`s that make up a condition.
const CONDITION_DEPTH: u32 = 6;

pub struct RangeScope<'a> {
    definitions: &'a Definitions<'a>,
    ranges: SecondaryMap<Variable, Interval>,
    undo: Vec<(Variable, Interval)>,
}

impl<'a> RangeScope<'a> {
    pub fn new(definitions: &'a Definitions<'a>) -> Self {
        Self { definitions, ranges: SecondaryMap::new(), undo: Vec::new() }
    }

    pub fn mark(&self) -> usize {
        self.undo.len()
    }

    /// Forgets what was assumed since `mark`.
    pub fn rewind(&mut self, mark: usize) {
        for (variable, range) in self.undo.drain(mark..).rev() {
            self.ranges[variable] = range;
        }
    }

    pub fn define(&mut self, variable: Variable, range: Interval) {
        self.ranges[variable] = range;
    }

    /// Offsets and comparisons are worked out afresh, since more may be known of their operands.
    pub fn get(&self, value: Value) -> Interval {
        let afresh = match self.definitions.of(value) {
            Some((Op::Binary(Binary::Add), &[root, Value::Constant(_, offset)])) => {
                self.stored(root).binary(Binary::Add, Interval::only(offset))
            }
            Some((Op::Number, &[scalar])) => self.stored(scalar),
            Some((Op::Compare(comparison), &[left, right])) if self.is_number(left) => {
                self.get(left).compare(comparison, self.get(right))
            }
            _ => Interval::FULL,
        };
        self.stored(value).meet(afresh)
    }

    /// False if the condition cannot have that truth here.
    pub fn assume(&mut self, condition: Value, truth: bool) -> bool {
        self.assume_within(condition, truth, CONDITION_DEPTH)
    }

    fn assume_within(&mut self, condition: Value, truth: bool, depth: u32) -> bool {
        if !self.narrow(condition, Interval::only(truth.into())) {
            return false;
        }
        match (self.definitions.of(condition).filter(|_| depth > 0), truth) {
            (Some((Op::Compare(comparison), &[left, right])), _) => {
                let comparison = if truth { comparison } else { comparison.negated() };
                let ranges = self.get(left).satisfying(comparison, self.get(right));
                self.narrow(left, ranges.0) && self.narrow(right, ranges.1)
            }
            (Some((Op::Binary(Binary::And), both)), true)
            | (Some((Op::Binary(Binary::Or), both)), false) => {
                both.iter().all(|&part| self.assume_within(part, truth, depth - 1))
            }
            (Some((Op::Binary(Binary::Xor), &[negated, Value::TRUE])), _) => {
                self.assume_within(negated, !truth, depth - 1)
            }
            _ => true,
        }
    }

    fn narrow(&mut self, value: Value, range: Interval) -> bool {
        let range = self.get(value).meet(range);
        self.store(value, range);
        let (root, offset) = self.definitions.split_offset(value);
        let of_root =
            self.stored(root).meet(range.binary(Binary::Subtract, Interval::only(offset)));
        if root != value {
            self.store(root, of_root);
        }
        !of_root.is_empty()
    }

    fn store(&mut self, value: Value, range: Interval) {
        if let Value::Variable(variable) = value {
            self.undo.push((variable, std::mem::replace(&mut self.ranges[variable], range)));
        }
    }

    fn stored(&self, value: Value) -> Interval {
        match value {
            Value::Variable(variable) => self.ranges[variable],
            Value::Constant(Ty::Board, _) => Interval::FULL,
            Value::Constant(_, number) => Interval::only(number),
        }
    }

    fn is_number(&self, value: Value) -> bool {
        self.definitions.type_of(value) != Ty::Bool
    }
}
