//! Stretches of code with one way in and one way out.

use super::cfg::Cfg;
use crate::ir::{Block, Function, Instruction};

/// Longer stretches are not looked for.
const LONGEST: usize = 400;

/// Before the instruction of that index.
pub type Point = (Block, usize);

/// The code between two points, which has no other way in or out.
pub struct Region {
    /// A block and a range of its instructions. The part that ends the region is first, and the
    /// part that starts it is last.
    pub parts: Vec<(Block, usize, usize)>,
}

impl Region {
    /// `start` must dominate `end`.
    pub fn between(function: &Function, cfg: &Cfg, start: Point, end: Point) -> Option<Self> {
        if start.0 == end.0 {
            return (end.1 - start.1 <= LONGEST)
                .then(|| Self { parts: vec![(end.0, start.1, end.1)] });
        }
        let length = |block: Block| function.blocks[block].instructions.len();
        let mut parts = vec![(end.0, 0, end.1)];
        let (mut visited, mut size) = (0, end.1 + length(start.0) - start.1);
        while let Some(&(block, ..)) = parts.get(visited) {
            for from in cfg.predecessors[block].iter().map(|edge| edge.from) {
                if from == end.0 || size > LONGEST {
                    return None;
                }
                if from != start.0 && parts.iter().all(|part| part.0 != from) {
                    parts.push((from, 0, length(from)));
                    size += length(from) + 4;
                }
            }
            visited += 1;
        }
        let edges = parts[1..].iter().map(|part| part.0).chain([start.0]);
        let mut edges = edges.flat_map(|block| function.blocks[block].exit.edges());
        let is_closed = edges.all(|edge| parts.iter().any(|part| part.0 == edge.target));
        parts.push((start.0, start.1, length(start.0)));
        is_closed.then_some(Self { parts })
    }

    pub fn instructions<'a>(
        &self,
        function: &'a Function,
    ) -> impl Iterator<Item = &'a Instruction> {
        self.parts
            .iter()
            .flat_map(|&(block, first, end)| &function.blocks[block].instructions[first..end])
    }
}
