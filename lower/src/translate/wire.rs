//! The routines that talk to the runtime, in the words that `boglc_abi` describes.

use super::{Routine, Translator};
use crate::Boards;
use crate::ir::builder::Emit;
use crate::ir::{Module, Op, Service, Ty, Value, Values};
use boglc_frontend::typed::{DefinitionId, Shown};
use boglc_frontend::types::{Base, TypeId, Types};

impl Translator<'_> {
    pub(super) fn start(&mut self, played: DefinitionId) -> Values {
        if self.draws {
            let seed = self.code.instruction(Op::Service(Service::Seed), &[], &[Ty::Int]);
            self.code.effect(Op::StoreNote(Module::GENERATOR), &seed);
        }
        let definition = &self.program.definitions[played];
        let arguments = definition.parameters.as_ref().map(|pattern| self.take(pattern.ty));
        let result = self.call(Routine::Definition(played), &arguments.unwrap_or_default());
        self.show_pending();
        self.put(&result, definition.result);
        Values::new()
    }

    pub(super) fn read_input(&mut self, site: Value) -> Values {
        self.show_pending();
        self.code.effect(Op::Service(Service::ReadInput), &[site]);
        self.take(self.program.input)
    }

    pub(super) fn show_last(&mut self) -> Values {
        let types = [vec![Ty::Bool], self.layout.scalars(Types::BOARD)].concat();
        let recalled = self.code.instruction(Op::Recall, &[], &types);
        let done = self.code.when(recalled[0], &[]);
        self.show_board(&recalled[1..]);
        self.code.join(done, &[])
    }

    pub(super) fn show(&mut self, shown: &Shown) {
        let values: Vec<Values> = shown.values.iter().map(|expr| self.value(expr)).collect();
        if self.plan.is_some() {
            return self.note_shown(shown, &values);
        }
        values.iter().zip(&shown.values).for_each(|(values, expr)| self.put(values, expr.ty));
        self.code.effect(Op::Service(Service::Show), &[Value::int(self.shows.len() as i64)]);
        self.shows.push((shown.pieces.clone(), shown.values.iter().map(|expr| expr.ty).collect()));
    }

    pub(super) fn show_board(&mut self, board: &[Value]) {
        self.call(Routine::PutBoard, board);
        self.code.effect(Op::Service(Service::ShowBoard), &[]);
    }

    pub(super) fn put_board(&mut self, board: &[Value]) -> Values {
        self.for_cells(self.whole_board(), &[], |this, at, _| {
            let cell = this.cell(board, at);
            this.put(&cell, this.program.board.content);
            Values::new()
        })
    }

    pub(super) fn take_board(&mut self) -> Values {
        let board = self.new_board();
        self.for_cells(self.whole_board(), &board, |this, at, board| {
            let cell = this.take(this.program.board.content);
            this.set_cell(&cell, board, at)
        })
    }

    fn show_pending(&mut self) {
        if self.boards == Boards::Last {
            self.call(Routine::ShowLast, &[]);
        }
    }

    pub(super) fn put(&mut self, values: &[Value], ty: TypeId) {
        let (tag, payload) = self.layout.untag(ty, values);
        tag.into_iter().for_each(|tag| self.put_word(tag));
        let Some(base) = &self.program.types[ty].base else { return };
        let done = tag.map(|tag| {
            let is_base = self.is_base(tag);
            self.code.when(is_base, &[])
        });
        match base {
            Base::Int | Base::Bool => self.put_word(payload[0]),
            Base::Board => drop(self.call(Routine::PutBoard, payload)),
            Base::Tuple(elements) => {
                let parts = self.layout.split(elements, payload).into_iter().zip(elements);
                parts.for_each(|(part, &element)| self.put(part, element));
            }
        }
        if let Some(done) = done {
            self.code.join(done, &[]);
        }
    }

    pub(super) fn put_word(&mut self, value: Value) {
        let word = self.code.number(value);
        self.code.effect(Op::Service(Service::Put), &[word]);
    }

    pub(super) fn take(&mut self, ty: TypeId) -> Values {
        let description = &self.program.types[ty];
        if description.symbols.is_empty() {
            return description.base.iter().flat_map(|base| self.take_base(base)).collect();
        }
        let mut values = self.take_word(Ty::Tag);
        if let Some(base) = &description.base {
            let is_base = self.is_base(values[0]);
            let done = self.code.when(is_base, &self.layout.zeros(ty).skip(1).collect::<Values>());
            let payload = self.take_base(base);
            values.extend(self.code.join(done, &payload));
        }
        values
    }

    fn take_base(&mut self, base: &Base) -> Values {
        match base {
            Base::Int => self.take_word(Ty::Int),
            Base::Bool => self.take_word(Ty::Bool),
            Base::Board => self.call(Routine::TakeBoard, &[]),
            Base::Tuple(elements) => elements.iter().flat_map(|&ty| self.take(ty)).collect(),
        }
    }

    fn take_word(&mut self, ty: Ty) -> Values {
        self.code.instruction(Op::Service(Service::Take), &[], &[ty])
    }
}
