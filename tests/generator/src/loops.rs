//! `while` loops.

use crate::Generator;
use crate::budget::Cost;
use crate::code::Code;
use crate::conditions::Condition;
use crate::digest::mix;
use crate::range::Range;
use crate::scope::{Variable, names, tuple_type};
use crate::types::Type;

/// Makes the expression at the end of a chain of `let`s, `if`s and `show`s.
pub type Ending<'a> = &'a dyn Fn(&mut Generator, u32) -> Code;

impl Generator {
    /// The most turns that a loop of this size can have, if it is worth having.
    pub(crate) fn affordable_turns(&self, size: u32) -> Option<i64> {
        Some(self.budget.turns(u64::from(size) * 4 + 30)).filter(|&turns| turns >= 2)
    }

    /// A loop with a `let` of its own.
    pub(crate) fn counted_loop(&mut self, ty: &Type, size: u32) -> Option<Code> {
        let counter = self.counter(self.affordable_turns(size)?);
        let result = self.new_variable(ty.clone());
        let mut state =
            [counter.variables(), self.some_variables(0), vec![result.clone()]].concat();
        self.dice.shuffle(&mut state);
        let start = self.expression(&tuple_type(&state), size / 4 + 1);
        let repetition = self.repeated(counter.turns + 1, |g| {
            let mut condition = Condition::from(g.counter_test(&counter, true));
            if g.dice.percent(25) {
                let either = |g: &mut Self| g.condition(1).or(g.condition(0));
                condition = condition.and(g.binding(&counter.untested(&state), either));
            }
            let body = g.binding(&counter.running(&state), |g| {
                g.leading_to(size * 3 / 4, &|g, size| {
                    Code::tuple(g.next_state(&state, size, &|each| counter.next(each)))
                })
            });
            Code::repetition(condition.code, body)
        });
        let whole = Code::binding(&names(&state), start, repetition);
        let at = state.iter().position(|each| each.name == result.name)?;
        Some(match self.dice.percent(60) {
            true => whole.project(&[at]),
            false => self.consume(whole, &tuple_type(&counter.untested(&state)), ty, 1),
        })
    }

    /// A loop that digests a `term` for each number of `turns`.
    pub(crate) fn summed(
        &mut self,
        turns: Range,
        term: impl FnOnce(&mut Self, Code) -> Code,
    ) -> Code {
        let sum = self.new_variable(Type::INT);
        let turn = Variable { ty: Type::int(turns), ..self.new_variable(Type::INT) };
        let state = [sum.clone(), turn.clone()];
        let term = self.repeated(turns.extent() as i64 + 1, |g| {
            g.budget.spend(Cost { steps: 8, reads: 0 });
            g.binding(&state, |g| term(g, turn.code()))
        });
        let body = Code::tuple(vec![mix(sum.code(), term), turn.code().plus(1)]);
        let repetition = Code::repetition(turn.code().binary("<=", Code::int(turns.high)), body);
        let start = Code::tuple(vec![Code::int(0), Code::int(turns.low)]);
        Code::binding(&names(&state), start, repetition).project(&[0])
    }

    /// A loop over the variables of the enclosing `let` or function. Inside another, it restarts.
    pub(crate) fn context_loop(&mut self, ty: &Type, size: u32) -> Option<Code> {
        let turns = self.affordable_turns(size)?.min(self.dice.between(2, 12));
        let restart = |each: &Variable| Variable::new(&each.name, each.declared.clone());
        let mut state: Vec<_> = self.scope.context.iter().map(restart).collect();
        let at = self.dice.any(0..state.len()).filter(|_| state.len() < 8)?;
        let (condition, next) = self.way_out(&mut state[at], turns)?;
        let driver = state[at].name.clone();
        let ending = |g: &mut Self, size| {
            let fixed = |each: &Variable| (each.name == driver).then(|| next.clone());
            Code::tuple(g.next_state(&state, size, &fixed))
        };
        let body = self.repeated(turns, |g| {
            g.binding(&state, |g| {
                g.knowing(&condition.if_true, |g| g.leading_to(size / 2, &ending))
            })
        });
        let whole = Code::repetition(condition.code, body);
        Some(self.consume(whole, &tuple_type(&state), ty, size / 3))
    }

