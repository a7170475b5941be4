//! Finding the first cell of a row or a column that holds a value, or does not.

use crate::Generator;
use crate::code::Code;
use crate::scope::Variable;
use crate::types::Type;

impl Generator {
    pub(crate) fn define_scan(&mut self) {
        let in_column = self.dice.percent(65);
        let mut sides = [self.world.columns(), self.world.rows()];
        sides.rotate_left(in_column.into());
        let types = [Type::int(sides[0]), Type::int(sides[1]), Type::BOARD];
        let parameters = types.map(|ty| self.new_variable(ty));
        let [at, line, board] = parameters.each_ref().map(Variable::code);
        let cell = |at: &Code| {
            let mut both = vec![at.clone(), line.clone()];
            both.rotate_left(in_column.into());
            board.clone().binary("!", Code::tuple(both))
        };
        let side = sides[0].high;
        let (step, near, far, past) = self.dice.pick(&[(1, 1, side, ">"), (-1, side, 1, "<")]);
        let (finds, skips) = self.dice.pick(&[("==", "/="), ("==", "/="), ("/=", "==")]);
        let sought = self.dice.pick(&self.favourites);
        let test = |at: &Code, comparison| cell(at).binary(comparison, sought.clone());
        let is_past = at.clone().binary(past, self.number(far));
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
        let scan = self.function(&name, &parameters, &Type::INT, side * 8, |_| body);
        self.callees.push(scan);
    }
}
