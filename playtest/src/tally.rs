//! Counts, in memory that does not grow with the number of games.

use crate::tester::{Cause, Kind, Stop};
use crate::wire::{Answer, Reader};
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;

/// Results that come after these limits are met are counted together. Any that is common will
/// have come before.
const MOST_RESULTS: usize = 1000;
const MOST_RESULT_BYTES: usize = 1 << 20;
/// Of each fault. A longer game may shrink to fewer moves than a shorter one.
const MOST_EXAMPLES: usize = 8;

#[derive(Default)]
pub struct Tally {
    pub games: u64,
    pub results: FxHashMap<Answer, u64>,
    result_bytes: usize,
    pub other_results: u64,
    /// The fewest and most moves of the games that ended, and all their moves.
    pub fewest_moves: u64,
    pub most_moves: u64,
    pub all_moves: u64,
    pub faults: BTreeMap<Kind, Found>,
    pub is_reached: Vec<bool>,
}

#[derive(Default)]
pub struct Found {
    pub games: u64,
    /// The moves and the number of each of the games that came to it soonest, in order.
    pub shortest: Vec<(u64, u64)>,
}

impl Tally {
    pub fn new(branches: usize) -> Self {
        Self { fewest_moves: u64::MAX, is_reached: vec![false; branches], ..Self::default() }
    }

    /// Takes the words of an `Event::End`.
    pub fn count_ending(&mut self, mut put: Reader) {
        let (_event, moves, result) = (put.word(), put.word(), put.0);
        self.games += 1;
        self.fewest_moves = self.fewest_moves.min(moves);
        self.most_moves = self.most_moves.max(moves);
        self.all_moves += moves;
        if let Some(games) = self.results.get_mut(result) {
            *games += 1;
        } else if self.results.len() < MOST_RESULTS && self.result_bytes < MOST_RESULT_BYTES {
            self.result_bytes += result.len();
            self.results.insert(result.to_vec(), 1);
        } else {
            self.other_results += 1;
        }
    }

    pub fn count_fault(&mut self, stop: Stop) {
        let moves = if stop.kind.cause == Cause::Stuck { stop.last_placed } else { stop.moves };
        let found = self.faults.entry(stop.kind).or_default();
        let rank = found.shortest.partition_point(|&(others, _)| others <= moves);
        found.shortest.insert(rank, (moves, self.games));
        found.shortest.truncate(MOST_EXAMPLES);
        found.games += 1;
        self.games += 1;
    }

    pub fn reach(&mut self, marks: &[u64]) {
        self.is_reached
            .iter_mut()
            .zip(marks)
            .for_each(|(is_reached, &mark)| *is_reached |= mark != 0);
    }
}
