//! Boards defined by equations.

use super::Translator;
use crate::ir::{Ty, Value, Values};
use crate::layout::BoardLayout;
use boglc_frontend::typed::{BoardEquation, Position};
use boglc_frontend::types::Types;
use smallvec::smallvec;

/// A larger constant board is built when the game first needs it, to keep the file small.
const MOST_CONSTANT_SCALARS: usize = 4096;

/// The first and last column, and the first and last row.
pub(super) type Region = [(i64, i64); 2];

impl Translator<'_> {
    pub(super) fn board_from(&mut self, equations: &[BoardEquation]) -> Values {
        let once = equations.iter().take_while(|equation| !is_per_cell(equation)).count();
        let cells: Vec<_> = equations[..once].iter().map(|e| self.evaluate_once(e)).collect();
        if once == equations.len()
            && let Some(constant) = self.constant_block(&cells)
        {
            return smallvec![constant];
        }
        let mut board = self.new_board();
        for (region, cell) in &cells {
            board = self.fill(*region, cell, &board);
        }
        for equation in &equations[once..] {
            board = if is_per_cell(equation) {
                self.fill_per_cell(equation, &board)
            } else {
                let (region, cell) = self.evaluate_once(equation);
                self.fill(region, &cell, &board)
            };
        }
        board
    }

    /// Threads a state through the region's cells, row by row.
    pub(super) fn for_cells(
        &mut self,
        [columns, rows]: Region,
        start: &[Value],
        body: impl FnOnce(&mut Self, &[Value], &[Value]) -> Values,
    ) -> Values {
        let rows = self.code.begin_count(rows, start);
        let columns = self.code.begin_count(columns, &rows.state);
        let state = body(self, &[columns.counter, rows.counter], &columns.state);
        let state = self.code.end_count(columns, &state);
        self.code.end_count(rows, &state)
    }

    pub(super) fn whole_board(&self) -> Region {
        [(1, self.grid().width), (1, self.grid().height)]
    }

    fn region(&self, equation: &BoardEquation) -> Region {
        let [columns, rows] = self.whole_board();
        [(equation.column, columns), (equation.row, rows)].map(|(position, every)| match position {
            Position::At(at) => (at.into(), at.into()),
            Position::Every(_) => every,
        })
    }

    fn evaluate_once(&mut self, equation: &BoardEquation) -> (Region, Values) {
        (self.region(equation), self.value_as(&equation.value, self.program.board.content))
    }

    fn fill(&mut self, region: Region, cell: &[Value], board: &[Value]) -> Values {
        let [(left, right), (top, bottom)] = region;
        match self.layout.board {
            BoardLayout::Planes(planes) => {
                let mask =
                    planes.grid.mask(|x, y| left <= x && x <= right && top <= y && y <= bottom);
                planes.fill(&mut self.code, cell[0], board, Value::int(mask[0] as i64))
            }
            BoardLayout::Block if (left, top) == (right, bottom) => {
                self.set_cell(cell, board, &[Value::int(left), Value::int(top)])
            }
            BoardLayout::Block => {
                self.for_cells(region, board, |this, at, board| this.set_cell(cell, board, at))
            }
        }
    }

    fn fill_per_cell(&mut self, equation: &BoardEquation, board: &[Value]) -> Values {
        self.for_cells(self.region(equation), board, |this, at, board| {
            for (position, &coordinate) in [equation.column, equation.row].into_iter().zip(at) {
                if let Position::Every(Some(local)) = position {
                    this.bind_local(local, &[coordinate], Types::INT);
                }
            }
            let cell = this.value_as(&equation.value, this.program.board.content);
            this.set_cell(&cell, board, at)
        })
    }

    fn constant_block(&mut self, cells: &[(Region, Values)]) -> Option<Value> {
        let BoardLayout::Block = self.layout.board else { return None };
        let mut scalars = cells.iter().flat_map(|(_, cell)| cell);
        if scalars.all(|scalar| scalar.constant() == Some(0)) {
            return Some(Value::zero(Ty::Board));
        }
        let (grid, per_cell) = (self.grid(), cells[0].1.len());
        let size = (grid.width * grid.height) as usize * per_cell;
        let mut data = (size <= MOST_CONSTANT_SCALARS).then(|| vec![0; size])?;
        for ([(left, right), (top, bottom)], cell) in cells {
            let cell: Vec<i64> =
                cell.iter().map(|scalar| scalar.constant()).collect::<Option<_>>()?;
            for (x, y) in (*top..=*bottom).flat_map(|y| (*left..=*right).map(move |x| (x, y))) {
                let at = ((y - 1) * grid.width + x - 1) as usize * per_cell;
                data[at..at + per_cell].copy_from_slice(&cell);
            }
        }
        self.constant_boards.push(data);
        Some(Value::Constant(Ty::Board, self.constant_boards.len() as i64 - 1))
    }
}

fn is_per_cell(equation: &BoardEquation) -> bool {
    [equation.column, equation.row].iter().any(|at| matches!(at, Position::Every(Some(_))))
}
