//! Where each trip of a loop reads the cell that the trip before it set, keeps that cell in a
//! variable. A table filled from its own neighbours then never waits for a store.

use crate::analysis::cfg::Cfg;
use crate::analysis::definitions::Definitions;
use crate::analysis::effects::{Effect, Effects};
use crate::analysis::loops::{Loop, loops};
use crate::ir::builder::{Appender, Emit};
use crate::ir::{Binary, Function, Instruction, Op, Value};
use crate::passes::duplicate::preheader;

/// A read in the header of `board[invariant + counter + offset]`.
struct Carried {
    read: usize,
    /// Indices of the header's parameters.
    board: usize,
    counter: usize,
    invariant: Value,
    offset: i64,
    stored: Value,
}

pub fn run(function: &mut Function, effects: &Effects) -> bool {
    let definitions = Definitions::new(function);
    let with_cell = |found: Loop| Some((find(function, &definitions, &found, effects)?, found));
    let chosen: Vec<(Carried, Loop)> =
        loops(&Cfg::new(function)).into_iter().filter_map(with_cell).collect();
    chosen.iter().for_each(|(carried, found)| carry(function, found, carried));
    !chosen.is_empty()
}

fn find(
    function: &Function,
    definitions: &Definitions,
    found: &Loop,
    effects: &Effects,
) -> Option<Carried> {
    let ([back_edge], [_]) = (&found.back_edges[..], &found.entries[..]) else { return None };
    let (state, next) =
        (function.parameter_values(found.header), &back_edge.get(function).arguments);
    let index_of = |value: Value| state.iter().position(|&parameter| parameter == value);
    let varying = found.definitions(function);
    let carried = |(read, instruction): (usize, &Instruction)| {
        let Op::Cell(field) = instruction.op else { return None };
        let board = index_of(instruction.arguments[0])?;
        let (Op::SetCell(_), set) = definitions.of(next[board])? else { return None };
        let (root, offset) = definitions.split_offset(instruction.arguments[1]);
        let (counter, invariant) = match definitions.of(root) {
            Some((Op::Binary(Binary::Add), &[a, b])) if varying.contains(&a) => (a, b),
            Some((Op::Binary(Binary::Add), &[a, b])) => (b, a),
            _ => (root, Value::int(0)),
        };
        let counter = index_of(counter).filter(|_| !varying.contains(&invariant))?;
        let (stepped, step) = definitions.split_offset(next[counter]);
        let reads_what_was_set = stepped == state[counter]
            && definitions.split_offset(set[1]) == (root, offset.wrapping_add(step));
        let stored = set[2 + field as usize];
        reads_what_was_set.then_some(Carried { read, board, counter, invariant, offset, stored })
    };
    // A read after a check may be safe only because of it.
    let instructions = function.blocks[found.header].instructions.iter();
    instructions.take_while(|i| effects.of(i.op) == Effect::NONE).enumerate().find_map(carried)
}

fn carry(function: &mut Function, found: &Loop, carried: &Carried) {
    let Some(block) = preheader(function, found) else { return };
    let read = function.blocks[found.header].instructions.remove(carried.read);
    let start = function.blocks[block].exit.edges()[0].arguments.clone();
    let mut code = Appender { function, block, site: read.site };
    let root = code.binary(Binary::Add, carried.invariant, start[carried.counter]);
    let index = code.with_int(Binary::Add, root, carried.offset);
    let ty = function.variables[read.results[0]];
    let first_read = function.define(read.op, &[start[carried.board], index], ty, read.site);
    function.blocks[block].exit.edges_mut()[0].arguments.push(first_read.results[0].into());
    function.blocks[block].instructions.push(first_read);
    found.back_edges[0].get_mut(function).arguments.push(carried.stored);
    function.blocks[found.header].parameters.push(read.results[0]);
}
