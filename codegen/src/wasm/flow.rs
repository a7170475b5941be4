//! Orders a function's blocks for structured control flow: each loop is contiguous, and every edge
//! goes forward, or back to the first node of a loop around it.
//!
//! Loops are the strongly connected components, found again inside each once the edges into its
//! entries are cut. One with several entries gets a dispatcher, through which they are all reached.

use cranelift_codegen::ir::{Block, Function};
use cranelift_entity::SecondaryMap;
use std::ops::Range;

pub struct Flow {
    pub nodes: Vec<Node>,
    /// In the order of their starts.
    pub loops: Vec<Loop>,
    pub places: SecondaryMap<Block, Place>,
}

pub enum Node {
    Block(Block),
    /// Goes to one of these blocks, by its [`Place::dispatch`].
    Dispatcher(Vec<Block>),
}

pub struct Loop {
    pub nodes: Range<usize>,
    pub is_outermost: bool,
    pub has_dispatcher: bool,
}

#[derive(Clone, Copy, Default)]
pub struct Place {
    /// An index into [`Flow::nodes`].
    pub position: usize,
    /// The position of the dispatcher that edges must go through, and the case to give it.
    pub dispatch: Option<(usize, usize)>,
    is_in_loop: bool,
}

enum Task {
    Order(Vec<Block>),
    EndLoop(usize),
}

impl Flow {
    pub fn new(function: &Function) -> Self {
        let entry = function.layout.entry_block().expect("a routine has a body");
        let mut graph = Graph::new(function, entry);
        let mut flow = Self { nodes: Vec::new(), loops: Vec::new(), places: SecondaryMap::new() };
        let mut tasks: Vec<_> = graph.split(&[entry]).into_iter().rev().map(Task::Order).collect();
        let mut depth = 0;
        while let Some(task) = tasks.pop() {
            let position = flow.nodes.len();
            match task {
                Task::EndLoop(index) => {
                    flow.loops[index].nodes.end = position;
                    depth -= 1;
                }
                Task::Order(blocks) if graph.is_cyclic(&blocks) => {
                    let entries = graph.cut_entries(&blocks);
                    let has_dispatcher = entries.len() > 1;
                    tasks.push(Task::EndLoop(flow.loops.len()));
                    tasks.extend(graph.split(&entries).into_iter().rev().map(Task::Order));
                    let nodes = position..position;
                    flow.loops.push(Loop { nodes, is_outermost: depth == 0, has_dispatcher });
                    depth += 1;
                    if has_dispatcher {
                        for (case, &entry) in entries.iter().enumerate() {
                            flow.places[entry].dispatch = Some((position, case));
                        }
                        flow.nodes.push(Node::Dispatcher(entries));
                    }
                }
                Task::Order(blocks) => {
                    let place = &mut flow.places[blocks[0]];
                    (place.position, place.is_in_loop) = (position, depth > 0);
                    flow.nodes.push(Node::Block(blocks[0]));
                }
            }
        }
        flow
    }

    /// Those that control can reach.
    pub fn blocks(&self) -> impl Iterator<Item = Block> {
        self.nodes.iter().filter_map(|node| match node {
            Node::Block(block) => Some(*block),
            Node::Dispatcher(_) => None,
        })
    }

    pub fn repeats(&self, block: Block) -> bool {
        self.places[block].is_in_loop
    }
}

pub fn successors(function: &Function, block: Block) -> impl Iterator<Item = Block> {
    let (dfg, exit) =
        (&function.dfg, function.layout.last_inst(block).expect("a block has an exit"));
    let edges = dfg.insts[exit].branch_destination(&dfg.jump_tables, &dfg.exception_tables);
    edges.iter().map(|edge| edge.block(&dfg.value_lists))
}

#[derive(Default)]
struct Graph {
    successors: SecondaryMap<Block, Vec<Block>>,
    predecessors: SecondaryMap<Block, Vec<Block>>,
    /// The blocks that are being ordered together share a number.
    regions: SecondaryMap<Block, u32>,
    last_region: u32,
    /// Whether the edges into a block no longer count.
    is_cut: SecondaryMap<Block, bool>,
}

impl Graph {
    fn new(function: &Function, entry: Block) -> Self {
        let mut graph = Self::default();
        for block in function.layout.blocks() {
            graph.successors[block] = successors(function, block).collect();
            // The last comes out first. Cold code stays by its branch, where its values are at hand.
            graph.successors[block].sort_by_key(|&target| function.layout.is_cold(target));
        }
        for block in graph.postorder(&[entry]) {
            for &target in &graph.successors[block] {
                graph.predecessors[target].push(block);
            }
        }
        graph
    }

    fn new_region(&mut self) -> u32 {
        self.last_region += 1;
        self.last_region
    }

    /// What the roots reach within their region. It becomes a new region.
    fn postorder(&mut self, roots: &[Block]) -> Vec<Block> {
        let (unvisited, visited) = (self.regions[roots[0]], self.new_region());
        let mut order = Vec::new();
        for &root in roots {
            self.regions[root] = visited;
            let mut path = vec![(root, 0)];
            while let Some((block, next)) = path.pop() {
                let Some(&target) = self.successors[block].get(next) else {
                    order.push(block);
                    continue;
                };
                path.push((block, next + 1));
                if self.regions[target] == unvisited && !self.is_cut[target] {
                    self.regions[target] = visited;
                    path.push((target, 0));
                }
            }
        }
        order
    }

    /// The strongly connected components of the roots' region, in topological order (Kosaraju).
    fn split(&mut self, roots: &[Block]) -> Vec<Vec<Block>> {
        let order = self.postorder(roots);
        let (unassigned, mut components) = (self.last_region, Vec::new());
        for &first in order.iter().rev() {
            if self.regions[first] != unassigned {
                continue;
            }
            let region = self.new_region();
            self.regions[first] = region;
            let (mut component, mut next) = (vec![first], 0);
            while let Some(&block) = component.get(next).filter(|_| !self.is_cut[first]) {
                next += 1;
                for &source in &self.predecessors[block] {
                    if self.regions[source] == unassigned {
                        self.regions[source] = region;
                        component.push(source);
                    }
                }
            }
            components.push(component);
        }
        components
    }

    fn is_cyclic(&self, component: &[Block]) -> bool {
        let first = component[0];
        component.len() > 1 || !self.is_cut[first] && self.successors[first].contains(&first)
    }

    fn cut_entries(&mut self, component: &[Block]) -> Vec<Block> {
        let is_entry = |&block: &Block| {
            self.predecessors[block]
                .iter()
                .any(|&source| self.regions[source] != self.regions[block])
        };
        let entries: Vec<Block> = component.iter().copied().filter(is_entry).collect();
        entries.iter().for_each(|&entry| self.is_cut[entry] = true);
        entries
    }
}
