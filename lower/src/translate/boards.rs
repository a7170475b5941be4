//! The built-in functions, and what `!` and `place` do in any layout.

use super::{Routine, Translator};
use crate::Boards;
use crate::ir::builder::Emit;
use crate::ir::{Binary, Comparison, Fault, Lines, Op, Reuse, Value, Values};
use crate::layout::BoardLayout;
use boglc_frontend::typed::{Builtin, Expr, ExprKind};
use boglc_frontend::types::{TypeId, Types};
use smallvec::smallvec;

/// On a larger board, stopping at the first match saves more than its branches cost.
const MOST_WORDS_COUNTED: usize = 2;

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
        let placed = self.set_cell(cell, board, position);
        match self.boards {
            Boards::Last => self.code.effect(Op::Remember, &placed),
            Boards::Each => self.show_board(&placed),
            Boards::None => {}
        }
        placed
    }

    fn check_position(&mut self, [plain, in_operand]: [Fault; 2], position: &[Value]) {
        let fault = if self.is_in_operand { in_operand } else { plain };
        for inside in self.is_inside(position) {
            self.code.effect(Op::Check(fault), &[inside, position[0], position[1]]);
        }
    }

    /// One answer for each coordinate, so that range analysis can settle either.
    pub(super) fn is_inside(&mut self, position: &[Value]) -> [Value; 2] {
        let grid = self.grid();
        [(position[0], grid.width), (position[1], grid.height)].map(|(coordinate, size)| {
            let from_zero = self.code.with_int(Binary::Add, coordinate, -1);
            self.code.compare(Comparison::Below, from_zero, Value::int(size))
        })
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
            BoardLayout::Block => self.cell_of_block(board[0], position),
        }
    }

    /// The position must be inside the board.
    pub(super) fn set_cell(
        &mut self,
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
                smallvec![self.code.emit(Op::SetCell(Reuse::IfUnique), &arguments)]
            }
        }
    }

    fn count(&mut self, cell: &[Value], board: &[Value]) -> Value {
        let BoardLayout::Planes(planes) = self.layout.board else {
            return self.call(Routine::Count, &[board, cell].concat())[0];
        };
        let matching = planes.matching(&mut self.code, cell[0], board);
        self.code.emit(Op::CountOnes, &[matching])
    }

    fn is_full(&mut self, argument: &Expr) -> Value {
        let board = self.value_as(argument, Types::BOARD);
        let content = self.program.board.content;
        let mut symbols = self.program.types[content].symbols.iter();
        let Some(&empty) = symbols.find(|&&symbol| self.program.symbols[symbol] == "Empty") else {
            return Value::TRUE;
        };
        self.lacks(&self.symbol(empty, content), &board)
    }

    /// Whether `counted` is 0, if it is a call of `count` and `zero` is the literal.
    pub(super) fn counts_none(&mut self, counted: &Expr, zero: &Expr) -> Option<Value> {
        let (ExprKind::Builtin(Builtin::Count, argument), ExprKind::Int(0)) =
            (&counted.kind, &zero.kind)
        else {
            return None;
        };
        let [cell, board] = self.operands(argument, [self.program.board.content, Types::BOARD]);
        Some(self.lacks(&cell, &board))
    }

    fn lacks(&mut self, cell: &[Value], board: &[Value]) -> Value {
        if self.grid().words() > MOST_WORDS_COUNTED {
            return self.call(Routine::Lacks, &[board, cell].concat())[0];
        }
        let count = self.count(cell, board);
        self.code.equal(count, Value::int(0))
    }

    fn measure(&mut self, lines: Lines, argument: &Expr) -> Value {
        let [cell, board] = self.operands(argument, [self.program.board.content, Types::BOARD]);
        self.longest_run(lines, &cell, &board)
    }

    fn longest_run(&mut self, lines: Lines, cell: &[Value], board: &[Value]) -> Value {
        let query = [board, cell].concat();
        let words = match self.layout.board {
            BoardLayout::Planes(planes) => {
                smallvec![planes.matching(&mut self.code, cell[0], board)]
            }
            BoardLayout::Block if self.grid().words() == 1 => self.matching_in_block(&query),
            BoardLayout::Block => return self.call(Routine::LongestRun(lines), &query)[0],
        };
        self.code.emit(Op::LongestRun(lines), &words)
    }
}
