//! Natural loops.

use super::cfg::{Cfg, EdgeId};
use super::definitions::Definitions;
use crate::ir::{Block, Function, Instruction, Op, Value};
use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashSet;

/// Larger loops gain little from reshaping, and searching nests of them would be quadratic.
const MOST_BLOCKS: usize = 400;

pub struct Loop {
    pub header: Block,
    /// In reverse postorder, so the header is first.
    pub blocks: Vec<Block>,
    pub entries: Vec<EdgeId>,
    pub back_edges: Vec<EdgeId>,
}

impl Loop {
    pub fn instructions<'a>(
        &self,
        function: &'a Function,
    ) -> impl Iterator<Item = &'a Instruction> {
        self.blocks.iter().flat_map(|&block| &function.blocks[block].instructions)
    }

    pub fn definitions(&self, function: &Function) -> FxHashSet<Value> {
        self.blocks
            .iter()
            .flat_map(|&block| function.blocks[block].definitions())
            .map(Value::from)
            .collect()
    }

    /// Whether it holds no other loop.
    pub fn is_leaf(&self, cfg: &Cfg) -> bool {
        !self.blocks[1..].iter().any(|&block| cfg.is_loop_header(block))
    }

    pub fn has_calls(&self, function: &Function) -> bool {
        self.instructions(function).any(|instruction| matches!(instruction.op, Op::Call(_)))
    }

    /// The index and the step of each parameter that every trip moves by the same constant.
    pub fn counters(
        &self,
        function: &Function,
        definitions: &Definitions,
    ) -> impl Iterator<Item = (usize, i64)> {
        function.parameter_values(self.header).into_iter().enumerate().filter_map(
            |(index, counter)| {
                let mut sent = self
                    .back_edges
                    .iter()
                    .map(|edge| definitions.split_offset(edge.get(function).arguments[index]));
                let (root, step) = sent.next()?;
                (root == counter && step != 0 && sent.all(|other| other == (root, step)))
                    .then_some((index, step))
            },
        )
    }

    pub fn size(&self, function: &Function) -> usize {
        self.blocks.iter().map(|&block| function.blocks[block].size()).sum()
    }
}

/// Inner loops come before the loops around them. The function must be clean.
pub fn loops(cfg: &Cfg) -> Vec<Loop> {
    let headers = cfg.order.iter().rev().filter(|&&block| cfg.is_loop_header(block));
    headers.filter_map(|&header| natural_loop(cfg, header)).collect()
}

pub fn leaves(cfg: &Cfg) -> Vec<Loop> {
    let mut loops = loops(cfg);
    loops.retain(|found| found.is_leaf(cfg));
    loops
}

pub fn innermost(loops: &[Loop]) -> SecondaryMap<Block, Option<&Loop>> {
    let mut innermost = SecondaryMap::new();
    for found in loops.iter().rev() {
        found.blocks.iter().for_each(|&block| innermost[block] = Some(found));
    }
    innermost
}

fn natural_loop(cfg: &Cfg, header: Block) -> Option<Loop> {
    let (back_edges, entries): (Vec<EdgeId>, Vec<EdgeId>) =
        cfg.predecessors[header].iter().partition(|edge| cfg.dominates(header, edge.from));
    let mut blocks = vec![header];
    let mut seen = FxHashSet::from_iter([header]);
    let mut pending = back_edges.clone();
    while let Some(EdgeId { from, .. }) = pending.pop() {
        if seen.insert(from) {
            blocks.push(from);
            pending.extend(&cfg.predecessors[from]);
        }
        if blocks.len() > MOST_BLOCKS {
            return None;
        }
    }
    blocks.sort_unstable();
    Some(Loop { header, blocks, entries, back_edges })
}