    /// A condition on `driver`, and a next value for it that soon makes the condition fail.
    fn way_out(&mut self, driver: &mut Variable, turns: i64) -> Option<(Condition, Code)> {
        let (name, code) = (driver.name.clone(), driver.code());
        if driver.ty.range().is_some() {
            *driver = Variable::new(&name, Type::INT);
            let low = self.dice.between(-3, 1);
            let [above, below] = [(">=", low), ("<", low + turns)]
                .map(|(comparison, edge)| code.clone().binary(comparison, Code::int(edge)));
            let if_true = vec![(name, Type::int(Range::spanning(low, low + turns - 1)))];
            let inside = Code::call("and", [above, below]);
            return Some((Condition { if_true, ..inside.into() }, code.plus(1)));
        }
        let &symbol = self.dice.any(&driver.ty.symbols)?;
        let last = Code::atom(&self.world.symbols[symbol]);
        let if_true = vec![(name, driver.ty.without(&Type::enumeration([symbol])))];
        Some((Condition { if_true, ..code.binary("/=", last.clone()).into() }, last))
    }

    /// At least `least` new variables of any types, and now and then dozens.
    pub(crate) fn some_variables(&mut self, least: i64) -> Vec<Variable> {
        let count = match self.dice.weighted(&[90, 8, 2]) {
            0 => self.dice.between(least, least + 2),
            1 => self.dice.between(4, 9),
            _ => self.dice.between(10, 10 + least * 30),
        };
        let any = |_| {
            let ty = self.world.any_type(&mut self.dice);
            self.new_variable(ty)
        };
        (0..count).map(any).collect()
    }

    pub(crate) fn leading_to(&mut self, size: u32, ending: Ending) -> Code {
        match self.dice.below(4) {
            0 if size > 2 => {
                let (value, ty) = self.anything(size / 3);
                self.bind(value, &ty, |g| g.leading_to(size * 2 / 3, ending))
            }
            1 if size > 2 => {
                let condition = self.condition(size / 4);
                let then = self.knowing(&condition.if_true, |g| g.leading_to(size / 3, ending));
                let other = self.knowing(&condition.if_false, |g| g.leading_to(size / 3, ending));
                Code::conditional(condition.code, then, other)
            }
            2 if size > 1
                && let Some(shown) = self.shown(size / 4) =>
            {
                Code::show(&shown, self.leading_to(size / 2, ending))
            }
            _ => ending(self, size),
        }
    }

    /// A value for each variable of `state`: what `fixed` says, or one made from the last.
    pub(crate) fn next_state(
        &mut self,
        state: &[Variable],
        size: u32,
        fixed: &dyn Fn(&Variable) -> Option<Code>,
    ) -> Vec<Code> {
        let share = size * 2 / (state.len() as u32 + 1);
        state
            .iter()
            .map(|each| fixed(each).unwrap_or_else(|| self.successor(each, share)))
            .collect()
    }

    fn successor(&mut self, variable: &Variable, size: u32) -> Code {
        let ty = &variable.declared;
        let in_reach = self.scope.variables.iter().any(|each| each.name == variable.name);
        if !in_reach || self.dice.percent(35) {
            return self.expression(ty, size);
        }
        match ty.range() {
            _ if self.dice.percent(20) => variable.code(),
            Some(range) => {
                let old = match self.dice.percent(50) {
                    true => variable.code().binary("*", Code::int(self.dice.pick(&[3, 31, -5]))),
                    false => variable.code(),
                };
                let new = old.binary("+", self.expression(&Type::INT, size));
                self.fit(new, range)
            }
            None if *ty == Type::BOARD => self.place(variable.code(), size),
            None => self.expression(ty, size),
        }
    }
}
