//! Placing on boards, reading their cells and measuring them.

use crate::Generator;
use crate::code::Code;
use crate::range::Range;
use crate::types::Type;

pub const RUNS: [&str; 5] = ["longestRow", "longestRow", "countRow", "countCol", "countDiag"];

impl Generator {
    pub(crate) fn board(&mut self, size: u32) -> Code {
        let board = self.expression(&Type::BOARD, size / 2);
        self.place(board, size / 2)
    }

    pub(crate) fn place(&mut self, board: Code, size: u32) -> Code {
        self.spend_on_board();
        Code::call("place", [self.content(size / 2), board, self.position(size / 2)])
    }

    pub(crate) fn content(&mut self, size: u32) -> Code {
        match self.dice.percent(55) {
            true => self.dice.pick(&self.favourites),
            false => self.expression(&self.world.content.clone(), size),
        }
    }

    fn position(&mut self, size: u32) -> Code {
        let (width, cells) = (self.world.width, self.world.cells());
        let indexes = |ty: &Type| ty.range().is_some_and(|range| range.extent() >= width as u64);
        match self.dice.below(8) {
            0 => self.expression(&self.world.position(), size),
            1 | 2 if let Some(index) = self.variable_where(indexes) => {
                let index = self.fit(index.code(), Range::spanning(0, cells - 1));
                self.nth_cell(index)
            }
            _ => {
                let sides = [self.world.columns(), self.world.rows()];
                Code::tuple(sides.map(|side| self.coordinate(side, size / 2)).into())
            }
        }
    }

    /// The position of a cell counted row by row from 0.
    pub(crate) fn nth_cell(&mut self, index: Code) -> Code {
        let width = self.number(self.world.width);
        Code::tuple(["%", "/"].map(|by| index.clone().binary(by, width.clone()).plus(1)).into())
    }

    fn coordinate(&mut self, side: Range, size: u32) -> Code {
        let fits = |ty: &Type| ty.range().is_some_and(|range| range.extent() <= side.extent());
        let coordinate = match self.variable_where(fits) {
            Some(variable) if self.dice.percent(70) => self.fit(variable.code(), side),
            _ => self.expression(&Type::int(side), size),
        };
        let step = match self.dice.pick(&[-1, 1]) {
            _ if self.reckless && self.dice.percent(1) => self.dice.edge(),
            step if self.reckless && self.dice.percent(12) => step,
            step if side.includes(coordinate.range.apply("+", Range::exactly(step))) => {
                self.dice.pick(&[step, 0])
            }
            _ => 0,
        };
        coordinate.plus(step)
    }

    pub(crate) fn get(&mut self, board: Code, size: u32) -> Code {
        let range = self.world.content.range().unwrap_or(Range::ANY);
        board.binary("!", self.position(size)).within(range)
    }

    pub(crate) fn cell(&mut self, ty: &Type, size: u32) -> Option<Code> {
        let content = self.world.content.clone();
        let direct = ty.includes(&content);
        if !direct && self.dice.percent(80) {
            return None;
        }
        let board = self.expression(&Type::BOARD, size / 4);
        let cell = self.get(board, size / 3);
        Some(if direct { cell } else { self.consume(cell, &content, ty, size / 2) })
    }

    pub(crate) fn measure(&mut self, board: Code, size: u32) -> Code {
        self.spend_on_board();
        let (name, most) = match self.uses_runs && self.dice.percent(65) {
            true => (self.dice.pick(&RUNS), self.world.width.max(self.world.height)),
            false => (self.dice.pick(&["count", "countBoard"]), self.world.cells()),
        };
        Code::call(name, [self.content(size), board]).within(Range::spanning(0, most))
    }

    pub(crate) fn board_test(&mut self, size: u32) -> Option<Code> {
        let board = match size {
            0..3 => self.variable(&Type::BOARD)?,
            _ => self.expression(&Type::BOARD, size / 2),
        };
        Some(self.test_of(board, size / 2))
    }

    pub(crate) fn test_of(&mut self, board: Code, size: u32) -> Code {
        self.spend_on_board();
        match self.dice.weighted(&[if self.uses_runs { 8 } else { 0 }, 1, 5, 1, 2, 1]) {
            0 => Code::call("inARow", [self.run_length(size), self.content(size), board]),
            1 => Code::call("isFull", [board]),
            2 => self.get(board, size).binary(self.dice.pick(&["==", "/="]), self.content(size)),
            3 => {
                let count = Code::call("count", [self.content(size), board]);
                count.binary(self.dice.pick(&["==", "/=", ">"]), Code::int(0))
            }
            4 => {
                let other = self.expression(&Type::BOARD, 0);
                let other = self.get(other, 0);
                self.get(board, size).binary(self.dice.pick(&["==", "/="]), other)
            }
            _ => board.binary("==", self.expression(&Type::BOARD, size)),
        }
    }

    /// Compares a cell with a content that boards often hold.
    pub(crate) fn cell_test(&mut self, cell: Code) -> Code {
        cell.binary(self.dice.pick(&["==", "/="]), self.dice.pick(&self.favourites))
    }

    pub(crate) fn run_length(&mut self, size: u32) -> Code {
        let side = self.dice.pick(&[self.world.width, self.world.height]);
        match self.dice.weighted(&[12, 3, 3, 1]) {
            0 => Code::int(self.dice.between(2, 5)),
            1 => Code::int(side + self.dice.between(-1, 1)),
            2 => self.expression(&Type::int(Range::spanning(-1, 6)), size),
            _ => self.expression(&Type::INT, size),
        }
    }
}
