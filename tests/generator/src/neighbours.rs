//! Looking around a cell: tests of the edges, tables of directions, rays and floods.

use crate::Generator;
use crate::code::Code;
use crate::definitions::Callee;
use crate::digest::mix;
use crate::range::Range;
use crate::scope::Variable;
use crate::types::Type;

type Step = (i64, i64);

pub const KING: [Step; 8] = [(1, 0), (0, 1), (-1, 0), (0, -1), (1, 1), (-1, 1), (1, -1), (-1, -1)];
const KNIGHT: [Step; 8] = [(1, 2), (2, 1), (-1, 2), (-2, 1), (1, -2), (2, -1), (-1, -2), (-2, -1)];
const FLOOD_DEPTH: i64 = 3;

impl Generator {
    /// `then` if the position is on the board, in one of the ways that people write it. One edge
    /// may be drawn too near or, in a reckless program, too far.
    pub(crate) fn if_inside(&mut self, [x, y]: &[Code; 2], then: Code, otherwise: Code) -> Code {
        let mut edges =
            [(x, 1, -1), (x, self.world.width, 1), (y, 1, -1), (y, self.world.height, 1)];
        if self.dice.percent(20) {
            let (_, edge, outwards) = &mut edges[self.dice.below(4)];
            *edge += if self.reckless { *outwards } else { -*outwards };
        }
        if self.dice.percent(40) {
            self.dice.shuffle(&mut edges);
        }
        let asks_outside = self.dice.percent(50);
        let tests = edges.map(|(at, edge, outwards)| {
            let strict = self.dice.percent(25);
            let comparisons =
                if outwards > 0 { ["<=", ">", "<", ">="] } else { [">=", "<", ">", "<="] };
            let bound = self.number(if strict { edge + outwards } else { edge });
            at.clone()
                .binary(comparisons[usize::from(strict) * 2 + usize::from(asks_outside)], bound)
        });
        let join = |a, b| Code::call(if asks_outside { "or" } else { "and" }, [a, b]);
        let branch = |then, test| match asks_outside {
            true => Code::conditional(test, otherwise.clone(), then),
            false => Code::conditional(test, then, otherwise.clone()),
        };
        let [a, b, c, d] = tests;
        match self.dice.below(5) {
            0 => [a, b, c, d].into_iter().fold(then, branch),
            1 => branch(then, join(a, join(b, join(c, d)))),
            _ => branch(then, join(join(a, b), join(c, d))),
        }
    }

    /// A function that looks in each of a few directions: at one neighbour, or along a ray.
    pub(crate) fn define_surroundings(&mut self, size: u32) {
        let mut steps = self.dice.pick(&[KING, KING, KING, KNIGHT]);
        self.dice.shuffle(&mut steps);
        let steps = &steps[..self.dice.pick(&[2, 3, 4, 4, 8])];
        let result = self.dice.pick(&[Type::INT, Type::INT, Type::BOARD]);
        let probe = self.define_probe(&result, size);
        let [x, y] = self.near_the_board();
        let parameters = [x, y, self.new_variable(result.clone()), self.new_variable(Type::BOARD)];
        let [x, y, first, board] = parameters.each_ref().map(Variable::code);
        let look = |dx: &dyn ToString, dy: &dyn ToString, so_far: &str| {
            let (dx, dy) = (dx.to_string(), dy.to_string());
            format!("{}({x} + {dx}, {y} + {dy}, {dx}, {dy}, {so_far}, {board})", probe.name)
        };
        let body = match self.dice.percent(20) {
            true => steps.iter().fold(first.to_string(), |so_far, (dx, dy)| look(dx, dy, &so_far)),
            false => {
                let (table, Range { low, high }) = self.define_directions(steps);
                let next = look(&"dx", &"dy", "found");
                format!(
                    "(let (d, found) = ({low}, {first}) in while d <= {high} do\n\
                     let (dx, dy) = {table}(d) in\n(d + 1, {next})) # 2"
                )
            }
        };
        let name = self.new_name("around");
        let around = self.function(&name, &parameters, &result, steps.len() as i64, |g| {
            g.budget.spend(probe.cost);
            Code::atom(body)
        });
        self.callees.push(around);
    }

    /// Gives the table's name and its keys.
    fn define_directions(&mut self, steps: &[Step]) -> (String, Range) {
        let (name, key) = (self.new_name("direction"), Variable::new("d", Type::INT));
        let low = self.dice.between(0, 1);
        let keys = Range::spanning(low, low + steps.len() as i64 - 1);
        let pairs = steps.iter().map(|&(dx, dy)| Code::tuple(vec![Code::int(dx), Code::int(dy)]));
        let mut cases = pairs.zip((keys.low..=keys.high).rev());
        let (last, _) = cases.next().expect("there are several steps");
        let chain = cases.fold(last, |rest, (pair, case)| {
            Code::conditional(key.code().binary("==", Code::int(case)), pair, rest)
        });
        self.write_function(&name, &[key], &Type::tuple(vec![Type::INT; 2]), &chain);
        (name, keys)
    }

