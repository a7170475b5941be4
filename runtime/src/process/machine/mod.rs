//! Runs generated code as a coroutine on its own stack.
//!
//! A service that needs real work switches back to the runtime's stack. So the rest of the
//! runtime is ordinary code, which a stack overflow can never catch halfway through a change.

#[cfg_attr(target_arch = "aarch64", path = "aarch64.rs")]
#[cfg_attr(target_arch = "x86_64", path = "x86_64.rs")]
mod architecture;
pub mod budget;
mod calls;
mod heap;
mod interruption;
mod processor;
mod services;

use alloc::vec::Vec;
use core::sync::atomic::Ordering::Relaxed;

use boglc_abi::{self as abi, Fault, RecursiveFunction, Site};

pub use self::{
    calls::Place, interruption::report_interruption, processor::check_processor, services::overflow,
};
use self::{heap::Heap, interruption::IS_COMPUTING};
use super::{freestanding::Global, problem::OUT_OF_MEMORY, system::stack};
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
    /// Deep in a recursion.
    OutOfMemoryIn {
        function: &'static RecursiveFunction,
        calls: usize,
    },
    /// What happened to a block.
    MemoryCheck(&'static str),
}

/// Why the game's stack was left.
#[derive(Clone, Copy)]
enum Pause {
    Event(Event),
    Failure(Failure),
    OutputFull,
    /// With the size of the block that is wanted.
    HeapFull(usize),
    Overflow(Place),
}

/// What both stacks see.
struct Shared {
    pause: Pause,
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
        seed: 0,
        queue: Vec::new(),
        taken: 0,
        output: Words::new(),
        heap: Heap::EMPTY,
        block_checker: BlockChecker::new(),
    };
}

static SHARED: Global<Shared> = Global::new(Shared::IDLE);

/// Plays of the game, one after another. There is at most one machine at a time, and it is not
/// resumed after it has finished or failed, unless it is restarted.
pub struct Machine {
    game: &'static abi::Game,
}

impl Machine {
    pub fn start(game: &'static abi::Game, seed: u64) -> Result<Self, Failure> {
        if !stack::create(game.stack_bytes as usize, services::run_game) {
            return Err(Failure::OutOfMemory);
        }
        let mut machine = Self { game };
        machine.shared().seed = seed;
        Ok(machine)
    }

    /// Goes back to the start, with the last `kept_bytes` of the game's variables as they are.
    /// It needs no system call unless the game ran out of memory or stack.
    pub fn restart(&mut self, kept_bytes: usize) {
        if let Pause::Overflow(_) | Pause::HeapFull(_) = self.shared().pause {
            self.release();
            if !stack::create(self.game.stack_bytes as usize, services::run_game) {
                super::abort(OUT_OF_MEMORY, 1);
            }
        }
        // SAFETY: the stack exists, and this is the runtime's.
        unsafe { stack::rewind() };
        let shared = self.shared();
        shared.heap.clear();
        shared.queue.clear();
        (shared.taken, shared.block_checker) = (0, BlockChecker::new());
        self.zero_variables(kept_bytes);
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

    #[inline(always)]
    pub fn resume(&mut self) -> Result<Event, Failure> {
        self.shared().output.0.clear();
        IS_COMPUTING.store(true, Relaxed);
        let outcome = loop {
            // SAFETY: the stack exists, and no borrow of what is shared is alive.
            unsafe { stack::enter() };
            let shared = self.shared();
            match shared.pause {
                Pause::Event(event @ (Event::Board | Event::Show(_))) => return Ok(event),
                Pause::Event(event) => break Ok(event),
                Pause::Failure(failure) => break Err(failure),
                Pause::OutputFull => shared.output.0.reserve(256),
                Pause::HeapFull(bytes) => {
                    if let Err(failure) = shared.heap.grow(bytes, services::caller()) {
                        break Err(failure);
                    }
                }
                Pause::Overflow(place) => break Err(Failure::StackOverflow(place.culprit())),
            }
        };
        IS_COMPUTING.store(false, Relaxed);
        outcome
    }

    pub fn output(&mut self) -> &Words {
        &self.shared().output
    }

    fn shared(&mut self) -> &mut Shared {
        // SAFETY: the game runs only inside `resume`, which no borrow of the machine outlives.
        unsafe { SHARED.get() }
    }

    fn release(&mut self) {
        IS_COMPUTING.store(false, Relaxed);
        // SAFETY: the stack exists, and this is the runtime's.
        unsafe { stack::destroy() };
        let shared = self.shared();
        *shared = Shared { seed: shared.seed, ..Shared::IDLE };
        budget::clear();
    }

    fn zero_variables(&mut self, kept_bytes: usize) {
        let state = &self.game.state;
        let bytes = (state.len as usize).saturating_sub(kept_bytes);
        if bytes > 0 {
            // SAFETY: the contract makes `state` writable, and the game is not running.
            unsafe { state.start.cast_mut().write_bytes(0, bytes) };
        }
    }
}

impl Drop for Machine {
    fn drop(&mut self) {
        self.release();
        self.zero_variables(0);
    }
}
