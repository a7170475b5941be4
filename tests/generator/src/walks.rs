//! Functions that walk over the board by tail calls.

use crate::Generator;
use crate::code::Code;
use crate::conditions::Condition;
use crate::definitions::Callee;
use crate::range::Range;
use crate::scope::{Variable, tuple_type};
use crate::types::Type;

impl Generator {
    /// A function that visits every cell.
    pub(crate) fn define_sweep(&mut self, size: u32) {
        let (width, height) = (self.world.width, self.world.height);
        self.define_walk([Range::exactly(1); 2], width * height + height, |g, walk| {
            let [x, y] = walk.position();
            let beyond = |g: &mut Self, at: &Code, last| match g.dice.percent(70) {
                true => at.clone().binary(">", g.number(last)),
                false => at.clone().binary("==", g.number(last).plus(1)),
            };
            let (below, right) = (beyond(g, &y, height), beyond(g, &x, width));
            let same = walk.carried.iter().map(Variable::code);
            let next_row = walk.call([Code::int(1), y.clone().plus(1)], same);
            let next_cell = g.visit(walk, [x.plus(1), y], size);
            let rest = Code::conditional(right, next_row, next_cell);
            Code::conditional(below, walk.carried[0].code(), rest)
        });
    }

    /// A function that walks in one direction until it leaves the board.
    pub(crate) fn define_ray(&mut self, size: u32) {
        let (width, height) = (self.world.width, self.world.height);
        let starts = [width, height].map(|side| Range::spanning(0, side + 1));
        self.define_walk(starts, width.max(height), |g, walk| {
            let [x, y] = walk.position();
            let mut edges = [(&x, "<", 1), (&x, ">", width), (&y, "<", 1), (&y, ">", height)];
            g.dice.shuffle(&mut edges);
            let past = edges.map(|(at, side, edge)| at.clone().binary(side, g.number(edge)).into());
            let outside = past.into_iter().reduce(Condition::or).expect("there are four edges");
            let (right, down) = g.dice.pick(&[(1, 0), (0, 1), (1, 1), (1, -1)]);
            let sign = g.dice.pick(&[1, -1]);
            let onward = g.visit(walk, [x.plus(right * sign), y.plus(down * sign)], size);
            Code::conditional(outside.code, walk.carried[0].code(), onward)
        });
    }

    fn define_walk(
        &mut self,
        starts: [Range; 2],
        calls: i64,
        body: impl FnOnce(&mut Self, &Walk) -> Code,
    ) {
        let result = match self.dice.percent(70) {
            true => self.dice.pick(&[Type::INT, Type::BOARD]),
            false => self.world.any_type(&mut self.dice),
        };
        let walk = Walk {
            name: self.new_name("walk"),
            at: starts.map(|start| self.new_variable(Type::int(start))),
            carried: [result.clone(), Type::BOARD].map(|ty| self.new_variable(ty)),
        };
        let (body, cost) = self.definition(|g| g.repeated(calls + 1, |g| body(g, &walk)));
        let parameters = [walk.at, walk.carried].concat();
        self.write_function(&walk.name, &parameters, &result, &body);
        let parameter = Some(tuple_type(&parameters));
        self.callees.push(Callee { name: walk.name, parameter, result, cost });
    }

    /// The work at one cell of a walk, which is known to be on the board.
    fn visit(&mut self, walk: &Walk, next: [Code; 2], size: u32) -> Code {
        let sides = [self.world.columns(), self.world.rows()];
        let inside = |(at, side): (&Variable, _)| Variable::new(&at.name, Type::int(side));
        let known = walk.at.iter().zip(sides).map(inside).chain(walk.carried.clone());
        let size = size.min(self.budget.turns(8) as u32);
        self.binding(&known.collect::<Vec<_>>(), |g| {
            g.leading_to(size, &|g, size| {
                walk.call(next.clone(), g.next_state(&walk.carried, size, &|_| None))
            })
        })
    }
}

struct Walk {
    name: String,
    at: [Variable; 2],
    /// The result so far, and a board.
    carried: [Variable; 2],
}

impl Walk {
    fn position(&self) -> [Code; 2] {
        self.at.each_ref().map(Variable::code)
    }

    fn call(&self, position: [Code; 2], carried: impl IntoIterator<Item = Code>) -> Code {
        Code::call(&self.name, position.into_iter().chain(carried))
    }
}
