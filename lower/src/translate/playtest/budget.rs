//! Makes each repetition advance the clock. It waits until the optimiser has finished, which so
//! sees one store in its place, and inlines and unrolls much as it does for the real game.

use super::{Note, Plan};
use crate::ir::builder::{Appender, Emit};
use crate::ir::{Binary, Comparison, Fault, Function, Instruction, Op, Value};

pub(super) fn enforce(function: &mut Function, plan: &Plan) {
    let notes = plan.repetition_notes();
    for block in function.blocks.keys() {
        for instruction in std::mem::take(&mut function.blocks[block].instructions) {
            match instruction.op {
                Op::StoreNote(note) if notes.contains(&note) => {
                    let steps = plan.repetitions[(note - notes.start) as usize].steps;
                    tick(Appender { function, block, site: instruction.site }, note, steps);
                }
                _ => function.blocks[block].instructions.push(instruction),
            }
        }
    }
}

fn tick(mut code: Appender, note: u32, steps: u32) {
    let before = code.emit(Op::LoadNote(Note::Clock as u32), &[]);
    let clock = code.with_int(Binary::Add, before, steps.into());
    let deadline = code.emit(Op::LoadNote(Note::Deadline as u32), &[]);
    let is_in_time = code.compare(Comparison::Less, clock, deadline);
    let effect = |op, arguments: &[Value]| Instruction::without_result(op, arguments, code.site);
    code.function.blocks[code.block].instructions.extend([
        effect(Op::StoreNote(Note::Clock as u32), &[clock]),
        effect(Op::StoreNote(note), &[clock]),
        effect(Op::Check(Fault::Hole), &[is_in_time, Value::int(0), Value::int(0)]),
    ]);
}
