//! Buffered standard output.

use super::{Stream, freestanding::Global, system};
use crate::text::Sink;

const CAPACITY: usize = 32 << 10;
/// Time for the other end of a pipe to start.
const HOLD_MILLISECONDS: u32 = 100;

struct Buffer {
    len: usize,
    /// See [`hold_opening`].
    is_held: bool,
    bytes: [u8; CAPACITY],
}

static BUFFER: Global<Buffer> =
    Global::new(Buffer { len: 0, is_held: false, bytes: [0; CAPACITY] });

pub struct Stdout;

impl Sink for Stdout {
    fn put(&mut self, text: &str) {
        // SAFETY: the reference ends with this call, which reaches no other user of the buffer.
        let buffer = unsafe { BUFFER.get() };
        if let (&[byte], Some(next)) = (text.as_bytes(), buffer.bytes.get_mut(buffer.len)) {
            (*next, buffer.len) = (byte, buffer.len + 1);
            return;
        }
        if text.len() > CAPACITY - buffer.len {
            buffer.flush();
        }
        match buffer.bytes.get_mut(buffer.len..buffer.len + text.len()) {
            Some(room) => {
                room.copy_from_slice(text.as_bytes());
                buffer.len += text.len();
            }
            None => write(text.as_bytes()),
        }
    }
}

pub fn flush() {
    // SAFETY: as in `put`.
    unsafe { BUFFER.get() }.flush();
}

/// Keeps what a game shows before its first read back, if input is there already. That input may
/// be a saved game with another seed.
pub fn hold_opening() {
    // SAFETY: as in `put`.
    unsafe { BUFFER.get() }.is_held = true;
}

pub fn flush_before_read() {
    // SAFETY: as in `put`.
    let buffer = unsafe { BUFFER.get() };
    if !(core::mem::take(&mut buffer.is_held)
        && Stream::Input.is_readable_within(HOLD_MILLISECONDS))
    {
        buffer.flush();
    }
}

/// Drops what has not been flushed.
pub fn discard() {
    // SAFETY: as in `put`.
    unsafe { BUFFER.get() }.len = 0;
}

impl Buffer {
    fn flush(&mut self) {
        write(&self.bytes[..self.len]);
        self.len = 0;
    }
}

fn write(bytes: &[u8]) {
    let Err(reason) = Stream::Output.write_all(bytes) else { return };
    if reason.is_closed_pipe() {
        system::exit(0);
    }
    writeln!(Stream::Error, "error: cannot write the game's output: {reason}");
    system::exit(1);
}
