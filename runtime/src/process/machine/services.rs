//! The functions of [`boglc_abi::Service`]. They run on the game's stack, so they do little.

use boglc_abi::{BlockEvent, BlockHeader, Fault, Site};

use super::{Event, Failure, Pause, SHARED, Shared};
use crate::{
    process::game::bogl_game,
    value::{Reader, Words},
};

/// No service holds the reference across a pause.
fn with_shared<T>(work: impl FnOnce(&mut Shared) -> T) -> T {
    // SAFETY: the runtime's side is paused in `resume`, and no `work` here pauses or nests.
    work(unsafe { SHARED.get() })
}

pub(super) fn pause(reason: Pause) {
    with_shared(|shared| shared.pause = reason);
    super::switch();
}

fn fail(failure: Failure) -> ! {
    pause(Pause::Failure(failure));
    unreachable!()
}

pub extern "C" fn run_game() -> ! {
    // SAFETY: the game's variables are zero and its arguments queued, as the contract asks.
    unsafe { (bogl_game.entry)() };
    pause(Pause::Event(Event::Finished));
    unreachable!()
}

#[unsafe(no_mangle)]
extern "C" fn bogl_read_input(site: Site) {
    pause(Pause::Event(Event::Input(site)));
}

#[unsafe(no_mangle)]
extern "C" fn bogl_take() -> u64 {
    with_shared(|shared| {
        let mut reader = Reader(&shared.queue[shared.taken..]);
        let word = reader.word();
        shared.taken = shared.queue.len() - reader.0.len();
        word
    })
}

#[unsafe(no_mangle)]
extern "C" fn bogl_put(word: u64) {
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

#[unsafe(no_mangle)]
extern "C" fn bogl_show_board() {
    pause(Pause::Event(Event::Board));
}

#[unsafe(no_mangle)]
extern "C" fn bogl_show(index: usize) {
    pause(Pause::Event(Event::Show(index)));
}

#[unsafe(no_mangle)]
extern "C" fn bogl_seed() -> u64 {
    with_shared(|shared| shared.seed)
}

#[unsafe(no_mangle)]
extern "C" fn bogl_fail(fault: Fault, site: Site, x: i64, y: i64) -> ! {
    fail(Failure::Fault { fault, site, x, y })
}

#[unsafe(no_mangle)]
extern "C" fn bogl_allocate(bytes: u64) -> *mut u8 {
    with_shared(|shared| shared.heap.allocate(bytes as usize))
        .unwrap_or_else(|| fail(Failure::OutOfMemory))
}

#[unsafe(no_mangle)]
extern "C" fn bogl_check_block(event: BlockEvent, block: Option<&mut BlockHeader>) {
    if let Err(what) = with_shared(|shared| shared.block_checker.check(event, block)) {
        fail(Failure::MemoryCheck(what));
    }
}
