//! Runs generated code as a coroutine on its own stack.
//!
//! A service that needs real work switches back to the runtime's stack. So the rest of the
//! runtime is ordinary code, which a stack overflow can never catch halfway through a change.

#[cfg_attr(target_arch = "aarch64", path = "aarch64.rs")]
#[cfg_attr(target_arch = "x86_64", path = "x86_64.rs")]
mod architecture;
mod heap;
mod services;
mod stack;

use alloc::{format, string::String, vec::Vec};
use core::ptr;

use boglc_abi::{self as abi, Fault, RecursiveFunction, Site};

use self::{heap::Heap, stack::Stack};
use super::{
    freestanding::Global,
    game::{self, Game},
    problem::{Cause, Problem},
    system::{Crash, Launch},
};
use crate::{block_checker::BlockChecker, value::Words};

#[derive(Clone, Copy)]
pub enum Event {
    Input(Site),
    /// The board is in [`Machine::output`].
    Board,
    /// One of the game's shows, whose values are in [`Machine::output`].
    Show(usize),
    /// The result is in [`Machine::output`].
    Finished,
}

#[derive(Clone, Copy)]
pub enum Failure {
    Fault {
        fault: Fault,
        site: Site,
        x: i64,
        y: i64,
    },
    StackOverflow(Option<&'static RecursiveFunction>),
    OutOfMemory,
    /// What happened to a block.
    MemoryCheck(&'static str),
}

/// Why the game's stack was left.
#[derive(Clone, Copy)]
enum Pause {
    Event(Event),
    Failure(Failure),
    OutputFull,
    Overflow(Crash),
}

/// What both stacks see.
struct Shared {
    pause: Pause,
    /// Where the side that is not running left off.
    other_stack: *mut u8,
    guard: core::ops::Range<usize>,
    seed: u64,
    queue: Vec<u8>,
    taken: usize,
    output: Words,
    heap: Heap,
    block_checker: BlockChecker,
}

impl Shared {
    const IDLE: Self = Self {
        pause: Pause::OutputFull,
        other_stack: ptr::null_mut(),
        guard: 0..0,
        seed: 0,
        queue: Vec::new(),
        taken: 0,
        output: Words::new(),
        heap: Heap::EMPTY,
        block_checker: BlockChecker::new(),
    };
}

static SHARED: Global<Shared> = Global::new(Shared::IDLE);

/// One play of the game. There is at most one at a time, and it is not resumed after it has
/// finished or failed.
pub struct Machine {
    game: &'static abi::Game,
    stack: Stack,
}

impl Machine {
    pub fn start(game: &'static abi::Game, seed: u64) -> Result<Self, Failure> {
        let stack = Stack::new(game.stack_bytes as usize).ok_or(Failure::OutOfMemory)?;
        // SAFETY: the stack is new, and has room for a frame.
        let first_frame = unsafe { architecture::first_frame(stack.top(), services::run_game) };
        let guard = stack.guard();
        let mut machine = Self { game, stack };
        (machine.shared().other_stack, machine.shared().guard) = (first_frame, guard);
        machine.shared().seed = seed;
        Ok(machine)
    }

    /// Queues an argument's or an input's words.
    pub fn give(&mut self, bytes: &[u8]) {
        let shared = self.shared();
        if shared.taken == shared.queue.len() {
            shared.queue.clear();
            shared.taken = 0;
        }
        shared.queue.extend_from_slice(bytes);
    }

    pub fn resume(&mut self) -> Result<Event, Failure> {
        self.shared().output.0.clear();
        loop {
            switch();
            match self.shared().pause {
                Pause::Event(event) => return Ok(event),
                Pause::Failure(failure) => return Err(failure),
                Pause::OutputFull => self.shared().output.0.reserve(256),
                Pause::Overflow(crash) => {
                    let functions = game::items(&self.game.recursive_functions);
                    return Err(Failure::StackOverflow(self.stack.culprit(crash, functions)));
                }
            }
        }
    }

    pub fn output(&mut self) -> &Words {
        &self.shared().output
    }

    fn shared(&mut self) -> &mut Shared {
        // SAFETY: the game runs only inside `resume`, which no borrow of the machine outlives.
        unsafe { SHARED.get() }
    }
}

impl Drop for Machine {
    fn drop(&mut self) {
        *self.shared() = Shared::IDLE;
        let state = &self.game.state;
        if state.len > 0 {
            // SAFETY: the contract makes `state` writable, and the game is not running.
            unsafe { state.start.cast_mut().write_bytes(0, state.len as usize) };
        }
    }
}

/// Continues on the other stack.
fn switch() {
    // SAFETY: while a machine exists, `other_stack` is a frame that `switch` or `first_frame` made.
    unsafe { architecture::switch(&raw mut SHARED.get().other_stack) };
}

/// Called for a bad memory access, on the signal stack. Returns unless the game ran out of stack.
pub fn catch_overflow(crash: Crash) {
    // SAFETY: an overflow abandons any service that held a reference, and any other crash is fatal.
    if unsafe { SHARED.get() }.guard.contains(&crash.address) {
        services::pause(Pause::Overflow(crash));
    }
}

pub fn check_processor(game: &Game, launch: &Launch) -> Result<(), Problem> {
    let (mut names, mut last) = (String::new(), "");
    for feature in game::items(&game.raw.cpu_features) {
        // A feature that takes two bits is listed twice in a row.
        let name = game::text(&feature.name);
        if architecture::cpu_word(feature.word, launch) >> feature.bit & 1 == 0 && name != last {
            names.extend([if last.is_empty() { "" } else { ", " }, name]);
            last = name;
        }
    }
    if names.is_empty() {
        return Ok(());
    }
    let message = format!(
        "this computer's processor lacks what the game was compiled to use: {names}. \
         A game compiled with `--cpu baseline` needs the least, which is {}.",
        architecture::BASELINE
    );
    Err(Problem::new(Cause::Processor, message))
}
