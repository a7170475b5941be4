//! The functions of [`boglc_abi::Service`]. They run on the game's stack, so they do little.

use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use boglc_abi::{BlockEvent, BlockHeader, Fault, Site};

use super::{
    Event, Failure, Pause, Place, SHARED, Shared,
    architecture::{note_caller, with_convention},
};
use crate::{
    process::{game::bogl_game, system::stack},
    value::{Reader, Words},
};

/// The frame pointer and return address at the last call of a service that notes them.
static CALLER: [AtomicUsize; 2] = [const { AtomicUsize::new(0) }; 2];

/// Where the game last showed something or asked for memory.
pub fn caller() -> Place {
    let [frame_pointer, return_address] = CALLER.each_ref().map(|word| word.load(Relaxed));
    let instruction = return_address.wrapping_sub(1);
    Place { instruction, stack_pointer: frame_pointer, frame_pointer }
}

macro_rules! export {
    ($convention:literal) => {
        export!($convention, bogl_read_input = read_input(site: Site) -> ());
        export!($convention, bogl_take = take() -> u64);
        export!($convention, bogl_put = put(word: u64) -> ());
        export!($convention, bogl_seed = seed() -> u64);
        export!($convention, bogl_fail = fault(kind: Fault, site: Site, x: i64, y: i64) -> !);
        export!($convention,
            bogl_check_block = check_block(event: BlockEvent, block: Option<&mut BlockHeader>) -> ());
        export!($convention, noting bogl_show_board = show_board() -> ());
        export!($convention, noting bogl_show = show(index: usize) -> ());
        export!($convention, noting bogl_allocate = allocate(bytes: usize) -> *mut u8);

        type Entry = unsafe extern $convention fn();
    };
    ($convention:literal, $symbol:ident = $work:ident($($name:ident: $ty:ty),*) -> $result:ty) => {
        #[unsafe(no_mangle)]
        extern $convention fn $symbol($($name: $ty),*) -> $result {
            $work($($name),*)
        }
    };
    ($convention:literal, noting $symbol:ident = $work:ident($($name:ident: $ty:ty),*) -> $result:ty) => {
        #[unsafe(naked)]
        #[unsafe(no_mangle)]
        extern $convention fn $symbol() {
            extern $convention fn service($($name: $ty),*) -> $result {
                $work($($name),*)
            }
            note_caller!(CALLER, service)
        }
    };
}

with_convention!(export);

/// No service holds the reference across a pause.
#[inline(always)]
fn with_shared<T>(work: impl FnOnce(&mut Shared) -> T) -> T {
    // SAFETY: the runtime's side is paused in `resume`, and no `work` here pauses or nests.
    work(unsafe { SHARED.get() })
}

fn pause(reason: Pause) {
    with_shared(|shared| shared.pause = reason);
    // SAFETY: all of this file runs on the game's stack, or in place of code that did.
    unsafe { stack::leave() };
}

fn stop(reason: Pause) -> ! {
    pause(reason);
    unreachable!()
}

pub extern "C" fn run_game() -> ! {
    // SAFETY: `Entry` has the convention that the code was generated with. The game's variables
    // are zero and its arguments queued, as the contract asks.
    unsafe { core::ptr::read((&raw const bogl_game.entry).cast::<Entry>())() };
    stop(Pause::Event(Event::Finished))
}

/// For the system to call in place of the game's code, when its stack can grow no more. Any
/// service that was running is abandoned.
pub fn overflow(place: Place) -> ! {
    stop(Pause::Overflow(place))
}

fn read_input(site: Site) {
    pause(Pause::Event(Event::Input(site)));
}

#[inline(always)]
fn take() -> u64 {
    with_shared(|shared| {
        let mut reader = Reader(&shared.queue[shared.taken..]);
        let word = reader.word();
        shared.taken = shared.queue.len() - reader.0.len();
        word
    })
}

#[inline(always)]
fn put(word: u64) {
    let is_done = with_shared(|shared| {
        let bytes = &mut shared.output.0;
        let (0..0x80, [next, ..]) = (word, bytes.spare_capacity_mut()) else { return false };
        next.write(word as u8);
        // SAFETY: that byte has just been written.
        unsafe { bytes.set_len(bytes.len() + 1) };
        true
    });
    if !is_done {
        put_slowly(word);
    }
}

#[cold]
#[inline(never)]
fn put_slowly(word: u64) {
    if with_shared(|shared| shared.output.0.spare_capacity_mut().len() < Words::MAX_BYTES_PER_WORD)
    {
        pause(Pause::OutputFull);
    }
    with_shared(|shared| shared.output.push(word));
}

fn show_board() {
    pause(Pause::Event(Event::Board));
}

fn show(index: usize) {
    pause(Pause::Event(Event::Show(index)));
}

fn seed() -> u64 {
    with_shared(|shared| shared.seed)
}

fn fault(fault: Fault, site: Site, x: i64, y: i64) -> ! {
    stop(Pause::Failure(Failure::Fault { fault, site, x, y }))
}

fn allocate(bytes: usize) -> *mut u8 {
    loop {
        match with_shared(|shared| shared.heap.allocate(bytes)) {
            Some(block) => return block,
            None => pause(Pause::HeapFull(bytes)),
        }
    }
}

fn check_block(event: BlockEvent, block: Option<&mut BlockHeader>) {
    if let Err(what) = with_shared(|shared| shared.block_checker.check(event, block)) {
        stop(Pause::Failure(Failure::MemoryCheck(what)));
    }
}
