//! The game's stack. Generated code has no depth checks: it runs into pages that cannot be
//! touched, and either more are opened or the game is stopped.

use core::{
    ops::Range,
    ptr,
    sync::atomic::{AtomicPtr, AtomicUsize, Ordering::Relaxed},
};

use rustix::{
    mm::{self, MapFlags, MprotectFlags, ProtFlags},
    process::{Resource, getrlimit},
};

use super::{architecture, memory};
use crate::process::{
    freestanding::Global,
    machine::{self, Place, budget},
};

/// A multiple of every page size. The lowest unit is never opened.
const UNIT: usize = 1 << 20;
const FIRST_OPEN: usize = 4 * UNIT;
const LARGEST_STEP: usize = 16 * UNIT;

// Atomic, because signal handlers read them.
static START: AtomicUsize = AtomicUsize::new(0);
static OPEN_FROM: AtomicUsize = AtomicUsize::new(0);
static END: AtomicUsize = AtomicUsize::new(0);
/// Where the side that is not running left off.
static OTHER_SIDE: AtomicPtr<u8> = AtomicPtr::new(ptr::null_mut());
static ENTRY: Global<Option<extern "C" fn() -> !>> = Global::new(None);

/// As much of `wanted` as the system gives, leaving half of any cap on addresses for boards.
/// The first [`enter`] calls `entry` on it.
pub fn create(wanted: usize, entry: extern "C" fn() -> !) -> bool {
    let cap = getrlimit(Resource::As).current.map_or(usize::MAX, |cap| cap as usize);
    let mut units = wanted.min(cap / 2).div_ceil(UNIT).max(1);
    while units > 0 {
        let (bytes, flags) = ((units + 1) * UNIT, MapFlags::NORESERVE | MapFlags::STACK);
        if let Some(start) = memory::map_with(bytes, ProtFlags::empty(), flags) {
            let start = start.expose_provenance();
            START.store(start, Relaxed);
            END.store(start + bytes, Relaxed);
            OPEN_FROM.store(start + bytes, Relaxed);
            // SAFETY: the stack is new, so nothing runs on it or reads `ENTRY`.
            unsafe {
                *ENTRY.get() = Some(entry);
                if open(FIRST_OPEN.min(units * UNIT)) {
                    rewind();
                    return true;
                }
                destroy();
            }
        }
        units /= 2;
    }
    false
}

/// # Safety
///
/// For this and the next two: the stack must exist, and the caller be on the runtime's.
pub unsafe fn destroy() {
    let (start, end) = (START.load(Relaxed), END.load(Relaxed));
    [&START, &OPEN_FROM, &END].into_iter().for_each(|address| address.store(0, Relaxed));
    // SAFETY: `create` mapped it, and the caller's promise.
    unsafe { memory::unmap(ptr::with_exposed_provenance_mut(start), end - start) };
}

/// Makes the next [`enter`] start afresh.
pub unsafe fn rewind() {
    let top = ptr::with_exposed_provenance_mut(END.load(Relaxed));
    // SAFETY: the caller's promise.
    unsafe {
        if let Some(entry) = *ENTRY.get() {
            OTHER_SIDE.store(architecture::first_frame(top, entry), Relaxed);
        }
    }
}

/// Runs the game until it calls [`leave`].
#[inline(always)]
pub unsafe fn enter() {
    // SAFETY: `OTHER_SIDE` is a frame that `switch` or `first_frame` made.
    unsafe { architecture::switch(OTHER_SIDE.as_ptr()) };
}

/// # Safety
///
/// The caller must be running for [`enter`].
#[inline(always)]
pub unsafe fn leave() {
    // SAFETY: the runtime's frame is waiting in `OTHER_SIDE`, and a switch is the same both ways.
    unsafe { enter() };
}

/// It can be read from any stack pointer within it to its end.
pub fn extent() -> Range<usize> {
    OPEN_FROM.load(Relaxed)..END.load(Relaxed)
}

/// For a bad access at `address`. Gives whether it was the stack's and can be tried again.
pub(super) fn grow_to(address: usize, place: Place) -> bool {
    let (start, extent) = (START.load(Relaxed), extent());
    if !(start..extent.start).contains(&address) {
        return false;
    }
    let step = (extent.len() / 4).next_multiple_of(UNIT).min(LARGEST_STEP);
    let bytes = (extent.len() + step).min(extent.end - start - UNIT);
    if bytes > extent.len() && budget::allows_stack(bytes, place) && open(bytes) {
        return true;
    }
    machine::overflow(place)
}

/// Lets the game use the stack's last `bytes`.
fn open(bytes: usize) -> bool {
    let from = END.load(Relaxed) - bytes;
    let (pages, added) = (ptr::with_exposed_provenance_mut(from), OPEN_FROM.load(Relaxed) - from);
    // SAFETY: the pages are the stack's, and only gain rights.
    let opened = unsafe { mm::mprotect(pages, added, MprotectFlags::READ | MprotectFlags::WRITE) };
    opened.inspect(|()| OPEN_FROM.store(from, Relaxed)).is_ok()
}
