//! Sweeps that work each cell out from its neighbours, as the Game of Life does.

use crate::Generator;
use crate::code::Code;
use crate::digest::mix;
use crate::neighbours::KING;
use crate::scope::Variable;
use crate::types::Type;

/// What becomes of a neighbour beyond the edge.
#[derive(Clone, Copy, PartialEq)]
enum Edge {
    Wraps,
    WrapsByTests,
    CountsAsZero,
    /// The sweep leaves out the border.
    IsAvoided,
}

impl Generator {
    pub(crate) fn define_stencil(&mut self, size: u32) {
        use Edge::*;
        let edge = self.dice.pick(&[Wraps, WrapsByTests, CountsAsZero, CountsAsZero, IsAvoided]);
        let worth = self.define_worth(edge);
        let result = self.dice.pick(&[Type::BOARD, Type::BOARD, Type::INT]);
        let parameters = [result.clone(), Type::BOARD].map(|ty| self.new_variable(ty));
        let [first, old] = parameters.each_ref().map(Variable::code);
        let name = self.new_name("sweep");
        let calls = self.world.cells() * 8;
        let sweep = self.function(&name, &parameters, &result, calls, |g| {
            // A sweep that reads what it writes must not be done several cells at a time.
            let in_place = result == Type::BOARD && g.dice.percent(20);
            let read = if in_place { Code::atom("new") } else { old.clone() };
            let step = g.stencil_step(&worth, &read, &result, size);
            let margin = (edge == IsAvoided || g.dice.percent(10)).into();
            g.over_the_cells(&step, &result, [first, old], margin)
        });
        self.callees.push(sweep);
    }

    /// A function from a board and a position near it to a number.
    fn define_worth(&mut self, edge: Edge) -> String {
        let name = self.new_name("worth");
        let parameters = [("b", Type::BOARD), ("x", Type::INT), ("y", Type::INT)];
        let parameters = parameters.map(|(name, ty)| Variable::new(name, ty));
        self.function(&name, &parameters, &Type::INT, 1, |g| {
            let at = [("x", "width"), ("y", "height")].map(|(at, side)| {
                Code::atom(match edge {
                    Edge::Wraps => format!("({at} - 1) % {side} + 1"),
                    Edge::WrapsByTests if g.dice.percent(50) => {
                        format!(
                            "if {at} == 0 then {side} else if {at} == {side} + 1 then 1 else {at}"
                        )
                    }
                    Edge::WrapsByTests => {
                        format!("if {at} < 1 then {side} else if {at} > {side} then 1 else {at}")
                    }
                    Edge::CountsAsZero | Edge::IsAvoided => at.into(),
                })
            });
            let worth = g.with_cell(&Code::atom("b"), &at, |g, cell| {
                let favourite = g.dice.pick(&g.favourites);
                match cell.ty.range() {
                    Some(_) if g.dice.percent(70) => cell.code(),
                    _ => g.digest(cell.code().binary("==", favourite), &Type::BOOL),
                }
            });
            if edge == Edge::CountsAsZero { g.if_inside(&at, worth, Code::int(0)) } else { worth }
        });
        name
    }

    /// The value of `new` after the cell at `x` and `y`.
    fn stencil_step(&mut self, worth: &str, read: &Code, result: &Type, size: u32) -> Code {
        let mut steps = KING;
        self.dice.shuffle(&mut steps);
        let [x, y, new] = ["x", "y", "new"].map(Code::atom);
        let neighbour = |&(dx, dy): &(i64, i64)| {
            Code::call(worth, [read.clone(), x.clone().plus(dx), y.clone().plus(dy)])
        };
        let neighbours = steps[..self.dice.pick(&[1, 2, 4, 8])].iter().map(neighbour);
        let weighted = |sum: Code, next: Code| match self.dice.below(12) {
            0 => sum.binary("-", next),
            1 => sum.binary("+", next.binary("*", Code::int(self.dice.pick(&[2, 3, 100, -50])))),
            _ => sum.binary("+", next),
        };
        let sum = neighbours.reduce(weighted).expect("there is a neighbour");
        let (count, at) = ([self.new_variable(Type::INT)], [x, y]);
        // The sweep may be a function of its own, where nothing else is in reach.
        self.scope.variables.clear();
        let rule = self.binding(&count, |g| {
            g.with_cell(read, &at, |g, cell| {
                let test = g.stencil_test(&count[0], cell);
                match (*result == Type::BOARD, g.dice.percent(65)) {
                    (true, true) => {
                        let other = g.dice.pick(&[g.favourites[1].clone(), cell.code()]);
                        Code::conditional(test, g.favourites[0].clone(), other)
                    }
                    (true, false) if let Some(range) = cell.ty.range() => {
                        g.clamp(count[0].code(), range)
                    }
                    (true, false) => g.expression(&cell.ty, size.min(g.budget.turns(1) as u32) / 4),
                    (false, true) => g.digest(test, &Type::BOOL),
                    (false, false) => count[0].code(),
                }
            })
        });
        let value = Code::binding(&[count[0].name.clone()], sum, rule);
        match *result == Type::BOARD {
            true => Code::call("place", [value, new, Code::tuple(at.into())]),
            false if self.dice.percent(70) => new.binary("+", value),
            false => mix(new, value),
        }
    }

    /// Sums of narrow cells may not fit where the cells do, so some are compared with such edges.
    fn stencil_test(&mut self, count: &Variable, cell: &Variable) -> Code {
        let bound = match cell.ty.range() {
            Some(range) if self.dice.percent(60) => self.dice.within(range),
            _ if self.dice.percent(10) => self.dice.edge(),
            _ => self.dice.between(0, 3),
        };
        let few = count.code().binary(self.dice.pick(&["==", "/=", "<", ">"]), Code::int(bound));
        let other = match self.dice.percent(85) {
            true => self.cell_test(cell.code()),
            false => Code::atom(self.dice.pick(&["y", "y", "x"])).binary(">", Code::int(2)),
        };
        Code::call(self.dice.pick(&["and", "or"]), [few, other])
    }

    /// Takes `step` at every cell that is at least `margin` from the edges.
    fn over_the_cells(
        &mut self,
        step: &Code,
        result: &Type,
        given: [Code; 2],
        margin: i64,
    ) -> Code {
        let [first, old] = given;
        let (low, right, bottom) =
            (1 + margin, self.world.width - margin, self.world.height - margin);
        if self.dice.percent(40) {
            return Code::atom(format!(
                "(let (y, new) = ({low}, {first}) in while y <= {bottom} do (y + 1,\n\
                 (let (x, new) = ({low}, new) in while x <= {right} do (x + 1, {step})) # 2)) # 2"
            ));
        }
        let name = self.new_name("sweep");
        let body = format!(
            "if y > {bottom} then new\nelse if x > {right} then {name}({low}, y + 1, new, {old})\n\
             else {name}(x + 1, y, {step}, {old})"
        );
        let old_name = old.to_string();
        let parameters =
            [("x", &Type::INT), ("y", &Type::INT), ("new", result), (&old_name, &Type::BOARD)];
        let parameters = parameters.map(|(name, ty)| Variable::new(name, ty.clone()));
        self.write_function(&name, &parameters, result, &Code::atom(body));
        Code::call(&name, [Code::int(low), Code::int(low), first, old])
    }
}
