//! Recursions that the optimiser reshapes: searches that backtrack, overlapping calls, and sums.

use crate::Generator;
use crate::code::Code;
use crate::digest::mix;
use crate::range::Range;
use crate::scope::Variable;
use crate::types::Type;

const MOVES: i64 = 3;
const DEPTH: i64 = 2;
/// More than the calls of a search of that size.
const SEARCH_CALLS: i64 = (MOVES + 1).pow(DEPTH as u32 + 1);

struct Search {
    name: String,
    depth: Variable,
    turn: Variable,
    total: Variable,
    /// The board that is played on, and perhaps another, which may be the same one.
    boards: Vec<Variable>,
}

impl Search {
    fn parameters(&self) -> Vec<Variable> {
        [&self.depth, &self.turn, &self.total].into_iter().chain(&self.boards).cloned().collect()
    }

    fn next_move(&self, total: Code) -> Code {
        let numbers = [self.depth.code(), self.turn.code().plus(1), total];
        Code::call(&self.name, numbers.into_iter().chain(self.boards.iter().map(Variable::code)))
    }
}

impl Generator {
    pub(crate) fn define_search(&mut self) {
        let [depth, turn, total] =
            [Range::spanning(0, DEPTH), Range::spanning(0, MOVES - 1), Range::ANY]
                .map(|range| self.new_variable(Type::int(range)));
        let count = self.dice.pick(&[1, 1, 2]);
        let boards = (0..count).map(|_| self.new_variable(Type::BOARD)).collect();
        let search = Search { name: self.new_name("search"), depth, turn, total, boards };
        let parameters = search.parameters();
        self.define_counting(&search.name, &parameters, SEARCH_CALLS, |g| {
            let mut tried = g.try_move(&search, &search.boards[0]);
            if g.dice.percent(40) {
                let is_taken = g.test_of(search.boards[0].code(), 0);
                tried = Code::conditional(is_taken, search.next_move(search.total.code()), tried);
            }
            let finished = g.dice.pick(&[">=", "=="]);
            let finished = search.turn.code().binary(finished, Code::int(MOVES));
            Code::conditional(finished, search.total.code(), tried)
        });
    }

    fn try_move(&mut self, search: &Search, before: &Variable) -> Code {
        let placed = self.place(before.code(), 0);
        let after = self.new_variable(Type::BOARD);
        let rest = |g: &mut Self| match g.dice.percent(25) {
            true => g.try_move(search, &after),
            false => search.next_move(mix(search.total.code(), g.score(search, &after))),
        };
        let rest = self.binding(std::slice::from_ref(&after), rest);
        Code::binding(&[after.name], placed, rest)
    }

    /// Searches deeper, and looks at boards old and new before and after.
    fn score(&mut self, search: &Search, after: &Variable) -> Code {
        let other = |_| self.dice.pick(&[after, &search.boards[0], &search.boards[1]]).code();
        let others: Vec<_> = search.boards[1..].iter().map(other).collect();
        let first = [search.depth.code().plus(-1), Code::int(0), Code::int(1), after.code()];
        let deeper = Code::call(&search.name, first.into_iter().chain(others));
        let is_leaf = search.depth.code().binary(self.dice.pick(&["<=", "=="]), Code::int(0));
        let mut parts = vec![Code::conditional(is_leaf, self.look_at(after.code()), deeper)];
        for _ in 0..self.dice.between(0, 2) {
            let old = self.dice.pick(&search.boards).code();
            parts.push(match self.dice.below(4) {
                0 => self.look_at(after.code()),
                1 => self.look_at(old),
                2 => {
                    let start = self.literal(&Type::BOARD);
                    self.look_at(start)
                }
                _ => self.aside(),
            });
        }
        self.dice.shuffle(&mut parts);
        parts.into_iter().reduce(mix).expect("the deeper search is one")
    }

    /// A small Int, which now and then draws, or reads input whatever the budget says.
    fn aside(&mut self) -> Code {
        if let Some(draw) = self.dice.percent(30).then(|| self.draw(0)).flatten() {
            return draw;
        }
        if self.reads_only_in_main || self.dice.percent(75) {
            return self.expression(&Type::INT, 2);
        }
        let (value, ty) = self.input();
        self.digest(value, &ty)
    }

    /// Shaped like Fibonacci's numbers.
    pub(crate) fn define_overlapping(&mut self) {
        let name = self.new_name("f");
        let count = self.new_variable(Type::int(Range::spanning(0, 6)));
        let parameters = [count.clone(), self.new_variable(Type::INT)];
        let call = |back: i64| Code::call(&name, [count.code().plus(-back), parameters[1].code()]);
        self.define_counting(&name, &parameters, 64, |g| {
            let mut parts = vec![call(1), call(g.dice.between(1, 2)), g.aside()];
            g.dice.shuffle(&mut parts);
            let sum = parts.into_iter().reduce(|a, b| a.binary(g.dice.pick(&["+", "-"]), b));
            let is_small = count.code().binary("<", Code::int(2));
            Code::conditional(is_small, g.aside(), sum.expect("there are three parts"))
        });
    }

    /// Shaped like a factorial, with the call on either side of the operator.
    pub(crate) fn define_accumulation(&mut self) {
        let name = self.new_name("f");
        let count = self.new_variable(Type::int(Range::spanning(0, 9)));
        let parameters = [count.clone(), self.new_variable(Type::INT)];
        let usual = self.dice.pick(&["+", "+", "*"]);
        let step = |g: &mut Self, _size| {
            let mut sum = Code::call(&name, [count.code().plus(-1), g.expression(&Type::INT, 1)]);
            for _ in 0..g.dice.pick(&[0, 1, 1, 1, 2]) {
                let operator = if g.dice.percent(85) { usual } else { g.dice.pick(&["-", "*"]) };
                sum = match g.dice.percent(70) {
                    true => g.aside().binary(operator, sum),
                    false => sum.binary(operator, g.expression(&Type::INT, 0)),
                };
            }
            sum
        };
        self.define_counting(&name, &parameters, 10, |g| {
            let is_last = count.code().binary(g.dice.pick(&["<=", "=="]), Code::int(0));
            Code::conditional(is_last, g.aside(), g.leading_to(6, &step))
        });
    }

    /// A function that gives an Int, and whose body runs at most `calls` times.
    fn define_counting(
        &mut self,
        name: &str,
        parameters: &[Variable],
        calls: i64,
        body: impl FnOnce(&mut Self) -> Code,
    ) {
        let callee = self.function(name, parameters, &Type::INT, calls, body);
        self.callees.push(callee);
    }
}
