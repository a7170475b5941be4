//! Chooses the values that need no local, since they can be computed on the stack where they are used.
//!
//! A tree passes no instruction that stays in place. That keeps effects in order, and also the
//! optimiser's schedule, which browsers follow: a late tree would hold its operands in registers.

use super::flow::Flow;
use cranelift_codegen::ir::{Function, Inst, Opcode};
use cranelift_entity::SecondaryMap;

/// Trees are written by recursion.
const DEEPEST: u32 = 32;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Timing {
    /// Where it stands. Its results go to locals.
    #[default]
    InPlace,
    /// At each use: it has at most one, or is a constant.
    OnDemand,
}

/// Where an instruction is written: under one that stays in place.
#[derive(Clone, Copy, Default)]
struct Position {
    root: Option<Inst>,
    depth: u32,
}

pub fn timings(function: &Function, flow: &Flow) -> SecondaryMap<Inst, Timing> {
    let (dfg, layout) = (&function.dfg, &function.layout);
    let mut uses = SecondaryMap::<_, (u32, Option<Inst>)>::new();
    for user in flow.blocks().flat_map(|block| layout.block_insts(block)) {
        dfg.inst_values(user).for_each(|value| uses[value] = (uses[value].0 + 1, Some(user)));
    }

    let (mut timings, mut positions) = (SecondaryMap::new(), SecondaryMap::<Inst, Position>::new());
    for block in flow.blocks() {
        let mut root = None;
        for instruction in layout.block_insts(block).rev() {
            let opcode = dfg.insts[instruction].opcode();
            let here = Position { root, depth: 0 };
            let later = match dfg.inst_results(instruction) {
                _ if matches!(opcode, Opcode::Iconst | Opcode::SymbolValue) => Some(here),
                &[result] if !opcode.is_call() => match uses[result] {
                    (0, _) => Some(here),
                    (1, Some(user)) if positions[user].root == root => {
                        let depth = positions[user].depth + 1;
                        (depth < DEEPEST).then_some(Position { root, depth })
                    }
                    _ => None,
                },
                _ => None,
            };
            root = if later.is_some() { root } else { Some(instruction) };
            positions[instruction] = later.unwrap_or(Position { root, depth: 0 });
            timings[instruction] = later.map_or(Timing::InPlace, |_| Timing::OnDemand);
        }
    }
    timings
}
