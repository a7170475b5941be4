//! The counter that makes a loop or a recursion end.

use crate::Generator;
use crate::code::Code;
use crate::range::Range;
use crate::scope::Variable;
use crate::types::Type;

pub struct Counter {
    /// Its declared type holds its first value, and its refined type those for which it goes on.
    pub variable: Variable,
    /// A second variable of the state, which never changes, unless the limit is a constant.
    pub limit: Result<Variable, i64>,
    step: i64,
    /// Whether the counter lands on its limit, so that `==` can stop it.
    lands: bool,
    /// Whether it passes from the greatest Int to the least, so that only `==` can stop it.
    wraps: bool,
    pub turns: i64,
}

impl Counter {
    pub fn variables(&self) -> Vec<Variable> {
        std::iter::once(&self.variable).chain(&self.limit).cloned().collect()
    }

    /// The next value of `variable`, if it is one of the counter's.
    pub fn next(&self, variable: &Variable) -> Option<Code> {
        if variable.name == self.variable.name {
            return Some(variable.code().plus(self.step));
        }
        self.limit.iter().find(|limit| limit.name == variable.name).map(Variable::code)
    }

    /// The state as known before the counter is tested.
    pub fn untested(&self, state: &[Variable]) -> Vec<Variable> {
        self.retyped(state, &Type::INT)
    }

    /// The state as known once the counter has been found to go on.
    pub fn running(&self, state: &[Variable]) -> Vec<Variable> {
        self.retyped(state, &self.variable.ty)
    }

    fn retyped(&self, state: &[Variable], ty: &Type) -> Vec<Variable> {
        let retype = |variable: &Variable| match variable.name == self.variable.name {
            true => Variable { ty: ty.clone(), ..Variable::new(&variable.name, Type::INT) },
            false => variable.clone(),
        };
        state.iter().map(retype).collect()
    }
}

impl Generator {
    /// `most` is at least 2.
    pub(crate) fn counter(&mut self, most: i64) -> Counter {
        let (width, height, cells) = (self.world.width, self.world.height, self.world.cells());
        let few = self.dice.between(2, 9);
        let (low, turns) = match self.dice.weighted(&[5, 3, 3, 2, 2]) {
            0 => (self.dice.between(-2, 1), few),
            1 => (1, width),
            2 => (1, height),
            3 => (0, cells),
            _ => (self.dice.edge().wrapping_sub(few / 2), few),
        };
        let (turns, stride) = (turns.min(most), self.dice.pick(&[1, 1, 1, 1, 1, 1, 2, 3]));
        let high = low.wrapping_add((turns - 1) * stride);
        let (first, step) = if self.dice.percent(65) { (low, stride) } else { (high, -stride) };
        let end = first.wrapping_add(turns * step);
        let wraps = (end > first) != (step > 0);
        // Room to overshoot the limit without wrapping.
        let loose = !wraps && end.checked_add(step).is_some() && self.dice.percent(50);
        let middle = if loose { first + (end - first) / 3 } else { first };
        let mut variable = self.new_variable(Type::int(Range::spanning(first, middle)));
        variable.ty = match wraps {
            true => Type::INT,
            false => Type::int(Range::spanning(first, end - step.signum())),
        };
        let limit = match loose && self.dice.percent(50) {
            true => Ok(self.new_variable(Type::int(Range::spanning(middle, end)))),
            false => Err(end),
        };
        Counter { variable, limit, step, lands: stride == 1 || !loose, wraps, turns }
    }

    /// A test that holds while the counter goes on or, if not `going`, once it has finished.
    pub(crate) fn counter_test(&mut self, counter: &Counter, going: bool) -> Code {
        if self.dice.percent(10) {
            return Code::call("not", [self.counter_test(counter, !going)]);
        }
        let count = counter.variable.code();
        let limit = counter.limit.as_ref().map_or_else(|&end| self.number(end), Variable::code);
        if counter.wraps || counter.lands && self.dice.percent(35) {
            return count.binary(if going { "/=" } else { "==" }, limit);
        }
        let (count, limit, [goes, stops]) = match counter.limit {
            Err(end) if self.dice.percent(50) => {
                (count, self.number(end - counter.step.signum()), ["<=", ">"])
            }
            _ => (count, limit, ["<", ">="]),
        };
        let (lower, upper) = if counter.step > 0 { (count, limit) } else { (limit, count) };
        let comparison = if going { goes } else { stops };
        match self.dice.percent(if counter.step > 0 { 85 } else { 15 }) {
            true => lower.binary(comparison, upper),
            false => upper.binary(&mirrored(comparison), lower),
        }
    }
}

fn mirrored(comparison: &str) -> String {
    if comparison.contains('<') {
        comparison.replace('<', ">")
    } else {
        comparison.replace('>', "<")
    }
}
