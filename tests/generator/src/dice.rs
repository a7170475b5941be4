//! Random choices.

use crate::range::Range;

/// Numbers next to which an Int needs a wider cell.
const EDGES: [i64; 9] = [0, 1, 64, 1 << 7, 1 << 8, 1 << 15, 1 << 16, 1 << 31, 1 << 32];

pub struct Dice(fastrand::Rng);

impl Dice {
    pub fn new(seed: u64) -> Self {
        Self(fastrand::Rng::with_seed(seed))
    }

    pub fn percent(&mut self, chance: u32) -> bool {
        self.0.u32(..100) < chance
    }

    pub fn below(&mut self, bound: usize) -> usize {
        self.0.usize(..bound)
    }

    pub fn between(&mut self, low: i64, high: i64) -> i64 {
        self.0.i64(low..=high)
    }

    pub fn pick<T: Clone>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())].clone()
    }

    pub fn any<T>(&mut self, items: impl IntoIterator<Item = T>) -> Option<T> {
        self.0.choice(items.into_iter().collect::<Vec<_>>())
    }

    /// An index, each as likely as its weight.
    pub fn weighted(&mut self, weights: &[u32]) -> usize {
        let mut left = self.0.u32(..weights.iter().sum::<u32>());
        let mut index = 0;
        while left >= weights[index] {
            left -= weights[index];
            index += 1;
        }
        index
    }

    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        self.0.shuffle(items);
    }

    pub fn edge(&mut self) -> i64 {
        let edge = match self.below(8) {
            0 => i64::MIN,
            1 => 1 << self.below(63),
            _ => self.pick(&EDGES),
        };
        let signed = if self.percent(30) { edge.wrapping_neg() } else { edge };
        signed.wrapping_add(self.between(-1, 1))
    }

    /// A number in `range`, most often a small one or one at an edge.
    pub fn within(&mut self, range: Range) -> i64 {
        let wish = match self.weighted(&[if range == Range::ANY { 1 } else { 8 }, 12, 3, 1]) {
            0 => self.pick(&[range.low, range.high]),
            1 => self.between(-3, 9),
            2 => self.edge(),
            _ => self.between(range.low, range.high),
        };
        if range.holds(wish) { wish } else { self.between(range.low, range.high) }
    }

    pub fn range(&mut self) -> Range {
        match self.below(5) {
            0 => Range::spanning(self.edge(), self.edge()),
            1 => Range::spanning(0, self.edge()),
            // Nearly fills a width, so that a few symbols do or do not fit beside it.
            2 => {
                let (low, bits) =
                    (self.pick(&[0, 0, 1, -1, -128, 1000]), self.pick(&[4, 7, 8, 8, 16, 32]));
                Range::spanning(low, low + (1 << bits) - self.between(0, 5))
            }
            _ => Range::spanning(self.between(-4, 1), self.between(2, 12)),
        }
    }
}
