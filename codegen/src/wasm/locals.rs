//! Lets values share a local when their lives do not overlap. A browser's first compiler gives each
//! local room in the frame, so this decides how deep a recursion can go.

use super::code::{Local, Op};
use cranelift_entity::{PrimaryMap, SecondaryMap};
use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap};
use std::ops::Range;
use wasm_encoder::ValType;

pub struct Allocation {
    pub indices: SecondaryMap<Local, u32>,
    /// The locals after the parameters.
    pub declared: Vec<ValType>,
    pub count: usize,
}

pub fn allocate(code: &[Op], types: &PrimaryMap<Local, ValType>, parameters: usize) -> Allocation {
    let lives = lives(code, types.keys().take(parameters));
    let mut lives: Vec<_> =
        lives.iter().filter_map(|(local, life)| Some((local, life.clone()?))).collect();
    lives.sort_by_key(|(local, life)| (life.start, *local));

    let mut allocation =
        Allocation { indices: SecondaryMap::new(), declared: Vec::new(), count: 0 };
    // For each type, its locals by when they fall free.
    let mut pools: HashMap<ValType, BinaryHeap<Reverse<(usize, u32)>>> = HashMap::new();
    for (local, life) in lives {
        let pool = pools.entry(types[local]).or_default();
        let index = match pool.peek() {
            Some(&Reverse((end, index))) if end < life.start => {
                pool.pop();
                index
            }
            _ => {
                allocation.count += 1;
                allocation.declared.extend((allocation.count > parameters).then_some(types[local]));
                allocation.count as u32 - 1
            }
        };
        allocation.indices[local] = index;
        pool.push(Reverse((life.end, index)));
    }
    allocation
}

/// From a local's first mention to its last, and to the end of any loop that it enters with a value.
fn lives(
    code: &[Op],
    parameters: impl Iterator<Item = Local>,
) -> SecondaryMap<Local, Option<Range<usize>>> {
    let (mut ends, mut open) = (vec![0; code.len()], Vec::new());
    for (at, op) in code.iter().enumerate() {
        match op {
            Op::If | Op::Block | Op::Loop { .. } => open.push(at),
            Op::End => ends[open.pop().expect("scopes nest")] = at,
            _ => {}
        }
    }

    let mut lives = SecondaryMap::new();
    parameters.for_each(|parameter| lives[parameter] = Some(0..0));
    let (mut loops, mut dispatched) = (Vec::new(), None);
    for (at, op) in code.iter().enumerate() {
        match *op {
            Op::Loop { has_dispatcher } => {
                loops.push(at);
                dispatched = dispatched.or(has_dispatcher.then_some(at));
            }
            Op::End => {
                loops.pop_if(|&mut start| ends[start] == at);
                dispatched.take_if(|&mut start| ends[start] == at);
            }
            Op::Get(local) | Op::Set(local) => {
                let life = lives[local].get_or_insert(at..at);
                // Past a dispatcher, a value may be used higher up than it is defined.
                life.start = life.start.min(dispatched.unwrap_or(at));
                let entered = loops.get(loops.partition_point(|&start| start < life.start));
                life.end = life.end.max(entered.map_or(at, |&start| ends[start]));
            }
            _ => {}
        }
    }
    lives
}
