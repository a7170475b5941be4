//! Chooses the values that need no local, since they can be computed on the stack where they are used.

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

/// Where an instruction's tree is written.
#[derive(Clone, Copy, Default)]
struct Root {
    effects_from_there: u32,
    depth: u32,
}

pub fn timings(function: &Function, flow: &Flow) -> SecondaryMap<Inst, Timing> {
    let (dfg, layout) = (&function.dfg, &function.layout);
    let mut uses = SecondaryMap::<_, (u32, Option<Inst>)>::new();
    for user in flow.blocks().flat_map(|block| layout.block_insts(block)) {
        dfg.inst_values(user).for_each(|value| uses[value] = (uses[value].0 + 1, Some(user)));
    }

    let (mut timings, mut roots) = (SecondaryMap::new(), SecondaryMap::<Inst, Root>::new());
    for block in flow.blocks() {
        let mut effects = 0;
        for instruction in layout.block_insts(block).rev() {
            let opcode = dfg.insts[instruction].opcode();
            let has_effect = opcode.is_call() || opcode.can_store() || opcode.is_terminator();
            effects += u32::from(has_effect);
            let here = Root { effects_from_there: effects, depth: 0 };
            let later = match dfg.inst_results(instruction) {
                _ if matches!(opcode, Opcode::Iconst | Opcode::SymbolValue) => Some(here),
                &[result] if !has_effect => match uses[result] {
                    (0, _) => Some(here),
                    (1, Some(user)) if layout.inst_block(user) == Some(block) => {
                        let root = Root { depth: roots[user].depth + 1, ..roots[user] };
                        let may_move = !opcode.can_load() || root.effects_from_there == effects;
                        Some(root).filter(|_| may_move && root.depth < DEEPEST)
                    }
                    _ => None,
                },
                _ => None,
            };
            roots[instruction] = later.unwrap_or(here);
            timings[instruction] = later.map_or(Timing::InPlace, |_| Timing::OnDemand);
        }
    }
    timings
}
