//! What the game does in place of talking to a player.

use super::{Event, Note, Plan};
use crate::ir::builder::Emit;
use crate::ir::{Binary, Comparison, Fault, Op, Ty, Value, Values};
use crate::translate::{Routine, Translator};
use boglc_frontend::typed::{DefinitionId, Expr, Shown};
use boglc_frontend::types::{Base, TypeId, Types};

impl Translator<'_> {
    pub(in crate::translate) fn start_playtest(
        &mut self,
        plan: &Plan,
        played: DefinitionId,
    ) -> Values {
        let [seed, move_seed] = [Note::Seed, Note::MoveSeed].map(|note| self.count_up(note));
        self.set_note(Note::Generator, if self.draws { seed } else { move_seed });
        self.set_note(Note::MoveGenerator, move_seed);
        for note in [Note::Moves, Note::LastPlaced, Note::AskedAt] {
            self.set_note(note, Value::int(0));
        }
        let clock = self.renew_deadline();
        self.set_note(Note::Began, clock);

        let definition = &self.program.definitions[played];
        let parameters = definition.parameters.iter().flat_map(|pattern| &pattern.locals);
        let mut arguments = Values::new();
        for (&local, choice) in parameters.zip(&plan.arguments) {
            let ty = definition.locals[local].ty;
            let is_queued = self.is_below(Value::int(0), Note::QueuedArguments);
            arguments.extend(self.answer(ty, is_queued, |this| this.choose(choice, ty)));
        }
        let result = self.call(Routine::Definition(played), &arguments);
        let moves = self.note(Note::Moves);
        self.put_event(Event::End);
        self.put_word(moves);
        self.put(&result, definition.result);
        Values::new()
    }

    pub(in crate::translate) fn choose_input(&mut self, plan: &Plan, site: Value) -> Values {
        self.note_placed();
        let (moves, most) = (self.note(Note::Moves), self.note(Note::MostMoves));
        let is_stuck = self.code.compare(Comparison::NotLess, moves, most);
        let goes_on = self.code.when(is_stuck, &[]);
        self.set_note(Note::AskedAt, site);
        self.code.check(Fault::Hole, Value::FALSE);
        self.code.join(goes_on, &[]);

        self.renew_deadline();
        let (ty, is_queued) = (self.program.input, self.is_below(moves, Note::QueuedMoves));
        let chosen = self.answer(ty, is_queued, |this| match plan.player {
            Some(player) => this.call(Routine::Definition(player), &[]),
            None => this.choose(&plan.moves, ty),
        });
        self.count_up(Note::Moves);
        chosen
    }

    pub(in crate::translate) fn note_arrival(&mut self, expr: &Expr) {
        for &note in self.plan.map_or(&[][..], |plan| plan.notes_on_arrival(expr)) {
            self.code.effect(Op::StoreNote(note), &[Value::int(1)]);
        }
    }

    pub(in crate::translate) fn note_shown(&mut self, shown: &Shown, values: &[Values]) {
        let is_board = |expr: &&Expr| self.program.types[expr.ty].base == Some(Base::Board);
        let Some(expr) = shown.expression().filter(is_board) else { return };
        let (tag, board) = self.layout.untag(expr.ty, &values[0]);
        let is_board = tag.map_or(Value::TRUE, |tag| self.is_base(tag));
        let done = self.code.when(is_board, &[]);
        self.watch(board);
        self.code.join(done, &[]);
    }

    fn note_placed(&mut self) {
        let types = [vec![Ty::Bool], self.layout.scalars(Types::BOARD)].concat();
        let recalled = self.code.instruction(Op::Recall, &[], &types);
        let done = self.code.when(recalled[0], &[]);
        let moves = self.note(Note::Moves);
        self.set_note(Note::LastPlaced, moves);
        if !self.program.shows_boards() {
            self.watch(&recalled[1..]);
        }
        self.code.join(done, &[]);
    }

    fn watch(&mut self, board: &[Value]) {
        let moves = self.note(Note::Moves);
        let is_watched = self.is_below(moves, Note::Watched);
        let done = self.code.when(is_watched, &[]);
        self.put_event(Event::Board);
        self.put(board, Types::BOARD);
        self.code.join(done, &[]);
    }

    fn answer(
        &mut self,
        ty: TypeId,
        is_queued: Value,
        choose: impl FnOnce(&mut Self) -> Values,
    ) -> Values {
        let answered = self.code.add_block(&self.layout.scalars(ty));
        let is_free = self.code.branch(is_queued);
        let queued = self.take(ty);
        self.code.jump(answered, &queued);
        self.code.enter(is_free);
        self.swap_generators();
        let chosen = choose(self);
        self.swap_generators();
        let answer = self.code.join(answered, &chosen);

        let records = self.is_below(Value::int(0), Note::Records);
        let done = self.code.when(records, &[]);
        self.put_event(Event::Answer);
        self.put(&answer, ty);
        self.code.join(done, &[]);
        answer
    }

    /// Answers come from a generator of their own, so a game's seed and moves are all that is
    /// needed to play it again. A game that never draws leaves the only generator to them.
    fn swap_generators(&mut self) {
        if !self.draws {
            return;
        }
        let [one, other] = [Note::Generator, Note::MoveGenerator].map(|note| self.note(note));
        self.set_note(Note::Generator, other);
        self.set_note(Note::MoveGenerator, one);
    }

    /// Gives the clock.
    fn renew_deadline(&mut self) -> Value {
        let (clock, budget) = (self.note(Note::Clock), self.note(Note::Budget));
        let deadline = self.code.binary(Binary::Add, clock, budget);
        self.set_note(Note::Deadline, deadline);
        clock
    }

    fn put_event(&mut self, event: Event) {
        self.put_word(Value::int(event as i64));
    }

    fn is_below(&mut self, number: Value, note: Note) -> Value {
        let limit = self.note(note);
        self.code.compare(Comparison::Less, number, limit)
    }

    /// Gives what the note held before.
    fn count_up(&mut self, note: Note) -> Value {
        let before = self.note(note);
        let after = self.code.with_int(Binary::Add, before, 1);
        self.set_note(note, after);
        before
    }

    fn note(&mut self, note: Note) -> Value {
        self.code.emit(Op::LoadNote(note as u32), &[])
    }

    fn set_note(&mut self, note: Note, word: Value) {
        self.code.effect(Op::StoreNote(note as u32), &[word]);
    }
}
