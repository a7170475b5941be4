//! Lone lines on a blank board. On a busy board some other run nearly always decides `inARow`, so
//! a fault in one direction, or at one edge, would go unseen.

use crate::Generator;
use crate::code::Code;
use crate::digest::mix;
use crate::range::Range;
use crate::scope::names;
use crate::types::Type;

const BLANK: &str = "blank";
const LINES: i64 = 16;

impl Generator {
    /// Draws one line after another, cell by cell, and looks for a run after each cell. A line
    /// may leave one edge and come back at the other, which must break the run.
    pub(crate) fn lone_lines(&mut self) -> Code {
        let (background, piece) = (self.favourites[0].clone(), self.favourites[1].clone());
        self.definitions.push(format!("{BLANK} : Board\n{BLANK}!(x, y) = {background}"));
        let length = self.dice.pick(&[2, 2, 3, 3, 4, 4, 5, 6]);
        let types = [Type::int(Range::spanning(0, LINES * length)), Type::BOARD, Type::INT];
        let state = types.map(|ty| self.new_variable(ty));
        let [turn, board, score] = state.each_ref().map(|variable| variable.code());
        let [line, step] = ["/", "%"].map(|by| turn.clone().binary(by, Code::int(length)));
        let position = self.cell_of_line(line, step.clone());
        let board = Code::conditional(step.binary("==", Code::int(0)), Code::atom(BLANK), board);
        let mut placed = Code::call("place", [piece.clone(), board, position]);
        // A board may remember only its last few moves, so bury the one that matters.
        for _ in 0..self.dice.pick(&[0, 0, 0, 1, 3, 3, 4, 4, 5]) {
            let corner = Code::tuple(vec![Code::int(1), Code::int(self.world.height)]);
            placed = Code::call("place", [piece.clone(), placed, corner]);
        }
        let after = self.new_name("after");
        let mut found = self.run_query(piece.clone(), Code::atom(&after), length, &turn);
        if self.dice.percent(40) {
            // What one search has learnt must not mislead the next.
            found = mix(found, self.run_query(piece, Code::atom(&after), length - 1, &turn));
        }
        let next = Code::tuple(vec![turn.clone().plus(1), Code::atom(&after), mix(score, found)]);
        let going = turn.binary("<", Code::int(LINES * length));
        let repetition = Code::repetition(going, Code::binding(&[after], placed, next));
        let start = Code::tuple(vec![Code::int(0), Code::atom(BLANK), Code::int(0)]);
        Code::binding(&names(&state), start, repetition).project(&[2])
    }

    /// Lines take the four directions in turn. Those that start before the first cell are drawn
    /// from the bottom up.
    fn cell_of_line(&mut self, line: Code, step: Code) -> Code {
        let width = self.world.width;
        let direction = line.clone().binary("%", Code::int(4));
        let is_row = direction.clone().binary("==", Code::int(0));
        let stride = Code::conditional(is_row, Code::int(1), direction.plus(width - 2));
        let spacing = Code::int(self.dice.pick(&[1, 1, 3, width, 37]));
        let index = line.binary("*", spacing).binary("+", step.binary("*", stride));
        let index = index.plus(self.dice.pick(&[0, width - 4, width * 3]));
        let index = if self.dice.percent(50) { index.negated().plus(-1) } else { index };
        self.nth_cell(index.binary("%", Code::int(self.world.cells())))
    }

    fn run_query(&mut self, piece: Code, board: Code, length: i64, turn: &Code) -> Code {
        let name = self.dice.pick(&crate::boards::RUNS);
        let test = match self.dice.below(5) {
            0 => return Code::call(name, [piece, board]),
            1 => {
                let comparison = self.dice.pick(&["==", "/=", "<", ">="]);
                Code::call(name, [piece, board]).binary(comparison, Code::int(length - 1))
            }
            2 => {
                let shortfall = turn.clone().binary("%", Code::int(self.dice.between(2, 7)));
                Code::call("inARow", [Code::int(length).binary("-", shortfall), piece, board])
            }
            _ => Code::call("inARow", [Code::int(length), piece, board]),
        };
        self.digest(test, &Type::BOOL)
    }
}
