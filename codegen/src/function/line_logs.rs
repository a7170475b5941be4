//! Finds lines on a very large board by looking only around the cells set since the last search.
//!
//! A search writes to the [logs](LineLogs) of a block that others may share. Nobody can tell, since
//! the logs say only what is true of the cells.

use super::{TRUSTED, Writer};
use crate::memory_layout::{HEADER_BYTES, LineLogs};
use crate::symbols::Routine;
use boglc_lower::ir::{self, Lines};
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I8, I64};
use cranelift_codegen::ir::{InstBuilder, Value};

/// A search for `length` cells in a line that hold `number`.
#[derive(Clone, Copy)]
struct Search {
    board: Value,
    number: Value,
    length: Value,
    /// The number's log, and its two words when the search began.
    log: Value,
    count: Value,
    longest: Value,
}

impl Writer<'_> {
    /// For a block whose cells are all about to be set.
    pub(super) fn clear_logs(&mut self, board: Value) {
        let Some(logs) = self.game.symbols.block.line_logs else { return };
        let zero = self.word(0);
        for log in (0..logs.numbers).map(|number| logs.offset + number * LineLogs::BYTES) {
            for word in [LineLogs::COUNT, LineLogs::LONGEST] {
                self.code.ins().store(TRUSTED, zero, board, log + word);
            }
        }
    }

    pub(super) fn log_cell(&mut self, board: Value, index: Value, number: Value) {
        let log = self.log_of(board, number);
        let count = self.code.ins().load(I64, TRUSTED, log, LineLogs::COUNT);
        let slot = self.code.ins().band_imm_s(count, LineLogs::CAPACITY - 1);
        let entry = self.log_entry(log, slot);
        self.code.ins().istore32(TRUSTED, index, entry, LineLogs::INDICES);
        let count = self.code.ins().iadd_imm_s(count, 1);
        self.code.ins().store(TRUSTED, count, log, LineLogs::COUNT);
    }

    /// Reads the row masks only where the log does not reach back far enough.
    pub(super) fn has_logged_run(&mut self, length: u32, board: Value, number: Value) -> Value {
        let wanted = self.word(length.into());
        let search = self.search(board, number, wanted);
        let [logged, masked, absent] = [(); 3].map(|()| self.new_block(&[]));
        let done = self.new_block(&[I8]);
        let is_enough = self.is_log_enough(search);
        self.branch(is_enough, (logged, &[]), (masked, &[]));
        self.enter(logged);
        let found = self.call(Routine::HasLine, &[board, number, wanted]);
        self.jump(done, &found);
        self.enter(masked);
        let found = self.has_run(Lines::All, length, board, number);
        self.branch(found, (done, &[found]), (absent, &[]));
        self.enter(absent);
        let longest = self.word(i64::from(length) - 1);
        self.restart_log(search.log, longest);
        self.jump(done, &[found]);
        self.enter(done)[0]
    }

    /// The body of [`Routine::HasLine`].
    pub(super) fn has_line(&mut self) {
        let start = self.new_block(&[I64; 3]);
        let [board, number, length] = self.enter(start)[..] else { unreachable!() };
        let search = self.search(board, number, length);
        let (logged, whole) = (self.new_block(&[]), self.new_block(&[]));
        let is_enough = self.is_log_enough(search);
        self.branch(is_enough, (logged, &[]), (whole, &[]));

        self.enter(logged);
        self.look_around_each(search, search.count, search.longest, |this, slot| {
            let entry = this.log_entry(search.log, slot);
            this.code.ins().uload32(TRUSTED, entry, LineLogs::INDICES)
        });

        self.enter(whole);
        let interface = &self.game.module.interface;
        let cells = self.word((interface.board_width * interface.board_height).into());
        let none = self.word(0);
        self.look_around_each(search, cells, none, |_, index| index);
    }

    fn search(&mut self, board: Value, number: Value, length: Value) -> Search {
        let log = self.log_of(board, number);
        let [count, longest] = [LineLogs::COUNT, LineLogs::LONGEST]
            .map(|word| self.code.ins().load(I64, TRUSTED, log, word));
        Search { board, number, length, log, count, longest }
    }

    fn log_of(&mut self, board: Value, number: Value) -> Value {
        let logs = self.game.symbols.block.line_logs.expect("only blocks with logs use them");
        let number = self.widen_to_word(number);
        let within = self.multiply(number, LineLogs::BYTES.into());
        let first = self.code.ins().iadd_imm_s(board, i64::from(logs.offset));
        self.code.ins().iadd(first, within)
    }

    fn log_entry(&mut self, log: Value, slot: Value) -> Value {
        let offset = self.multiply(slot, LineLogs::INDEX_BYTES.into());
        self.code.ins().iadd(log, offset)
    }

    /// Whether a line that long must pass through a cell that the log still has.
    fn is_log_enough(&mut self, Search { number, length, count, longest, .. }: Search) -> Value {
        let has_all =
            self.code.ins().icmp_imm_s(IntCC::SignedLessThanOrEqual, count, LineLogs::CAPACITY);
        let had_none = self.code.ins().icmp(IntCC::SignedLessThan, longest, length);
        let is_kept = self.code.ins().icmp_imm_s(IntCC::NotEqual, number, 0);
        let is_enough = self.code.ins().band(has_all, had_none);
        self.code.ins().band(is_enough, is_kept)
    }

    fn restart_log(&mut self, log: Value, longest: Value) {
        let none = self.word(0);
        self.code.ins().store(TRUSTED, none, log, LineLogs::COUNT);
        self.code.ins().store(TRUSTED, longest, log, LineLogs::LONGEST);
    }

    /// Returns from the routine, with whether the line passes through one of `count` cells.
    fn look_around_each(
        &mut self,
        search: Search,
        count: Value,
        longest: Value,
        index_of: impl FnOnce(&mut Self, Value) -> Value,
    ) {
        let trip = self.new_block(&[I64; 2]);
        let [look, measure, found, absent] = [(); 4].map(|()| self.new_block(&[]));
        let first = self.word(0);
        self.jump(trip, &[first, longest]);
        let [at, longest] = self.enter(trip)[..] else { unreachable!() };
        let is_done = self.code.ins().icmp(IntCC::Equal, at, count);
        self.branch(is_done, (absent, &[]), (look, &[]));

        self.enter(look);
        let (index, next) = (index_of(self, at), self.code.ins().iadd_imm_s(at, 1));
        let cell = self.code.ins().iadd(search.board, index);
        let differs = self.differs(cell, search.number);
        self.branch(differs, (trip, &[next, longest]), (measure, &[]));

        self.enter(measure);
        let longer = self.longest_through(search.number, (cell, index), longest);
        let is_short = self.code.ins().icmp(IntCC::SignedLessThan, longer, search.length);
        self.branch(is_short, (trip, &[next, longer]), (found, &[]));

        self.enter(found);
        self.return_truth(true);
        self.enter(absent);
        self.restart_log(search.log, longest);
        self.return_truth(false);
    }

    /// The greater of `longest` and the longest line through a cell that holds the number.
    fn longest_through(
        &mut self,
        number: Value,
        (cell, index): (Value, Value),
        mut longest: Value,
    ) -> Value {
        let interface = &self.game.module.interface;
        let [width, height] = [interface.board_width, interface.board_height].map(i64::from);
        let (above, left) = self.row_and_column(index, width);
        let [right, below] = [(width, left), (height, above)].map(|(size, before)| {
            let last = self.word(size - 1);
            self.code.ins().isub(last, before)
        });
        for &(dx, dy) in Lines::All.directions() {
            let mut length = self.word(1);
            for (dx, dy) in [(dx, dy), (-dx, -dy)] {
                let toward =
                    |step: i64, back, on| (step != 0).then_some(if step < 0 { back } else { on });
                let edges = toward(dx, left, right).into_iter().chain(toward(dy, above, below));
                let room = edges.reduce(|a, b| self.code.ins().smin(a, b));
                let room = room.expect("a direction leads somewhere");
                length = self.add_ray(number, (cell, dy * width + dx), room, length);
            }
            longest = self.code.ins().smax(longest, length);
        }
        longest
    }

    /// Adds to `length` the cells after `cell` that hold the number, and at most `room`.
    fn add_ray(
        &mut self,
        number: Value,
        (cell, step): (Value, i64),
        room: Value,
        length: Value,
    ) -> Value {
        let (trip, more, done) =
            (self.new_block(&[I64; 3]), self.new_block(&[]), self.new_block(&[I64]));
        self.branch(room, (trip, &[cell, room, length]), (done, &[length]));
        let [cell, room, length] = self.enter(trip)[..] else { unreachable!() };
        let cell = self.code.ins().iadd_imm_s(cell, step);
        let differs = self.differs(cell, number);
        self.branch(differs, (done, &[length]), (more, &[]));
        self.enter(more);
        let (room, length) =
            (self.code.ins().iadd_imm_s(room, -1), self.code.ins().iadd_imm_s(length, 1));
        self.branch(room, (trip, &[cell, room, length]), (done, &[length]));
        self.enter(done)[0]
    }

    /// `cell` is a block's address plus an index. Numbers that have logs take a byte.
    fn differs(&mut self, cell: Value, number: Value) -> Value {
        let held = self.code.ins().uload8(I64, TRUSTED, cell, HEADER_BYTES);
        self.code.ins().icmp(IntCC::NotEqual, held, number)
    }

    fn return_truth(&mut self, truth: bool) {
        let truth = self.value(ir::Value::bool(truth));
        self.code.ins().return_(&[truth]);
    }
}
