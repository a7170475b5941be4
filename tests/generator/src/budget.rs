//! An estimate of the most that a definition can do when it runs, which keeps programs quick.

use crate::Generator;

#[derive(Clone, Copy, Debug, Default)]
pub struct Cost {
    pub steps: u64,
    pub reads: u64,
}

impl Cost {
    pub const STEP: Self = Self { steps: 1, reads: 0 };
    pub const READ: Self = Self { steps: 1, reads: 1 };
}

#[derive(Debug, Default)]
pub struct Budget {
    limit: Cost,
    pub spent: Cost,
    /// How many times the expression being made may run.
    repeats: u64,
}

impl Budget {
    pub fn new(limit: Cost) -> Self {
        Self { limit, spent: Cost::default(), repeats: 1 }
    }

    pub fn spend(&mut self, cost: Cost) {
        self.spent.steps += cost.steps * self.repeats;
        self.spent.reads += cost.reads * self.repeats;
    }

    pub fn affords(&self, cost: Cost) -> bool {
        self.spent.steps + cost.steps * self.repeats <= self.limit.steps
            && self.spent.reads + cost.reads * self.repeats <= self.limit.reads
    }

    /// How many turns a loop may take if each costs `steps`.
    pub fn turns(&self, steps: u64) -> i64 {
        (self.limit.steps.saturating_sub(self.spent.steps) / (self.repeats * steps)) as i64
    }
}

impl Generator {
    pub(crate) fn repeated<T>(&mut self, times: i64, make: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.budget.repeats;
        self.budget.repeats *= times as u64;
        let made = make(self);
        self.budget.repeats = outer;
        made
    }

    pub(crate) fn spend_on_board(&mut self) {
        self.budget.spend(Cost { steps: 1 + self.world.cells() as u64 / 8, reads: 0 });
    }
}