    /// Takes a position, a step, the result so far and a board. A ray goes on by that step.
    fn define_probe(&mut self, result: &Type, size: u32) -> Callee {
        let types = [&Type::INT, &Type::INT, &Type::INT, &Type::INT, result, &Type::BOARD];
        let parameters = types.map(|ty| self.new_variable(ty.clone()));
        let [x, y, dx, dy, so_far, board] = parameters.each_ref().map(Variable::code);
        let (name, is_ray) = (self.new_name("probe"), self.dice.percent(55));
        let calls = if is_ray { self.world.width.max(self.world.height) } else { 1 };
        self.function(&name, &parameters, result, calls * 4, |g| {
            let at = [x.clone(), y.clone()];
            let read = if *result == Type::BOARD && g.dice.percent(50) { &so_far } else { &board };
            let inside = g.with_cell(read, &at, |g, cell| {
                let next = match *result == Type::BOARD {
                    true => g.place_at(so_far.clone(), &at, size / 4),
                    false => mix(so_far.clone(), g.digest(cell.code(), &cell.ty)),
                };
                let onward = [x.binary("+", dx.clone()), y.binary("+", dy.clone()), dx, dy];
                let onward = match is_ray {
                    true => Code::call(&name, onward.into_iter().chain([next, board.clone()])),
                    false => next,
                };
                match g.dice.percent(70) {
                    true => Code::conditional(g.cell_test(cell.code()), onward, so_far.clone()),
                    false => onward,
                }
            });
            g.if_inside(&at, inside, so_far.clone())
        })
    }

    /// A recursion into the neighbours, most of whose calls return at once. It either threads one
    /// board through them, or counts paths and so takes each move back.
    pub(crate) fn define_flood(&mut self, size: u32) {
        let (name, result) = (self.new_name("flood"), self.dice.pick(&[Type::INT, Type::BOARD]));
        let depth = self.new_variable(Type::int(Range::spanning(1, FLOOD_DEPTH)));
        let [x, y] = self.near_the_board();
        let parameters = [depth, x, y, self.new_variable(Type::BOARD)];
        let [depth, x, y, board] = parameters.each_ref().map(Variable::code);
        let steps = &KING[..self.dice.pick(&[2, 3, 4])];
        let deeper = |board, &(dx, dy): &Step| {
            Code::call(
                &name,
                [depth.clone().plus(-1), x.clone().plus(dx), y.clone().plus(dy), board],
            )
        };
        let calls = (steps.len() as i64 + 1).pow(FLOOD_DEPTH as u32);
        let flood = self.function(&name, &parameters, &result, calls, |g| {
            let at = [x.clone(), y.clone()];
            let stop = |g: &mut Self| match result == Type::BOARD {
                true => board.clone(),
                false => g.literal(&result),
            };
            let inside = g.with_cell(&board, &at, |g, cell| {
                let marked = g.place_at(board.clone(), &at, size / 4);
                let spread = match result == Type::BOARD {
                    true => steps.iter().fold(marked, deeper),
                    false => {
                        let paths = steps.iter().map(|step| deeper(Code::atom("marked"), step));
                        Code::binding(&["marked".into()], marked, paths.fold(Code::int(1), mix))
                    }
                };
                Code::conditional(g.cell_test(cell.code()), spread, stop(g))
            });
            let outside = stop(g);
            let deep_enough = depth.clone().binary("==", Code::int(0));
            Code::conditional(deep_enough, stop(g), g.if_inside(&at, inside, outside))
        });
        self.callees.push(flood);
    }

    /// A column and a row. Only those of a call from outside are known to lie in their ranges.
    fn near_the_board(&mut self) -> [Variable; 2] {
        let margin = self.dice.pick(&[0, 0, 0, 1, 2]);
        let anywhere = self.dice.percent(10);
        [self.world.width, self.world.height].map(|side| {
            let near = Type::int(Range::spanning(1 - margin, side + margin));
            let declared = if anywhere { Type::INT } else { near };
            Variable { ty: Type::INT, ..self.new_variable(declared) }
        })
    }

    /// Binds a cell, for `body` to use.
    pub(crate) fn with_cell(
        &mut self,
        board: &Code,
        at: &[Code; 2],
        body: impl FnOnce(&mut Self, &Variable) -> Code,
    ) -> Code {
        let cell = [self.new_variable(self.world.content.clone())];
        let body = self.binding(&cell, |g| body(g, &cell[0]));
        let read = board.clone().binary("!", Code::tuple(at.to_vec()));
        Code::binding(&[cell[0].name.clone()], read, body)
    }

    fn place_at(&mut self, board: Code, at: &[Code; 2], size: u32) -> Code {
        self.spend_on_board();
        Code::call("place", [self.content(size), board, Code::tuple(at.to_vec())])
    }
}
