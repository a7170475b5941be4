//! Queries on boards that are blocks of memory. A query is the board, then a cell's scalars.

use super::Translator;
use crate::ir::builder::{Builder, Emit};
use crate::ir::{Binary, Comparison, Exit, Lines, Op, Value, Values};
use smallvec::smallvec;

/// A block up to this size is turned into bits to look for lines; a larger one is scanned.
const MOST_MATCHED_WORDS: usize = 16;

impl Translator<'_> {
    pub(super) fn cell_of_block(&mut self, board: Value, position: &[Value]) -> Values {
        let fields = self.layout.scalars(self.program.board.content).into_iter().zip(0..);
        let arguments = [board, self.grid().index(&mut self.code, position)];
        fields.map(|(ty, at)| self.code.instruction(Op::Cell(at), &arguments, &[ty])[0]).collect()
    }

    /// The plane of the cells that match.
    pub(super) fn matching_in_block(&mut self, query: &[Value]) -> Values {
        let cells = self.grid().width * self.grid().height;
        let firsts = (0..cells).step_by(64);
        firsts.map(|first| self.matches(query, Value::int(first), 64.min(cells - first))).collect()
    }

    pub(super) fn count_in_block(&mut self, query: &[Value]) -> Values {
        self.for_matching_words(query, &[Value::int(0)], |code, bits, total| {
            let count = code.emit(Op::CountOnes, &[bits]);
            smallvec![code.binary(Binary::Add, total[0], count)]
        })
    }

    /// Whether no cell matches. It stops at the first word of cells that has one.
    pub(super) fn lacks_in_block(&mut self, query: &[Value]) -> Values {
        self.for_matching_words(query, &[], |code, bits, _| {
            let has_match = code.is_nonzero(bits);
            let has_none = code.branch(has_match);
            code.exit(Exit::Return(smallvec![Value::FALSE]));
            code.enter(has_none)
        });
        smallvec![Value::TRUE]
    }

    /// Threads a state through the bits of the cells that match, a word at a time.
    fn for_matching_words(
        &mut self,
        query: &[Value],
        start: &[Value],
        body: impl Fn(&mut Builder, Value, &[Value]) -> Values,
    ) -> Values {
        let cells = self.grid().width * self.grid().height;
        let (whole_words, rest) = (cells / 64, cells % 64);
        let mut state = Values::from(start);
        if whole_words > 0 {
            let words = self.code.begin_count((0, whole_words - 1), &state);
            let first = self.code.with_int(Binary::Multiply, words.counter, 64);
            let bits = self.matches(query, first, 64);
            let next = body(&mut self.code, bits, &words.state);
            state = self.code.end_count(words, &next);
        }
        if rest > 0 {
            let bits = self.matches(query, Value::int(cells - rest), rest);
            state = body(&mut self.code, bits, &state);
        }
        state
    }

    fn matches(&mut self, query: &[Value], first: Value, cells: i64) -> Value {
        let cells = cells as u32;
        let of_field = |(&value, field): (&Value, u32)| {
            self.code.emit(Op::Matches { field, cells }, &[query[0], first, value])
        };
        let each: Values = query[1..].iter().zip(0..).map(of_field).collect();
        self.code.combine(Binary::And, &each, Value::int(-1))
    }

    pub(super) fn longest_run_in_block(&mut self, lines: Lines, query: &[Value]) -> Values {
        if self.grid().words() * (query.len() - 1) > MOST_MATCHED_WORDS {
            return self.scan_block(lines, query);
        }
        let words = self.matching_in_block(query);
        smallvec![self.code.emit(Op::LongestRun(lines), &words)]
    }

    /// The longest run, measured from each matching cell that starts one.
    fn scan_block(&mut self, lines: Lines, query: &[Value]) -> Values {
        let grid = self.grid();
        let rows = self.code.begin_count((1, grid.height), &[Value::int(0)]);
        let columns = self.code.begin_count((1, grid.width), &rows.state);
        let position = [columns.counter, rows.counter];
        let is_match = self.holds(query, position);
        let measured = self.code.when(is_match, &columns.state);
        let mut best = columns.state[0];
        for &(dx, dy) in lines.directions() {
            let before = self.step(position, (-dx, -dy));
            let continues = self.holds(query, before);
            let starts = self.code.not(continues);
            let join = self.code.when(starts, &[best]);
            let length = self.run_length(query, position, (dx, dy));
            let is_longer = self.code.compare(Comparison::Less, best, length);
            let longer = self.code.select(is_longer, length, best);
            best = self.code.join(join, &[longer])[0];
        }
        let best = self.code.join(measured, &[best]);
        let best = self.code.end_count(columns, &best);
        self.code.end_count(rows, &best)
    }

    /// From a cell that matches.
    fn run_length(&mut self, query: &[Value], [x, y]: [Value; 2], step: (i64, i64)) -> Value {
        let limit = self.grid().width.max(self.grid().height) as u64;
        let (header, state) = self.code.begin_loop(&[x, y, Value::int(1)], Some(limit));
        let [x, y] = self.step([state[0], state[1]], step);
        let goes_on = self.holds(query, [x, y]);
        let done = self.code.branch(goes_on);
        let longer = self.code.with_int(Binary::Add, state[2], 1);
        self.code.jump(header, &[x, y, longer]);
        self.code.enter(done);
        state[2]
    }

    fn step(&mut self, [x, y]: [Value; 2], (dx, dy): (i64, i64)) -> [Value; 2] {
        [self.code.with_int(Binary::Add, x, dx), self.code.with_int(Binary::Add, y, dy)]
    }

    /// False outside the board.
    fn holds(&mut self, query: &[Value], position: [Value; 2]) -> Value {
        let [in_width, in_height] = self.is_inside(&position);
        let inside = self.code.binary(Binary::And, in_width, in_height);
        let join = self.code.when(inside, &[Value::FALSE]);
        let cell = self.cell_of_block(query[0], &position);
        let is_same = self.equal(&cell, &query[1..], self.program.board.content);
        self.code.join(join, &[is_same])[0]
    }
}
