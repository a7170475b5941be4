//! Finds lines on a very large board by looking only around the cells set since the last search.
//!
//! A search writes to the [logs](Module::line_logs) of a block that others may share. Nobody can
//! tell, since the logs say only what is true of the cells.

use super::rays::{Origin, holds};
use crate::ir::builder::{Builder, Emit};
use crate::ir::{Binary, Comparison, Exit, Lines, Module, Op, Ty, Value};

/// Returns from the function, with whether there is a line of that length, if the log can tell.
/// The query is a board and a number.
pub fn answer_if_logged(code: &mut Builder, module: &Module, query: &[Value], length: Value) {
    let log = code.instruction(Op::Log, query, &[Ty::Int; 2]);
    let (count, longest) = (log[0], log[1]);
    let conditions = [
        code.compare(Comparison::Less, count, Value::int(Module::LOG_CAPACITY + 1)),
        code.compare(Comparison::Less, longest, length),
        code.is_nonzero(query[1]),
    ];
    let can_tell = code.combine(Binary::And, &conditions, Value::TRUE);
    let cannot_tell = code.branch(can_tell);

    let (header, state) = code.begin_loop(&[Value::int(0), longest], None);
    let (slot, longest) = (state[0], state[1]);
    let has_more = code.compare(Comparison::NotEqual, slot, count);
    let absent = code.branch(has_more);
    let index = code.emit(Op::LoggedCell, &[query[0], query[1], slot]);
    let is_still_there = holds(code, module, query, index);
    let looked = code.when(is_still_there, &[longest]);
    let origin = Origin::at(code, module, query, index);
    let longer = Lines::All.directions().iter().fold(longest, |longest, &(dx, dy)| {
        let half = origin.add_ray(code, (dx, dy), Value::int(1));
        let whole = origin.add_ray(code, (-dx, -dy), half);
        code.greater(longest, whole)
    });
    let is_found = code.compare(Comparison::NotLess, longer, length);
    code.return_if(is_found, Value::TRUE);
    let longer = code.join(looked, &[longer])[0];
    let next = code.with_int(Binary::Add, slot, 1);
    code.jump(header, &[next, longer]);

    code.enter(absent);
    code.effect(Op::RestartLog, &[query[0], query[1], longest]);
    code.exit(Exit::Return([Value::FALSE][..].into()));
    code.enter(cannot_tell);
}
