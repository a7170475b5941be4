//! The shapes that games take, which chance alone would seldom put together.

use crate::Generator;
use crate::code::Code;
use crate::conditions::Condition;
use crate::definitions::Callee;
use crate::digest::mix;
use crate::range::Range;
use crate::scope::{Variable, names, tuple_type};
use crate::types::Type;

impl Generator {
    /// Moves along a line, which may run off one edge and on at another, with a look at the board
    /// after each move.
    pub(crate) fn game(&mut self, ty: &Type, size: u32) -> Option<Code> {
        let turns = self.affordable_turns(self.world.cells() as u32 / 8)?;
        let turns = turns.min(self.dice.between(3, 24));
        let types = [Type::int(Range::spanning(0, turns)), Type::INT, Type::BOARD, Type::INT];
        let state = types.map(|ty| self.new_variable(ty));
        let mut start = self.each(&[Type::INT, Type::BOARD], size / 3);
        start.insert(0, Code::int(0));
        start.push(Code::int(0));
        let body = self.repeated(turns, |g| g.binding(&state, |g| g.game_move(&state)));
        let going = state[0].code().binary("<", Code::int(turns));
        let whole =
            Code::binding(&names(&state), Code::tuple(start), Code::repetition(going, body));
        let outcome = Type::tuple(vec![Type::BOARD, Type::INT]);
        Some(match ty.includes(&Type::BOARD) {
            true => whole.project(&[2]),
            false => self.consume(whole.project(&[2, 3]), &outcome, ty, size / 3),
        })
    }

    fn game_move(&mut self, [turn, index, board, score]: &[Variable; 4]) -> Code {
        self.spend_on_board();
        let (width, cells) = (self.world.width, self.world.cells());
        let position = self.nth_cell(index.code().binary("%", Code::int(cells)));
        let (piece, after) = (self.content(2), self.new_variable(Type::BOARD));
        let placed = Code::call("place", [piece, board.code(), position]);
        let next = self.binding(std::slice::from_ref(&after), |g| {
            let mut score = score.code();
            for _ in 0..g.dice.between(1, 2) {
                let board = g.dice.pick(&[&after, &after, &after, board]).code();
                score = mix(score, g.look_at(board));
            }
            let stride = g.dice.pick(&[1, -1, width, -width, width + 1, width - 1, 1 - width, 37]);
            let kept = match g.dice.percent(25) {
                true => Code::conditional(g.condition(1).code, after.code(), board.code()),
                false => after.code(),
            };
            Code::tuple(vec![turn.code().plus(1), index.code().plus(stride), kept, score])
        });
        Code::binding(&[after.name], placed, next)
    }

    fn look_at(&mut self, board: Code) -> Code {
        if self.dice.percent(35) {
            return self.measure(board, 0);
        }
        let test = self.test_of(board, 0);
        self.digest(test, &Type::BOOL)
    }

    /// A function that visits every cell by tail calls.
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
