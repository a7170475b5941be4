//! Drawing a move.

use super::Choice;
use crate::ir::builder::Emit;
use crate::ir::{Binary, Comparison, Op, Value, Values};
use crate::translate::Translator;
use boglc_frontend::types::TypeId;

impl Translator<'_> {
    pub(super) fn choose(&mut self, choice: &Choice, ty: TypeId) -> Values {
        let description = &self.program.types[ty];
        let payload: Values = match choice {
            Choice::Among(choices) => return self.choose_among(choices, ty),
            Choice::Symbol => return self.choose_symbol(ty),
            Choice::Numbers(numbers) => {
                let index = self.random_below(numbers.end() - numbers.start() + 1);
                [self.code.with_int(Binary::Add, index, *numbers.start())][..].into()
            }
            Choice::Bool => {
                let bit = self.random_below(2);
                [self.code.is_nonzero(bit)][..].into()
            }
            Choice::Tuple(choices) => {
                let elements = choices.iter().zip(description.elements().unwrap_or_default());
                elements.flat_map(|(choice, &ty)| self.choose(choice, ty)).collect()
            }
            Choice::Board(cell) => {
                let board = self.new_board();
                self.for_cells(self.whole_board(), &board, |this, at, board| {
                    let cell = this.choose(cell, this.program.board.content);
                    this.set_cell(&cell, board, at)
                })
            }
        };
        let tag = (!description.symbols.is_empty()).then(|| self.layout.base_tag());
        tag.into_iter().chain(payload).collect()
    }

    fn choose_among(&mut self, choices: &[(u32, Choice)], ty: TypeId) -> Values {
        let ((_, last), others) = choices.split_last().expect("there is something to choose");
        let index = self.random_below(choices.iter().map(|&(weight, _)| i64::from(weight)).sum());
        let join = self.code.add_block(&self.layout.scalars(ty));
        let mut end = 0;
        for (weight, choice) in others {
            end += i64::from(*weight);
            let is_chosen = self.code.compare(Comparison::Less, index, Value::int(end));
            let next = self.code.branch(is_chosen);
            let chosen = self.choose(choice, ty);
            self.code.jump(join, &chosen);
            self.code.enter(next);
        }
        let chosen = self.choose(last, ty);
        self.code.join(join, &chosen)
    }

    fn choose_symbol(&mut self, ty: TypeId) -> Values {
        let symbols = self.program.types[ty].symbols.iter();
        let mut numbers: Vec<i64> = symbols.map(|&symbol| self.layout.number(symbol)).collect();
        numbers.sort_unstable();
        // An index becomes a symbol's number by stepping over each gap below it.
        let mut number = self.random_below(numbers.len() as i64);
        let mut gap = 0;
        for run in numbers.chunk_by(|a, b| a + 1 == *b) {
            let is_below = self.code.compare(Comparison::Less, number, Value::int(gap));
            let beyond = self.code.with_int(Binary::Add, number, run[0] - gap);
            number = self.code.select(is_below, number, beyond);
            gap = run[run.len() - 1] + 1;
        }
        let digits =
            (0..=gap.ilog2()).map(|k| self.code.with_int(Binary::ShiftRight, number, k.into()));
        let operands: Values = [Value::int(1)].into_iter().chain(digits).collect();
        let tag = self.code.emit(Op::Gather { symbols: gap as u32 }, &operands);
        [tag].into_iter().chain(self.layout.zeros(ty).skip(1)).collect()
    }

    /// From 0.
    fn random_below(&mut self, bound: i64) -> Value {
        if bound == 1 { Value::int(0) } else { self.code.emit(Op::Draw, &[Value::int(bound)]) }
    }
}
