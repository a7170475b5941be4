//! The built-in functions, and what `!` and `place` do in any layout.

use super::Translator;
use crate::Boards;
use crate::ir::builder::Emit;
use crate::ir::{Binary, Comparison, Fault, Lines, Op, Reuse, Value, Values};
use crate::layout::BoardLayout;
use boglc_frontend::typed::{Builtin, Expr};
use boglc_frontend::types::{TypeId, Types};
use smallvec::smallvec;

impl Translator<'_> {
    pub(super) fn builtin(&mut self, builtin: Builtin, argument: &Expr) -> Values {
        let content = self.program.board.content;
        let result = match builtin {
            Builtin::Not => {
                let operand = self.value_as(argument, Types::BOOL)[0];
                self.code.not(operand)
            }
            Builtin::And | Builtin::Or => {
                let was_in_operand = std::mem::replace(&mut self.is_in_operand, true);
                let [left, right] = self.operands(argument, [Types::BOOL; 2]);
                self.is_in_operand = was_in_operand;
                let op = if builtin == Builtin::And { Binary::And } else { Binary::Or };
                self.code.binary(op, left[0], right[0])
            }
            Builtin::Place => {
                let types = [content, Types::BOARD, Types::POSITION];
                let [cell, board, position] = self.operands(argument, types);
                return self.place(&cell, &board, &position);
            }
            Builtin::Count => {
                let [cell, board] = self.operands(argument, [content, Types::BOARD]);
                self.count(&cell, &board)
            }
            Builtin::InARow => {
                let types = [Types::INT, content, Types::BOARD];
                let [length, cell, board] = self.operands(argument, types);
                let longest = self.longest_run(Lines::All, &cell, &board);
                self.code.compare(Comparison::NotLess, longest, length[0])
            }
            Builtin::Random => self.random(argument),
            Builtin::IsFull => self.is_full(argument),
            Builtin::LongestRow => self.measure(Lines::All, argument),
            Builtin::CountRow => self.measure(Lines::Rows, argument),
            Builtin::CountColumn => self.measure(Lines::Columns, argument),
            Builtin::CountDiagonal => self.measure(Lines::Diagonals, argument),
        };
        smallvec![result]
    }

    fn random(&mut self, bound: &Expr) -> Value {
        let bound = self.value_as(bound, Types::INT)[0];
        let is_positive = self.code.compare(Comparison::NotLess, bound, Value::int(1));
        self.code.effect(Op::Check(Fault::Random), &[is_positive, bound, Value::int(0)]);
        let from_zero = self.code.emit(Op::Draw, &[bound]);
        self.code.with_int(Binary::Add, from_zero, 1)
    }

    fn operands<const N: usize>(&mut self, argument: &Expr, types: [TypeId; N]) -> [Values; N] {
        let values = self.value(argument);
        let elements = self.coerce_elements(&values, argument.ty, &types);
        elements.try_into().expect("the checker counted the arguments")
    }

    pub(super) fn get(&mut self, board: &[Value], position: &[Value]) -> Values {
        self.check_position([Fault::GetOutsideBoard, Fault::GetOutsideBoardInOperand], position);
        self.cell(board, position)
    }

    fn place(&mut self, cell: &[Value], board: &[Value], position: &[Value]) -> Values {
        self.check_position(
            [Fault::PlaceOutsideBoard, Fault::PlaceOutsideBoardInOperand],
            position,
        );
        let placed = self.write(Reuse::IfUnique, cell, board, position);
        match self.boards {
            Boards::Last => self.code.effect(Op::Remember, &placed),
            Boards::Each => self.show_board(&placed),
            Boards::None => {}
        }
        placed
    }

    fn check_position(&mut self, [plain, in_operand]: [Fault; 2], position: &[Value]) {
        let fault = if self.is_in_operand { in_operand } else { plain };
        let grid = self.grid();
        // One check for each coordinate, so that range analysis can settle either.
        for (coordinate, size) in [(position[0], grid.width), (position[1], grid.height)] {
            let from_zero = self.code.with_int(Binary::Add, coordinate, -1);
            let inside = self.code.compare(Comparison::Below, from_zero, Value::int(size));
            self.code.effect(Op::Check(fault), &[inside, position[0], position[1]]);
        }
    }

    /// A board whose cells must all be set before any is read.
    pub(super) fn new_board(&mut self) -> Values {
        match self.layout.board {
            BoardLayout::Planes(_) => self.layout.zeros(Types::BOARD).collect(),
            BoardLayout::Block => smallvec![self.code.emit(Op::NewBoard, &[])],
        }
    }

    /// The position must be inside the board.
    pub(super) fn cell(&mut self, board: &[Value], position: &[Value]) -> Values {
        match self.layout.board {
            BoardLayout::Planes(planes) => smallvec![planes.cell(&mut self.code, board, position)],
            BoardLayout::Block => {
                let fields = self.layout.scalars(self.program.board.content).into_iter().zip(0..);
                let arguments = [board[0], self.grid().index(&mut self.code, position)];
                fields.map(|(ty, at)| self.code.typed(Op::Cell(at), &arguments, ty)).collect()
            }
        }
    }

    /// Sets a cell of a [new board](Self::new_board). The position must be inside it.
    pub(super) fn set_cell(
        &mut self,
        cell: &[Value],
        board: &[Value],
        position: &[Value],
    ) -> Values {
        self.write(Reuse::Fresh, cell, board, position)
    }

    fn write(
        &mut self,
        reuse: Reuse,
        cell: &[Value],
        board: &[Value],
        position: &[Value],
    ) -> Values {
        match self.layout.board {
            BoardLayout::Planes(planes) => {
                planes.set_cell(&mut self.code, cell[0], board, position)
            }
            BoardLayout::Block => {
                let index = self.grid().index(&mut self.code, position);
                let arguments = [board, &[index], cell].concat();
                smallvec![self.code.emit(Op::SetCell(reuse), &arguments)]
            }
        }
    }

    fn count(&mut self, cell: &[Value], board: &[Value]) -> Value {
        let query = self.query(cell, board);
        match self.layout.board {
            BoardLayout::Planes(_) => self.code.emit(Op::CountOnes, &query),
            BoardLayout::Block => self.code.emit(Op::Count, &query),
        }
    }

    /// The operands of a question about the cells that hold `cell`.
    fn query(&mut self, cell: &[Value], board: &[Value]) -> Values {
        match self.layout.board {
            BoardLayout::Planes(planes) => {
                smallvec![planes.matching(&mut self.code, cell[0], board)]
            }
            BoardLayout::Block => board
                .iter()
                .copied()
                .chain(cell.iter().map(|&scalar| self.code.number(scalar)))
                .collect(),
        }
    }

    fn is_full(&mut self, argument: &Expr) -> Value {
        let board = self.value_as(argument, Types::BOARD);
        let content = self.program.board.content;
        let mut symbols = self.program.types[content].symbols.iter();
        let Some(&empty) = symbols.find(|&&symbol| self.program.symbols[symbol] == "Empty") else {
            return Value::TRUE;
        };
        let count = self.count(&self.symbol(empty, content), &board);
        self.code.equal(count, Value::int(0))
    }

    fn measure(&mut self, lines: Lines, argument: &Expr) -> Value {
        let [cell, board] = self.operands(argument, [self.program.board.content, Types::BOARD]);
        self.longest_run(lines, &cell, &board)
    }

    fn longest_run(&mut self, lines: Lines, cell: &[Value], board: &[Value]) -> Value {
        let query = self.query(cell, board);
        self.code.emit(Op::LongestRun(lines), &query)
    }
}
