//! Makes one unsigned comparison of a test for each end of a range, as an `inside` function has.

use crate::analysis::cfg::Cfg;
use crate::analysis::definitions::Definitions;
use crate::ir::builder::{Appender, Emit};
use crate::ir::{Binary, Block, Comparison, Edge, Exit, Function, Op, Value};
use rustc_hash::FxHashSet;

/// Tests of other numbers may come between the two.
const FURTHEST_APART: usize = 3;

/// Two blocks that take the same edge when `number` is not from `low` to below `high`.
struct Pair {
    blocks: [Block; 2],
    outside: Edge,
    number: Value,
    low: i64,
    high: i64,
}

pub fn run(function: &mut Function) -> bool {
    let (cfg, definitions) = (Cfg::new(function), Definitions::new(function));
    let mut taken = FxHashSet::default();
    let found = cfg.order.iter().filter_map(|&block| {
        (0..2).find_map(|edge| pair(function, &cfg, &definitions, block, edge))
    });
    let pairs: Vec<Pair> =
        found.filter(|pair| pair.blocks.iter().all(|&block| taken.insert(block))).collect();
    for Pair { blocks, outside, number, low, high } in &pairs {
        let [first, second] =
            blocks.map(|block| other_edge(function, block, outside).expect("it was found").clone());
        let mut code =
            Appender { site: function.blocks[blocks[0]].exit_site, function, block: blocks[0] };
        let from_zero = code.with_int(Binary::Add, *number, low.wrapping_neg());
        let is_inside =
            code.compare(Comparison::Below, from_zero, Value::int(high.wrapping_sub(*low)));
        function.blocks[blocks[0]].exit = Exit::Branch(is_inside, [first, outside.clone()]);
        function.blocks[blocks[1]].exit = Exit::Jump(second);
    }
    !pairs.is_empty()
}

fn pair(
    function: &Function,
    cfg: &Cfg,
    definitions: &Definitions,
    first: Block,
    edge: usize,
) -> Option<Pair> {
    let outside = function.blocks[first].exit.edges().get(edge)?;
    // The number, its bound, and whether that is the lower one.
    let limit = |block: Block| {
        let Exit::Branch(condition, [then, _]) = &function.blocks[block].exit else { return None };
        let (Op::Compare(comparison @ (Comparison::Less | Comparison::NotLess)), &[number, bound]) =
            definitions.of(*condition)?
        else {
            return None;
        };
        Some((number, bound.constant()?, (comparison == Comparison::Less) == (then == outside)))
    };
    let (number, bound, is_lower) = limit(first)?;
    let mut block = first;
    for _ in 0..FURTHEST_APART {
        block = other_edge(function, block, outside)?.target;
        cfg.only_predecessor(block)?;
        other_edge(function, block, outside)?;
        if !function.blocks[block]
            .instructions
            .iter()
            .all(|instruction| instruction.op.is_arithmetic())
        {
            return None;
        }
        if let Some((_, other, _)) =
            limit(block).filter(|limit| limit.0 == number && limit.2 != is_lower)
        {
            let (low, high) = if is_lower { (bound, other) } else { (other, bound) };
            return (low < high).then(|| Pair {
                blocks: [first, block],
                outside: outside.clone(),
                number,
                low,
                high,
            });
        }
    }
    None
}

fn other_edge<'a>(function: &'a Function, block: Block, edge: &Edge) -> Option<&'a Edge> {
    let Exit::Branch(_, edges) = &function.blocks[block].exit else { return None };
    edges.iter().position(|own| own == edge).map(|index| &edges[1 - index])
}
