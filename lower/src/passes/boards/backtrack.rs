//! Lets a search write into a large board that it still needs, and undo the write afterwards, as
//! a C programmer would. That is safe where nothing else that could be the same block is looked
//! at while the new board lives.

use super::borrowing::{CHEAP_COPY_BYTES, LiveBoards, boards};
use crate::analysis::call_graph::CallGraph;
use crate::analysis::cfg::EdgeId;
use crate::analysis::definitions::Definitions;
use crate::ir::*;
use crate::passes::duplicate::split_edge;
use rustc_hash::FxHashSet;

/// Each takes a walk over its function.
const MOST_PLACES: usize = 64;

/// A `SetCell` that could be undone.
struct Trial {
    old: Value,
    new: Variable,
    is_old_needed: bool,
}

pub fn run(module: &mut Module) {
    if module.cell_bytes() <= CHEAP_COPY_BYTES {
        return;
    }
    let graph = CallGraph::new(module);
    for group in &graph.groups {
        let trials: Vec<Vec<Trial>> =
            group.iter().map(|&id| trials(&module.functions[id])).collect();
        let writes: usize = group.iter().map(|&id| writes(&module.functions[id])).sum();
        // Then no function of the search needs to own its board, and none copies it.
        let only_tries = graph.is_recursive[group[0]] && trials.iter().flatten().count() == writes;
        for (&id, trials) in group.iter().zip(trials) {
            let function = &mut module.functions[id];
            let mut chosen: Vec<Variable> = Vec::new();
            for Trial { old, new, is_old_needed } in trials {
                let continues = |old: Variable| {
                    chosen.contains(&old) || only_tries && function.parameters().contains(&old)
                };
                if old.variable().is_some_and(|old| is_old_needed || continues(old)) {
                    chosen.push(new);
                }
            }
            // The later ones first, since undoing one keeps alive the board that it was tried on.
            chosen
                .iter()
                .rev()
                .for_each(|&new| make_temporary(function, new, &chosen, &module.fields));
        }
    }
}

fn writes(function: &Function) -> usize {
    function.instructions().filter(|i| matches!(i.op, Op::SetCell(_) | Op::Unshare)).count()
}

/// Earlier ones first.
fn trials(function: &Function) -> Vec<Trial> {
    if !(1..=MOST_PLACES).contains(&writes(function)) {
        return Vec::new();
    }
    let (live, definitions) = (LiveBoards::new(function), Definitions::new(function));
    let mut trials = Vec::new();
    for block in function.reverse_postorder() {
        let data = &function.blocks[block];
        for (index, set) in data
            .instructions
            .iter()
            .enumerate()
            .filter(|(_, i)| i.op == Op::SetCell(Reuse::IfUnique))
        {
            let (old, new) = (set.arguments[0], set.results[0]);
            let is_old_needed = old
                .variable()
                .is_some_and(|old| needed_until(function, &live, block, old) > index + 1);
            trials.extend(is_private(function, &live, &definitions, new).then_some(Trial {
                old,
                new,
                is_old_needed,
            }));
        }
    }
    trials
}

/// The number of the block's instructions up to the board's last use; one more if the exit or
/// a later block needs it.
fn needed_until(function: &Function, live: &LiveBoards, block: Block, board: Variable) -> usize {
    let data = &function.blocks[block];
    if live.before_exit(function, &data.exit).contains(&board) {
        return data.instructions.len() + 1;
    }
    let mentions =
        |i: &Instruction| i.arguments.contains(&board.into()) || i.results.contains(&board);
    data.instructions.iter().rposition(mentions).map_or(0, |last| last + 1)
}

/// Each block in which the board lives, with the indices at which it starts and stops being needed.
fn lifetime(function: &Function, live: &LiveBoards, board: Variable) -> Vec<(Block, usize, usize)> {
    let part = |(block, data): (Block, &BlockData)| {
        let defined =
            data.instructions.iter().position(|i| i.results.contains(&board)).map(|at| at + 1);
        let start = defined.or(live.at_start(block).contains(&board).then_some(0))?;
        Some((block, start, needed_until(function, live, block, board)))
    };
    function.blocks.iter().filter_map(part).collect()
}

/// Whether the board never leaves the function, and every other board that is used while it lives
/// is made in that time or is one that the game keeps for good. Those are never tried on.
fn is_private(
    function: &Function,
    live: &LiveBoards,
    definitions: &Definitions,
    board: Variable,
) -> bool {
    let parts = lifetime(function, live, board);
    let during = || {
        parts.iter().flat_map(|&(block, start, end)| {
            function.blocks[block].instructions.iter().take(end).skip(start)
        })
    };
    let younger: FxHashSet<Variable> =
        during().flat_map(|i| i.results.clone()).chain([board]).collect();
    let is_distinct = |other: Variable| {
        younger.contains(&other) || matches!(definitions.of(other.into()), Some((Op::Shared(_), _)))
    };
    let could_keep = |instruction: &Instruction| {
        !matches!(instruction.op, Op::SetCell(_))
            && instruction.arguments.contains(&board.into())
            && boards(function, instruction.result_values()).next().is_some()
    };
    parts
        .iter()
        .all(|&(block, ..)| function.blocks[block].exit.values().all(|value| value != board.into()))
        && during()
            .all(|i| !could_keep(i) && boards(function, i.arguments.clone()).all(is_distinct))
}

fn make_temporary(function: &mut Function, board: Variable, chosen: &[Variable], fields: &[Field]) {
    let live = LiveBoards::new(function);
    let parts = lifetime(function, &live, board);
    let &(home, start, _) = parts.iter().find(|&&(_, start, _)| start > 0).expect("it is defined");
    let set = &mut function.blocks[home].instructions[start - 1];
    set.op = Op::SetCell(Reuse::Temporarily);
    let (old, index, site) = (set.arguments[0], set.arguments[1], set.site);
    let read =
        |(field, at): (&Field, u32)| function.define(Op::Cell(at), &[old, index], field.ty, site);
    let reads: Vec<Instruction> = fields.iter().zip(0..).map(read).collect();

    let mut undo = Instruction::without_result(Op::Undo, &[board.into(), index], site);
    undo.arguments.extend(reads.iter().flat_map(Instruction::result_values));
    undo.arguments
        .extend(Some(old).filter(|old| chosen.iter().any(|&earlier| *old == earlier.into())));
    for (from, _, end) in parts {
        if end <= function.blocks[from].instructions.len() {
            function.blocks[from].instructions.insert(end, undo.clone());
            continue;
        }
        for edge in
            (0..function.blocks[from].exit.edges().len()).map(|index| EdgeId { from, index })
        {
            if !live.at_start(edge.get(function).target).contains(&board) {
                let block = split_edge(function, edge);
                function.blocks[block].instructions.push(undo.clone());
            }
        }
    }
    function.blocks[home].instructions.splice(start - 1..start - 1, reads);
}
