//! A search asks, for move after move on one bit plane, whether it makes a line. This finds once the
//! cells that would, so that each move tests one bit.

use crate::analysis::cfg::Cfg;
use crate::analysis::definitions::{Definitions, homes};
use crate::ir::builder::Appender;
use crate::ir::*;
use crate::searches::bits;
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;

/// Finding the cells costs about as much as asking three times.
const LEAST_MOVES: usize = 4;
const LONGEST_LINE: i64 = 5;
const MOST_CHOICES: u32 = 64;

/// A comparison of the longest line in `plane | bit` with a length.
struct Move {
    block: Block,
    index: usize,
    bit: Value,
}

pub fn run(function: &mut Function, grid: Grid) -> bool {
    // Without a padding column, a line could wrap round the edge.
    if grid.stride == grid.width
        || !function.instructions().any(|i| i.op == Op::LongestRun(Lines::All))
    {
        return false;
    }
    let (cfg, definitions, homes) =
        (Cfg::new(function), Definitions::new(function), homes(function));
    let headers = cfg.nearest_headers();
    let mut sent: FxHashMap<Value, Values> = FxHashMap::default();
    for edge in function.blocks.values().flat_map(|block| block.exit.edges()) {
        for (parameter, &argument) in
            function.parameter_values(edge.target).into_iter().zip(&edge.arguments)
        {
            sent.entry(parameter).or_default().push(argument);
        }
    }
    let as_move = |instruction: &Instruction| {
        let (
            Op::Compare(Comparison::Less | Comparison::NotLess),
            &[run, Value::Constant(_, length @ 2..=LONGEST_LINE)],
        ) = (instruction.op, &instruction.arguments[..])
        else {
            return None;
        };
        let (Op::LongestRun(Lines::All), &[word]) = definitions.of(run)? else { return None };
        let (Op::Binary(Binary::Or), &[a, b]) = definitions.of(word)? else { return None };
        let (plane, bit) = [(a, b), (b, a)]
            .into_iter()
            .find(|&(_, bit)| is_one_bit(&definitions, &sent, bit, &mut { MOST_CHOICES }))?;
        Some((plane.variable()?, length, bit))
    };
    let mut searches: BTreeMap<(Variable, i64), Vec<Move>> = BTreeMap::new();
    for (block, data) in &function.blocks {
        for (index, (plane, length, bit)) in
            (0..).zip(&data.instructions).filter_map(|(index, i)| Some((index, as_move(i)?)))
        {
            searches.entry((plane, length)).or_default().push(Move { block, index, bit });
        }
    }
    searches.retain(|&(plane, _), moves| {
        let repeats = |each: &Move| headers[each.block].is_some_and(|header| header > homes[plane]);
        moves.iter().all(|each| each.block != homes[plane])
            && (moves.len() >= LEAST_MOVES || moves.iter().any(repeats))
    });

    let mut tests: BTreeMap<(Block, usize), [Value; 2]> = BTreeMap::new();
    for (&(plane, length), moves) in &searches {
        let code = &mut Appender { site: function.site, function, block: homes[plane] };
        let winning = bits::winning_cells(code, grid, plane.into(), length);
        tests.extend(moves.iter().map(|each| ((each.block, each.index), [winning, each.bit])));
    }
    for (&(block, index), operands) in tests.iter().rev() {
        let site = function.blocks[block].instructions[index].site;
        let masked = function.define(Op::Binary(Binary::And), operands, Ty::Int, site);
        let test = &mut function.blocks[block].instructions[index];
        let is_shorter = test.op == Op::Compare(Comparison::Less);
        test.op = Op::Compare(if is_shorter { Comparison::Equal } else { Comparison::NotEqual });
        test.arguments = [masked.results[0].into(), Value::int(0)][..].into();
        function.blocks[block].instructions.insert(index, masked);
    }
    !tests.is_empty()
}

fn is_one_bit(
    definitions: &Definitions,
    sent: &FxHashMap<Value, Values>,
    value: Value,
    room: &mut u32,
) -> bool {
    let Some(left) = room.checked_sub(1) else { return false };
    *room = left;
    let mut all =
        |values: &[Value]| values.iter().all(|&each| is_one_bit(definitions, sent, each, room));
    match (value.constant(), definitions.of(value)) {
        (Some(bits), _) => bits.count_ones() == 1,
        (_, Some((Op::Binary(Binary::ShiftLeft), &[one, _]))) => one == Value::int(1),
        (_, Some((Op::Select, [_, choices @ ..]))) => all(choices),
        _ => sent.get(&value).is_some_and(|choices| all(choices)),
    }
}
