//! What the worker calls. A question, and then its answer, lies in one buffer.

use std::sync::{Mutex, MutexGuard};

static BUFFER: Mutex<Vec<u8>> = Mutex::new(Vec::new());

fn buffer() -> MutexGuard<'static, Vec<u8>> {
    BUFFER.lock().expect("a panic ends the instance")
}

// SAFETY: nothing else in the module has a name that starts with `playground_`.
#[unsafe(no_mangle)]
extern "C" fn playground_resize(length: usize) {
    buffer().resize(length, 0);
}

// SAFETY: as above.
#[unsafe(no_mangle)]
extern "C" fn playground_address() -> *mut u8 {
    buffer().as_mut_ptr()
}

// SAFETY: as above.
#[unsafe(no_mangle)]
extern "C" fn playground_length() -> usize {
    buffer().len()
}

/// After a trap, the buffer holds the panic's message, or nothing if the stack or memory ran out.
// SAFETY: as above.
#[unsafe(no_mangle)]
extern "C" fn playground_answer() {
    std::panic::set_hook(Box::new(|panic| *buffer() = panic.to_string().into_bytes()));
    let question = std::mem::take(&mut *buffer());
    let answer = crate::answer(&question).expect("the page asks only what the protocol has");
    *buffer() = answer.to_string().into_bytes();
}
