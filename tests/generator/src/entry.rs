//! The value `main`, whose result shows the work of every other definition.

use crate::Generator;
use crate::budget::{Budget, Cost};
use crate::code::Code;
use crate::definitions::Callee;
use crate::range::Range;
use crate::scope::names;
use crate::theme::Theme;
use crate::types::Type;

const MAIN_LIMIT: Cost = Cost { steps: 40_000, reads: 100 };

impl Generator {
    /// `main` reads a few values, so that little can be folded, and gives what each call gave.
    pub(crate) fn define_main(&mut self) {
        self.budget = Budget::new(MAIN_LIMIT);
        let mut types = Vec::new();
        let body = self.with_inputs(|g| {
            let size = g.dice.between(1, 6) as u32;
            let board = match g.world.theme.needs_speckles(&mut g.dice) {
                true => g.speckled_board(),
                false => g.expression(&Type::BOARD, size),
            };
            g.bind(board, &Type::BOARD, |g| {
                let (results, result_types) = g.results().into_iter().unzip();
                types = result_types;
                Code::tuple(results)
            })
        });
        self.write_function("main", &[], &Type::tuple(types), &body);
    }

    fn with_inputs(&mut self, body: impl FnOnce(&mut Self) -> Code) -> Code {
        if self.dice.percent(8) {
            return body(self);
        }
        let input = self.world.input.clone();
        let count = self.dice.between(1, 3);
        self.repeated(count, |g| g.budget.spend(Cost::READ));
        let variables: Vec<_> = (0..count).map(|_| self.new_variable(input.clone())).collect();
        let reads = Code::tuple(vec![Code::atom("input"); variables.len()]);
        Code::binding(&names(&variables), reads, self.binding(&variables, body))
    }

    fn results(&mut self) -> Vec<(Code, Type)> {
        let mut results = Vec::new();
        for callee in self.callees.clone().into_iter().rev() {
            results.push((self.apply(&callee, 2), callee.result.clone()));
            if callee.parameter.is_none() && self.dice.percent(60) {
                results.extend([self.input(), (self.apply(&callee, 0), callee.result.clone())]);
            }
            if self.dice.percent(40) {
                results.extend(self.many_calls(&callee).map(|digest| (digest, Type::INT)));
            }
        }
        if self.dice.percent(40) {
            results.extend(self.game(&Type::INT, 2).map(|score| (score, Type::INT)));
        }
        if self.uses_runs && self.world.theme != Theme::Vast && self.dice.percent(40) {
            results.push((self.lone_lines(), Type::INT));
        }
        results.push(self.anything(8));
        self.dice.shuffle(&mut results);
        results
    }

    /// Calls a function with many arguments, which costs little to compile.
    fn many_calls(&mut self, callee: &Callee) -> Option<Code> {
        let turns = self.budget.turns(callee.cost.steps + 50).min(12);
        if turns < 2 || callee.parameter.is_none() {
            return None;
        }
        Some(self.summed(Range::spanning(-turns / 3, turns - turns / 3 - 1), |g, _| {
            let result = g.apply(callee, 3);
            g.digest(result, &callee.result)
        }))
    }
}
