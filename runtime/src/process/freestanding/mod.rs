//! What `std` and the C library would otherwise provide.

mod allocator;
mod memory;

use core::cell::UnsafeCell;

/// A variable of the whole process, which has one thread.
pub struct Global<T>(UnsafeCell<T>);

// SAFETY: a game never starts a second thread, and Windows' thread for Ctrl-C stops the first.
unsafe impl<T> Sync for Global<T> {}

impl<T> Global<T> {
    pub const fn new(value: T) -> Self {
        Self(UnsafeCell::new(value))
    }

    /// # Safety
    ///
    /// The reference must not be used after the next call of `get`.
    #[expect(clippy::mut_from_ref, reason = "the caller promises that it is the only one")]
    pub unsafe fn get(&self) -> &mut T {
        // SAFETY: the caller's promise.
        unsafe { &mut *self.0.get() }
    }
}

/// Ignoring the message lets the optimiser drop every panic's text and file name.
#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    super::abort("a fault in boglc's runtime stopped the game", super::INTERNAL_ERROR)
}

/// The precompiled `core` and `alloc` refer to these two, though nothing ever unwinds.
#[unsafe(no_mangle)]
extern "C" fn rust_eh_personality() {}

#[unsafe(no_mangle)]
extern "C" fn _Unwind_Resume() -> ! {
    unreachable!()
}
