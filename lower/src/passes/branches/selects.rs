//! Replaces a branch between two cheap pieces of arithmetic with selects, which cannot be
//! guessed wrong.

use crate::analysis::cfg::Cfg;
use crate::analysis::definitions::{Definitions, homes};
use crate::analysis::effects::Effects;
use crate::ir::builder::{Appender, Emit};
use crate::ir::{Block, Edge, Exit, Function, Ty, Value};
use crate::passes::tidy::clean;
use rustc_hash::FxHashSet;

/// The instructions of both arms, and the selects.
const MOST_WORK: usize = 8;

pub fn run(function: &mut Function, effects: &Effects) -> bool {
    convert_all(function, effects, MOST_WORK)
}

/// Only choices between constants, which hides nothing from range analysis.
pub fn between_constants(function: &mut Function, effects: &Effects) -> bool {
    convert_all(function, effects, 0)
}

fn convert_all(function: &mut Function, effects: &Effects, most_work: usize) -> bool {
    let mut rounds = 0;
    while rounds < 4 && round(function, most_work) {
        clean::run(function, effects);
        rounds += 1;
    }
    rounds > 0
}

fn round(function: &mut Function, most_work: usize) -> bool {
    let cfg = Cfg::new(function);
    let wrapping = wrapping_joins(function, &cfg);
    cfg.order
        .iter()
        .rev()
        .filter(|&&block| convert(function, &cfg, block, most_work, &wrapping))
        .count()
        > 0
}

/// Where a loop's counter either steps or starts again. That branch is easily guessed, and a select
/// would make each trip wait for the one before.
fn wrapping_joins(function: &Function, cfg: &Cfg) -> FxHashSet<Block> {
    let (definitions, homes) = (Definitions::new(function), homes(function));
    let mut joins = FxHashSet::default();
    for &header in &cfg.order {
        let state = function.parameter_values(header);
        for (&counter, sent) in
            cfg.back_edges(header).flat_map(|edge| state.iter().zip(&edge.get(function).arguments))
        {
            let Some(join) = sent.variable().map(|sent| homes[sent]) else { continue };
            let Some(index) = function.parameter_values(join).iter().position(|own| own == sent)
            else {
                continue;
            };
            let given =
                || cfg.predecessors[join].iter().map(|edge| edge.get(function).arguments[index]);
            let steps =
                |value: Value| value != counter && definitions.split_offset(value).0 == counter;
            if given().any(steps) && given().any(|value| value.constant().is_some()) {
                joins.insert(join);
            }
        }
    }
    joins
}

fn convert(
    function: &mut Function,
    cfg: &Cfg,
    block: Block,
    most_work: usize,
    wrapping: &FxHashSet<Block>,
) -> bool {
    let Exit::Branch(condition, edges) = &function.blocks[block].exit else { return false };
    let (condition, [(then_arm, then), (other_arm, otherwise)]) =
        (*condition, edges.each_ref().map(|edge| arm(function, cfg, edge)));
    let arms = then_arm.into_iter().chain(other_arm);
    let pairs = || then.arguments.iter().copied().zip(otherwise.arguments.iter().copied());
    let differing = || pairs().filter(|(a, b)| a != b);
    let work = arms.clone().map(|arm| function.blocks[arm].instructions.len()).sum::<usize>();
    let selects = differing().filter(|(a, b)| a.constant().is_none() || b.constant().is_none());
    if then.target != otherwise.target
        || wrapping.contains(&then.target)
        || work + selects.count() > most_work
        || differing().count() > MOST_WORK
        || differing().any(|(value, _)| function.type_of(value) == Ty::Board)
    {
        return false;
    }
    for arm in arms {
        let instructions = std::mem::take(&mut function.blocks[arm].instructions);
        function.blocks[block].instructions.extend(instructions);
    }
    let mut code = Appender { site: function.blocks[block].exit_site, function, block };
    let arguments =
        pairs().map(|(a, b)| if a == b { a } else { code.select(condition, a, b) }).collect();
    function.blocks[block].exit = Exit::Jump(Edge { target: then.target, arguments });
    true
}

/// The block of arithmetic that only this edge leads to, if there is one, and the edge onward.
fn arm(function: &Function, cfg: &Cfg, edge: &Edge) -> (Option<Block>, Edge) {
    let data = &function.blocks[edge.target];
    match &data.exit {
        Exit::Jump(onward)
            if cfg.only_predecessor(edge.target).is_some()
                && data.parameters.is_empty()
                && data.instructions.iter().all(|instruction| instruction.op.is_arithmetic()) =>
        {
            (Some(edge.target), onward.clone())
        }
        _ => (None, edge.clone()),
    }
}
