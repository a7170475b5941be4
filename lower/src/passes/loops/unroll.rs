//! Unrolls short loops that start from a constant. Positions become constants, so a cell of a
//! plane is one test, and each cell gets a branch of its own for the processor to learn.

use crate::analysis::cfg::{Cfg, EdgeId};
use crate::analysis::definitions::Definitions;
use crate::analysis::effects::{Effect, Effects};
use crate::analysis::loops::{Loop, loops};
use crate::ir::{Block, Function, Op};
use crate::passes::duplicate::{close_regions, copy_trip};
use crate::passes::tidy::tidy;
use cranelift_entity::SecondaryMap;

const MOST_TRIPS: u64 = 17;
const MOST_TINY_TRIPS: u64 = 33;
const SMALL_ENOUGH: usize = 300;
const MOST_UNROLLED: usize = 800;
/// What a function may gain.
const MOST_GROWTH: usize = 1600;

pub fn run(function: &mut Function, effects: &Effects) {
    let mut room = MOST_GROWTH;
    // One round for each level of nesting, from the inside.
    for _ in 0..3 {
        let cfg = Cfg::new(function);
        let chosen = choose(function, &cfg, effects, &mut room);
        if chosen.is_empty() {
            break;
        }
        close_regions(function, &cfg, chosen.iter().map(|found| &found.blocks[..]));
        chosen.iter().for_each(|found| peel_every_trip(function, found));
        tidy(function, effects);
    }
}

/// Later loops come first, so that an edge into one is redirected before it is copied.
fn choose(function: &Function, cfg: &Cfg, effects: &Effects, room: &mut usize) -> Vec<Loop> {
    let definitions = Definitions::new(function);
    let mut is_taken: SecondaryMap<Block, bool> = SecondaryMap::new();
    // Around another loop, it pays only if that one's steps become constants.
    let has_tables = |found: &Loop| {
        found
            .instructions(function)
            .any(|i| matches!(i.op, Op::Lookup | Op::Quotient(_) | Op::Remainder(_)))
    };
    let mut chosen = loops(cfg);
    chosen.retain(|found| {
        let limit = function.blocks[found.header].trip_limit;
        let Some(trips) = limit.filter(|&trips| trips <= MOST_TINY_TRIPS) else { return false };
        let size = trips as usize * found.size(function);
        let pays = size <= MOST_UNROLLED.min(*room)
            && has_constant_counter(function, &definitions, found)
            && (size <= SMALL_ENOUGH
                || trips <= MOST_TRIPS
                    && (found.is_leaf(cfg) || has_tables(found) && !found.has_calls(function)))
            && !found
                .instructions(function)
                .any(|instruction| effects.of(instruction.op).has(Effect::TALKS))
            && !found.blocks.iter().any(|&block| is_taken[block]);
        if pays {
            *room -= size;
            found.blocks.iter().for_each(|&block| is_taken[block] = true);
        }
        pays
    });
    chosen
}

fn has_constant_counter(function: &Function, definitions: &Definitions, found: &Loop) -> bool {
    let [entry] = found.entries[..] else { return false };
    let state = function.blocks[found.header].parameters.iter();
    state.zip(&entry.get(function).arguments).enumerate().any(|(index, (&counter, start))| {
        let is_known = |edge: &EdgeId| {
            let (root, step) = definitions.split_offset(edge.get(function).arguments[index]);
            root.constant().is_some() || root == counter.into() && step != 0
        };
        start.constant().is_some() && found.back_edges.iter().all(is_known)
    })
}

fn peel_every_trip(function: &mut Function, found: &Loop) {
    let mut entries = found.entries.clone();
    let trips = function.blocks[found.header].trip_limit.take();
    for _ in 0..trips.unwrap_or(0) {
        entries = copy_trip(function, found, &entries);
    }
    // The last copy's back edges are never taken.
    let end = function.add_block(function.parameter_types(found.header));
    entries.into_iter().for_each(|edge| edge.get_mut(function).target = end);
}
