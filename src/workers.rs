//! Threads with room for the compiler, which recurses on nesting.

use crate::failure::Outcome;
use crate::{standard, system};
use boglc_frontend::limits::STACK_BYTES;
use std::collections::BTreeMap;
use std::io::{self, IsTerminal};
use std::panic;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc;
use std::thread::{self, Builder};

/// What the stack must leave for everything else, under a limit on memory.
const OTHER_BYTES: usize = 1 << 27;

/// `None` after a panic. Under a tight memory limit a smaller stack has to do.
pub fn on_large_stack(work: fn() -> u8) -> Option<u8> {
    let sizes = [1, 4, 16].map(|share| STACK_BYTES / share).into_iter();
    let mut sizes = sizes.filter(|size| (size + OTHER_BYTES) as u64 <= system::address_space());
    match sizes.find_map(|size| Builder::new().stack_size(size).spawn(work).ok()) {
        Some(worker) => worker.join().ok(),
        None => panic::catch_unwind(work).ok(),
    }
}

/// Works on every core, and gives `take` the results in the order of `items`, until it fails.
/// Meanwhile a terminal shows how many are done, as in `3 of 20 files`.
pub fn in_order<T: Sync, R: Send>(
    items: &[T],
    noun: &str,
    work: impl Fn(&T) -> R + Sync,
    mut take: impl FnMut(&T, R) -> Outcome,
) -> Outcome {
    let next = AtomicUsize::new(0);
    let claim = || {
        let index = next.fetch_add(1, Ordering::Relaxed);
        Some((index, work(items.get(index)?)))
    };
    thread::scope(|scope| {
        let (sender, results) = mpsc::channel();
        for _ in 0..worker_count(items.len()) {
            let sender = sender.clone();
            let worker = move || while claim().is_some_and(|done| sender.send(done).is_ok()) {};
            // What no worker can be started for is done on this thread, below.
            let _ = Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, worker);
        }
        drop(sender);
        let (mut early, mut taken) = (BTreeMap::new(), 0);
        while taken < items.len() {
            let progress = Progress::show(taken + early.len(), items.len(), noun);
            let Some((index, result)) = results.recv().ok().or_else(claim) else { break };
            drop(progress);
            early.insert(index, result);
            while let Some(result) = early.remove(&taken) {
                take(&items[taken], result)?;
                taken += 1;
            }
        }
        Ok(())
    })
}

/// Their stacks may take half of what the process may reserve. One alone would gain nothing.
fn worker_count(items: usize) -> usize {
    let cores = thread::available_parallelism().map_or(1, usize::from);
    let stacks = system::address_space() / 2 / STACK_BYTES as u64;
    let count = cores.min(items).min(stacks.try_into().unwrap_or(usize::MAX));
    if count > 1 { count } else { 0 }
}

/// A line on standard error, wiped when this is dropped.
struct Progress(String);

impl Progress {
    fn show(done: usize, all: usize, noun: &str) -> Option<Self> {
        (all > 1 && io::stderr().is_terminal()).then(|| {
            let line = format!("{done} of {all} {noun}");
            standard::write_error(&format!("{line}\r"));
            Self(line)
        })
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        standard::write_error(&format!("{}\r", " ".repeat(self.0.len())));
    }
}
