//! Going along a row or a column: to the first cell of some kind, or to each of them.

use crate::Generator;
use crate::code::Code;
use crate::digest::mix;
use crate::scope::Variable;
use crate::types::Type;

/// A row or a column of a board, and a way along it.
struct Line {
    /// The place in the line, which line it is, and the board.
    parameters: [Variable; 3],
    is_column: bool,
    step: i64,
    near: i64,
    far: i64,
}

impl Line {
    fn position(&self, at: &Code) -> Code {
        let mut both = vec![at.clone(), self.parameters[1].code()];
        both.rotate_left(self.is_column.into());
        Code::tuple(both)
    }

    fn cell(&self, at: &Code) -> Code {
        self.parameters[2].code().binary("!", self.position(at))
    }

    fn is_past(&self, last: i64) -> Code {
        self.parameters[0].code().binary(if self.step > 0 { ">" } else { "<" }, Code::int(last))
    }
}

impl Generator {
    fn line(&mut self) -> Line {
        let is_column = self.dice.percent(50);
        let mut sides = [self.world.columns(), self.world.rows()];
        sides.rotate_left(is_column.into());
        let types = [Type::int(sides[0]), Type::int(sides[1]), Type::BOARD];
        let (step, near, far) = self.dice.pick(&[(1, 1, sides[0].high), (-1, sides[0].high, 1)]);
        Line { parameters: types.map(|ty| self.new_variable(ty)), is_column, step, near, far }
    }

    pub(crate) fn define_scan(&mut self) {
        let way = self.line();
        let Line { ref parameters, step, near, far, .. } = way;
        let [at, line, board] = parameters.each_ref().map(Variable::code);
        let (finds, skips) = self.dice.pick(&[("==", "/="), ("==", "/="), ("/=", "==")]);
        let sought = self.dice.pick(&self.favourites);
        let test = |at: &Code, comparison| way.cell(at).binary(comparison, sought.clone());
        let is_past = way.is_past(far);
        let (name, next) = (self.new_name("scan"), at.clone().plus(step));
        let start = if self.dice.percent(65) { Code::int(near) } else { at.clone() };
        let looping = |going| {
            Code::binding(&[at.to_string()], start.clone(), Code::repetition(going, next.clone()))
        };
        let body = match self.dice.below(4) {
            0 => {
                let onward = Code::call(&name, [next.clone(), line.clone(), board.clone()]);
                let here = Code::conditional(test(&at, finds), at.clone(), onward);
                Code::conditional(is_past, Code::int(0), here)
            }
            1 => looping(Code::conditional(is_past, Code::atom("False"), test(&at, skips))),
            // It runs off the board if there is no such cell.
            2 if self.reckless => looping(test(&at, skips)),
            _ => {
                let has_one = test(&Code::int(far), finds);
                Code::conditional(has_one, looping(test(&at, skips)), Code::int(0))
            }
        };
        let scan = self.function(&name, parameters, &Type::INT, near.max(far) * 8, |_| body);
        self.callees.push(scan);
    }

    /// Passes over most cells of a line, or of every line from there on. At the others it notes
    /// the place, or tries a move there as a search does.
    pub(crate) fn define_visits(&mut self) {
        let way = self.line();
        let carried = [Type::INT, self.world.content.clone()].map(|ty| self.new_variable(ty));
        let parameters = [&way.parameters[..], &carried].concat();
        let [at, line, board] = way.parameters.each_ref().map(Variable::code);
        let [total, player] = carried.each_ref().map(Variable::code);
        let lines = way.parameters[1].ty.range().expect("it is a number").high;
        let name = self.new_name("visit");
        let call =
            |at, line, total| Code::call(&name, [at, line, board.clone(), total, player.clone()]);
        let visits = self.function(&name, &parameters, &Type::INT, self.world.cells() * 4, |g| {
            let piece =
                if g.dice.percent(40) { player.clone() } else { g.dice.pick(&g.favourites) };
            let found = match g.uses_runs && g.dice.percent(50) {
                true => {
                    let after =
                        Code::call("place", [piece.clone(), board.clone(), way.position(&at)]);
                    let wins =
                        Code::call("inARow", [Code::int(g.dice.between(2, 5)), piece, after]);
                    g.digest(wins, &Type::BOOL)
                }
                false => at.clone(),
            };
            let (test, noted) = (g.cell_test(way.cell(&at)), mix(total.clone(), found));
            let next = |total| call(at.clone().plus(way.step), line.clone(), total);
            let onward = match g.dice.percent(50) {
                true => Code::conditional(test, next(noted), next(total.clone())),
                false => next(Code::conditional(test, noted, total.clone())),
            };
            let mut end = total.clone();
            if g.dice.percent(60) {
                let next_line = call(Code::int(way.near), line.clone().plus(1), total.clone());
                end =
                    Code::conditional(line.clone().binary(">=", Code::int(lines)), end, next_line);
            }
            let beyond = g.dice.pick(&[0, 0, 0, -1, g.reckless.into()]);
            Code::conditional(way.is_past(way.far + beyond * way.step), end, onward)
        });
        if self.dice.percent(40) {
            return self.callees.push(visits);
        }
        let given = [way.parameters[2].clone(), carried[1].clone()];
        let from_the_start = call(Code::int(way.near), Code::int(1), Code::int(0));
        let name = self.new_name("f");
        let whole = self.function(&name, &given, &Type::INT, 1, |g| {
            g.budget.spend(visits.cost);
            from_the_start
        });
        self.callees.push(whole);
    }
}
