//! What running a piece of code can do, apart from giving its results.

use super::call_graph::CallGraph;
use super::cfg::Cfg;
use crate::ir::{Function, FunctionId, Module, Op};
use cranelift_entity::SecondaryMap;
use std::ops::BitOr;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Effect(u8);

impl Effect {
    pub const NONE: Self = Self(0);
    /// Reads input or shows something.
    pub const TALKS: Self = Self(1);
    /// Changes the board that is shown next.
    pub const PLACES: Self = Self(2);
    /// May fail or run for ever, or must stay for another reason.
    pub const MAY_STOP: Self = Self(4);
    /// Moves the generator of `random` on.
    pub const DRAWS: Self = Self(8);
    pub const ALL: Self = Self(15);

    pub fn has(self, any_of: Self) -> bool {
        self.0 & any_of.0 != 0
    }

    /// Whether nobody can tell if the code runs a second time with the same arguments.
    pub fn is_repeatable(self) -> bool {
        !self.varies() && !self.has(Self::PLACES)
    }

    /// Whether each run counts for itself, so that no earlier one can stand in for it.
    pub fn varies(self) -> bool {
        self.has(Self::TALKS | Self::DRAWS)
    }
}

impl BitOr for Effect {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

/// The effect of each function. It stays true as the optimiser changes them, since effects
/// only go away; a function added later counts as doing everything.
pub struct Effects(SecondaryMap<FunctionId, Effect>);

impl Effects {
    pub fn new(module: &Module, graph: &CallGraph) -> Self {
        let mut effects = Self(SecondaryMap::with_default(Effect::ALL));
        for group in &graph.groups {
            let start = if graph.is_recursive[group[0]] { Effect::MAY_STOP } else { Effect::NONE };
            group.iter().for_each(|&id| effects.0[id] = start);
            let bodies = group.iter().map(|&id| effects.of_body(&module.functions[id]));
            let together = bodies.fold(start, Effect::bitor);
            group.iter().for_each(|&id| effects.0[id] = together);
        }
        effects
    }

    pub fn of_function(&self, id: FunctionId) -> Effect {
        self.0[id]
    }

    pub fn inherit(&mut self, copy: FunctionId, original: FunctionId) {
        self.0[copy] = self.0[original];
    }

    pub fn of(&self, op: Op) -> Effect {
        match op {
            Op::Call(callee) | Op::Shared(callee) => self.0[callee],
            Op::Check(_) | Op::Retain | Op::Release | Op::Undo => Effect::MAY_STOP,
            Op::LoadNote(_) | Op::StoreNote(_) | Op::RestartLog => Effect::MAY_STOP,
            Op::Service(_) | Op::Recall => Effect::TALKS,
            Op::Remember => Effect::PLACES,
            Op::Draw => Effect::DRAWS,
            _ => Effect::NONE,
        }
    }

    fn of_body(&self, function: &Function) -> Effect {
        let cfg = Cfg::new(function);
        let mut effect = Effect::NONE;
        for &block in &cfg.order {
            let data = &function.blocks[block];
            let ops = data.instructions.iter().map(|instruction| instruction.op);
            let ops = ops.chain(data.exit.callee().map(Op::Call));
            effect = ops.fold(effect, |effect, op| effect | self.of(op));
            if data.trip_limit.is_none() && cfg.is_loop_header(block) {
                effect = effect | Effect::MAY_STOP;
            }
        }
        effect
    }
}
