//! Copying and splitting blocks, for the passes that reshape control flow.

use crate::analysis::cfg::{Cfg, EdgeId};
use crate::analysis::liveness::live_at_start;
use crate::analysis::loops::Loop;
use crate::ir::{Block, BlockData, Edge, Exit, Function, Instruction, Ty, Value, Variable};
use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashMap;

/// Copies `blocks` within a function, and gives the copies in the same order.
pub fn copy_within(function: &mut Function, blocks: &[Block]) -> Vec<Block> {
    let originals = blocks.iter().map(|&block| (block, function.blocks[block].clone())).collect();
    add_renamed(function, originals, |function, variable| function.variables[variable])
}

/// Sends `entries` to a copy of a closed loop, which makes one trip and goes on to the loop itself.
/// Gives the edges by which it does.
pub fn copy_trip(function: &mut Function, found: &Loop, entries: &[EdgeId]) -> Vec<EdgeId> {
    let copies = copy_within(function, &found.blocks);
    function.blocks[copies[0]].trip_limit = None;
    let mut onward = Vec::new();
    for &from in &copies {
        let edges = function.blocks[from].exit.edges_mut().iter_mut().enumerate();
        for (index, edge) in edges.filter(|(_, edge)| edge.target == copies[0]) {
            edge.target = found.header;
            onward.push(EdgeId { from, index });
        }
    }
    entries.iter().for_each(|edge| edge.get_mut(function).target = copies[0]);
    onward
}

/// Copies all of `source`. The copy of its entry block comes first.
pub fn copy_from(function: &mut Function, source: &Function) -> Vec<Block> {
    let originals = source.blocks.iter().map(|(block, data)| (block, data.clone())).collect();
    add_renamed(function, originals, |_, variable| source.variables[variable])
}

fn add_renamed(
    function: &mut Function,
    mut originals: Vec<(Block, BlockData)>,
    type_of: impl Fn(&Function, Variable) -> Ty,
) -> Vec<Block> {
    let mut variables = FxHashMap::default();
    let mut blocks = FxHashMap::default();
    for (block, data) in &mut originals {
        blocks.insert(*block, function.add_block([]));
        for variable in data.definitions_mut() {
            let copy = function.variables.push(type_of(function, *variable));
            variables.insert(std::mem::replace(variable, copy), copy);
        }
    }
    let add = |(block, mut data): (Block, BlockData)| {
        data.substitute(|used| (*variables.get(&used).unwrap_or(&used)).into());
        for edge in data.exit.edges_mut() {
            edge.target = *blocks.get(&edge.target).unwrap_or(&edge.target);
        }
        function.blocks[blocks[&block]] = data;
        blocks[&block]
    };
    originals.into_iter().map(add).collect()
}

/// Moves a block's instructions from `index` on, and its exit, into a new block.
pub fn split_block(function: &mut Function, block: Block, index: usize) -> Block {
    let data = &mut function.blocks[block];
    let instructions: Vec<Instruction> = data.instructions.split_off(index);
    let (exit, exit_site) = (std::mem::take(&mut data.exit), data.exit_site);
    function.blocks.push(BlockData { instructions, exit, exit_site, ..BlockData::default() })
}

/// Puts a new, empty block on an edge.
pub fn split_edge(function: &mut Function, edge: EdgeId) -> Block {
    let block = function.add_block([]);
    function.blocks[block].exit =
        Exit::Jump(std::mem::replace(edge.get_mut(function), Edge::new(block, &[])));
    block
}

/// The block that runs just before a loop and only then, if the loop has one way in.
pub fn preheader(function: &mut Function, found: &Loop) -> Option<Block> {
    let [entry] = found.entries[..] else { return None };
    Some(match (&function.blocks[entry.from].exit, entry.get(function).target) {
        (Exit::Jump(_), _) => entry.from,
        (_, target) if target != found.header => target,
        _ => split_edge(function, entry),
    })
}

/// Makes whatever a region defines leave it as block arguments, so that the region can be copied.
/// The regions must not overlap. Cleaning removes the parameters that turn out to be needless.
pub fn close_regions<'a>(
    function: &mut Function,
    cfg: &Cfg,
    regions: impl Iterator<Item = &'a [Block]>,
) {
    let mut region_of_block: SecondaryMap<Block, Option<usize>> = SecondaryMap::new();
    let mut region_of: SecondaryMap<Variable, Option<usize>> = SecondaryMap::new();
    for (region, blocks) in regions.enumerate() {
        for &block in blocks {
            region_of_block[block] = Some(region);
            function.blocks[block].definitions().for_each(|v| region_of[v] = Some(region));
        }
    }
    let is_inside = |variable, block| region_of[variable] == region_of_block[block];
    let carried = live_at_start(function, cfg, |variable| region_of[variable].is_some(), is_inside);

    for &block in &cfg.order {
        let data = &mut function.blocks[block];
        for edge in data.exit.edges_mut() {
            edge.arguments.extend(carried[edge.target].iter().map(|&v| Value::from(v)));
        }
        let first = data.parameters.len();
        for &variable in &carried[block] {
            data.parameters.push(function.variables.push(function.variables[variable]));
        }
        let parameters = data.parameters[first..].to_vec();
        data.substitute(|v| carried[block].binary_search(&v).map_or(v, |at| parameters[at]).into());
    }
}
