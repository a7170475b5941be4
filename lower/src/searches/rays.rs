//! Lines in a block, measured cell by cell. A query is the board, then a number for each field.

use crate::ir::builder::{Builder, Emit};
use crate::ir::{Binary, Comparison, Lines, Module, Op, Operands, Value, Values};

/// A cell from which rays go out.
pub struct Origin<'a> {
    module: &'a Module,
    query: &'a [Value],
    index: Value,
    /// How many cells lie to its left, and above it.
    before: [Value; 2],
}

/// Measures each run once, from the cell that starts it. It stops at one that is long `enough`.
pub fn longest_run(
    code: &mut Builder,
    module: &Module,
    query: &[Value],
    lines: Lines,
    enough: Value,
) -> Value {
    let grid = module.grid;
    let rows = code.begin_count((0, grid.height - 1), &[Value::int(0)]);
    let columns = code.begin_count((0, grid.width - 1), &rows.state);
    let row_start = code.with_int(Binary::Multiply, rows.counter, grid.width);
    let index = code.binary(Binary::Add, row_start, columns.counter);
    let origin = Origin { module, query, index, before: [columns.counter, rows.counter] };
    let is_match = holds(code, module, query, index);
    let measured = code.when(is_match, &columns.state);
    let mut best = columns.state[0];
    for &(dx, dy) in lines.directions() {
        let starts = origin.starts_run(code, (dx, dy));
        let join = code.when(starts, &[best]);
        let length = origin.add_ray(code, (dx, dy), Value::int(1));
        let longer = code.greater(best, length);
        best = code.join(join, &[longer])[0];
    }
    let is_enough = code.compare(Comparison::NotLess, best, enough);
    code.return_if(is_enough, best);
    let best = code.join(measured, &[best]);
    let best = code.end_count(columns, &best);
    code.end_count(rows, &best)[0]
}

pub fn holds(code: &mut Builder, module: &Module, query: &[Value], index: Value) -> Value {
    let fields = module.fields.iter().zip(0..).zip(&query[1..]);
    let each: Values = fields
        .map(|((field, at), &wanted)| {
            let held = code.typed(Op::Cell(at), &[query[0], index], field.ty);
            let held = code.number(held);
            code.equal(held, wanted)
        })
        .collect();
    code.combine(Binary::And, &each, Value::TRUE)
}

impl<'a> Origin<'a> {
    pub fn at(code: &mut Builder, module: &'a Module, query: &'a [Value], index: Value) -> Self {
        let operands = [index, Value::int(module.grid.width)];
        let before = [Op::Remainder(Operands::Small), Op::Quotient(Operands::Small)];
        Self { module, query, index, before: before.map(|op| code.emit(op, &operands)) }
    }

    /// Adds to `length` the cells that match, from the next one in that direction on.
    pub fn add_ray(&self, code: &mut Builder, step: (i64, i64), length: Value) -> Value {
        let grid = self.module.grid;
        let room = self.room(code, step);
        let limit = grid.width.max(grid.height) as u64;
        let (header, state) = code.begin_loop(&[self.index, room, length], Some(limit));
        let has_room = code.is_nonzero(state[1]);
        let done = code.when(has_room, &[]);
        let next = code.with_int(Binary::Add, state[0], self.distance(step));
        let goes_on = holds(code, self.module, self.query, next);
        let differs = code.branch(goes_on);
        let [room, longer] =
            [(state[1], -1), (state[2], 1)].map(|(n, by)| code.with_int(Binary::Add, n, by));
        code.jump(header, &[next, room, longer]);
        code.enter(differs);
        code.join(done, &[]);
        state[2]
    }

    fn starts_run(&self, code: &mut Builder, (dx, dy): (i64, i64)) -> Value {
        let room = self.room(code, (-dx, -dy));
        let has_room = code.is_nonzero(room);
        let join = code.when(has_room, &[Value::TRUE]);
        let previous = code.with_int(Binary::Add, self.index, -self.distance((dx, dy)));
        let continues = holds(code, self.module, self.query, previous);
        let starts = code.not(continues);
        code.join(join, &[starts])[0]
    }

    fn distance(&self, (dx, dy): (i64, i64)) -> i64 {
        dy * self.module.grid.width + dx
    }

    /// How many steps there are to the edge.
    fn room(&self, code: &mut Builder, (dx, dy): (i64, i64)) -> Value {
        let grid = self.module.grid;
        let axes = [(dx, self.before[0], grid.width), (dy, self.before[1], grid.height)];
        let moving = axes.into_iter().filter(|&(step, ..)| step != 0);
        let rooms: Values = moving
            .map(|(step, before, size)| match step {
                ..0 => before,
                _ => code.binary(Binary::Subtract, Value::int(size - 1), before),
            })
            .collect();
        code.combine(Binary::LeastUnsigned, &rooms, Value::int(0))
    }
}
