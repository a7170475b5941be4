//! How much memory a game may hold. It is asked whenever the stack or the heap must grow, so
//! that the game stops with a message before the system kills it or starts to swap.

use super::{Failure, Place};
use crate::process::{freestanding::Global, system};

/// The promised million, and room for the calls around them.
const PROMISED_CALLS: usize = 1_010_000;
const MOST_PAST_THE_PROMISE: usize = 1 << 30;
/// A game that holds less does not ask the system, which keeps its start quick.
const SURELY_AVAILABLE: usize = 4 << 20;
/// From this depth, recursion is the likeliest reason for running out of memory.
const DEEP_CALLS: usize = 32;

struct Budget {
    stack: usize,
    heap: usize,
    /// Counting calls is slow, so it waits until this much is held: a quarter more than last
    /// time, or less if the promise would be passed sooner.
    next_count: usize,
    limit: Option<usize>,
}

static BUDGET: Global<Budget> =
    Global::new(Budget { stack: 0, heap: 0, next_count: 0, limit: None });

fn budget() -> &'static mut Budget {
    // SAFETY: each function below takes it once, and none runs on the game's stack, where a
    // fault could start another.
    unsafe { BUDGET.get() }
}

#[allow(dead_code, reason = "Windows grows a stack without asking")]
pub fn allows_stack(bytes: usize, place: Place) -> bool {
    let budget = budget();
    budget.stack = bytes;
    budget.check(place).is_ok()
}

pub fn allow_heap(bytes: usize, place: Place) -> Result<(), Failure> {
    let budget = budget();
    (budget.heap, budget.stack) = (bytes, budget.stack.max(place.depth()));
    budget.check(place)
}

/// The game's stack and heap have been given back.
pub fn clear() {
    let budget = budget();
    (budget.stack, budget.heap, budget.next_count) = (0, 0, 0);
}

pub fn out_of_memory(place: Place) -> Failure {
    match (place.calls(), place.culprit()) {
        (calls @ DEEP_CALLS.., Some(function)) => Failure::OutOfMemoryIn { function, calls },
        _ => Failure::OutOfMemory,
    }
}

impl Budget {
    fn check(&mut self, place: Place) -> Result<(), Failure> {
        let held = self.stack.saturating_add(self.heap);
        if held > MOST_PAST_THE_PROMISE.max(self.next_count) {
            let calls = place.calls();
            if calls > PROMISED_CALLS {
                return Err(Failure::StackOverflow(place.culprit()));
            }
            let calls_to_go = (PROMISED_CALLS - calls).min(calls / 4);
            self.next_count = held + held / calls.max(1) * calls_to_go;
        }
        // An eighth is left for page tables, the runtime and other programs.
        let limit = || system::available_memory() / 8 * 7;
        if held > SURELY_AVAILABLE && held > *self.limit.get_or_insert_with(limit) {
            return Err(out_of_memory(place));
        }
        Ok(())
    }
}
