//! Block order, predecessors and dominators.

use crate::ir::{Block, Edge, Function};
use cranelift_entity::SecondaryMap;
use smallvec::SmallVec;

/// Unreachable blocks appear nowhere in it.
pub struct Cfg {
    /// Reverse postorder.
    pub order: Vec<Block>,
    pub predecessors: SecondaryMap<Block, SmallVec<[EdgeId; 2]>>,
    /// Preorder of the dominator tree, with each block's depth. Siblings are in reverse
    /// postorder, so only a back edge leads to an earlier block.
    pub tree_order: Vec<(Block, usize)>,
    /// The part of `tree_order` that each block dominates.
    subtree: SecondaryMap<Block, (u32, u32)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct EdgeId {
    pub from: Block,
    pub index: usize,
}

impl EdgeId {
    pub fn get(self, function: &Function) -> &Edge {
        &function.blocks[self.from].exit.edges()[self.index]
    }

    pub fn get_mut(self, function: &mut Function) -> &mut Edge {
        &mut function.blocks[self.from].exit.edges_mut()[self.index]
    }
}

pub fn predecessors(
    function: &Function,
    blocks: &[Block],
) -> SecondaryMap<Block, SmallVec<[EdgeId; 2]>> {
    let mut predecessors: SecondaryMap<Block, SmallVec<_>> = SecondaryMap::new();
    predecessors.resize(function.blocks.len());
    for &from in blocks {
        for (index, edge) in function.blocks[from].exit.edges().iter().enumerate() {
            predecessors[edge.target].push(EdgeId { from, index });
        }
    }
    predecessors
}

impl Cfg {
    pub fn new(function: &Function) -> Self {
        let order = function.reverse_postorder();
        let predecessors = predecessors(function, &order);
        let mut cfg = Self { order, predecessors, tree_order: vec![], subtree: Default::default() };
        cfg.number_tree(&cfg.immediate_dominators());
        cfg
    }

    pub fn dominates(&self, above: Block, below: Block) -> bool {
        let (start, end) = self.subtree[above];
        (start..end).contains(&self.subtree[below].0)
    }

    pub fn back_edges(&self, header: Block) -> impl Iterator<Item = EdgeId> {
        let edges = self.predecessors[header].iter().copied();
        edges.filter(move |edge| self.dominates(header, edge.from))
    }

    /// For each block that may run again: the last header, in `order`, of a loop that may hold it.
    /// It takes a loop to hold every block from its header to a back edge, which costs one walk.
    pub fn nearest_headers(&self) -> SecondaryMap<Block, Option<Block>> {
        let mut nearest = SecondaryMap::new();
        let mut unseen_edges: SecondaryMap<Block, usize> = SecondaryMap::new();
        let mut closing: SecondaryMap<Block, SmallVec<[Block; 2]>> = SecondaryMap::new();
        let mut open: Vec<Block> = Vec::new();
        for &block in &self.order {
            for edge in self.back_edges(block) {
                unseen_edges[block] += 1;
                closing[edge.from].push(block);
            }
            open.push(block);
            while open.pop_if(|header| unseen_edges[*header] == 0).is_some() {}
            nearest[block] = open.last().copied();
            closing[block].iter().for_each(|&header| unseen_edges[header] -= 1);
        }
        nearest
    }

    pub fn has_loop(&self) -> bool {
        self.order.iter().any(|&block| self.is_loop_header(block))
    }

    pub fn is_loop_header(&self, block: Block) -> bool {
        self.back_edges(block).next().is_some()
    }

    /// What this edge knows holds all through the block, even if the block heads a loop.
    pub fn only_entry(&self, block: Block) -> Option<EdgeId> {
        let mut entries =
            self.predecessors[block].iter().filter(|e| !self.dominates(block, e.from));
        entries.next().copied().filter(|_| entries.next().is_none())
    }

    pub fn only_predecessor(&self, block: Block) -> Option<EdgeId> {
        match self.predecessors[block][..] {
            [only] => Some(only),
            _ => None,
        }
    }

    /// By position in `order`. One pass is enough, since every loop has a single entry.
    fn immediate_dominators(&self) -> Vec<usize> {
        let mut position: SecondaryMap<Block, usize> = SecondaryMap::new();
        self.order.iter().enumerate().for_each(|(at, &block)| position[block] = at);
        let mut parents = vec![0; self.order.len()];
        for (at, &block) in self.order.iter().enumerate().skip(1) {
            let sources = self.predecessors[block].iter().rev().map(|edge| position[edge.from]);
            let common = sources.filter(|&source| source < at).reduce(|mut a, mut b| {
                while a != b {
                    if a > b { a = parents[a] } else { b = parents[b] }
                }
                a
            });
            parents[at] = common.expect("a reachable block has an earlier predecessor");
        }
        parents
    }

    fn number_tree(&mut self, parents: &[usize]) {
        let mut sizes = vec![1u32; parents.len()];
        (1..parents.len()).rev().for_each(|at| sizes[parents[at]] += sizes[at]);
        let mut next_free = vec![1u32; parents.len()];
        let mut depths = vec![0; parents.len()];
        self.tree_order = vec![(Function::ENTRY, 0); parents.len()];
        self.subtree[Function::ENTRY] = (0, sizes[0]);
        for (at, &parent) in parents.iter().enumerate().skip(1) {
            let start = next_free[parent];
            next_free[parent] += sizes[at];
            (next_free[at], depths[at]) = (start + 1, depths[parent] + 1);
            self.tree_order[start as usize] = (self.order[at], depths[at]);
            self.subtree[self.order[at]] = (start, start + sizes[at]);
        }
    }
}
