//! Loops that games have, which chance alone would seldom put together.

use crate::Generator;
use crate::code::Code;
use crate::digest::mix;
use crate::range::Range;
use crate::scope::{Variable, names};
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

    pub(crate) fn look_at(&mut self, board: Code) -> Code {
        if self.dice.percent(35) {
            return self.measure(board, 0);
        }
        let test = self.test_of(board, 0);
        self.digest(test, &Type::BOOL)
    }

    /// Fills a row or a column, each cell from one beside it.
    pub(crate) fn table(&mut self, ty: &Type, size: u32) -> Option<Code> {
        let mut sides = [self.world.columns(), self.world.rows()];
        let is_column = self.dice.percent(30);
        sides.rotate_left(is_column.into());
        let last = sides[0].high.min(self.affordable_turns(size + self.world.cells() as u32 / 8)?);
        let inner = Range::spanning(2, last - 1);
        let (step, first, end) = self.dice.pick(&[(1, 2, last), (-1, last - 1, 1)]);
        let types =
            [Type::int(Some(inner).filter(|_| last > 2)?), Type::int(sides[1]), Type::BOARD];
        let state = types.clone().map(|ty| self.new_variable(ty));
        let [at, line, board] = state.each_ref().map(Variable::code);
        let position = |offset| {
            let mut both = vec![at.clone().plus(offset), line.clone()];
            both.rotate_left(is_column.into());
            Code::tuple(both)
        };
        let beside = board.clone().binary("!", position(self.dice.pick(&[-step, -step, 0, step])));
        let content = self.world.content.clone();
        let new = self.repeated(last, |g| {
            g.spend_on_board();
            g.binding(&state, |g| g.consume(beside, &content, &content, size / 3))
        });
        let placed = Code::call("place", [new, board, position(0)]);
        let body = Code::tuple(vec![at.clone().plus(step), line.clone(), placed]);
        let start = [vec![Code::int(first)], self.each(&types[1..], size / 3)].concat();
        let repetition = Code::repetition(at.binary("/=", Code::int(end)), body);
        let filled = Code::binding(&names(&state), Code::tuple(start), repetition).project(&[2]);
        Some(self.consume(filled, &Type::BOARD, ty, size / 3))
    }
}
