//! Buffered standard output.

use super::{
    freestanding::Global,
    system::{self, Stream},
};
use crate::text::Sink;

const CAPACITY: usize = 32 << 10;

struct Buffer {
    len: usize,
    bytes: [u8; CAPACITY],
}

static BUFFER: Global<Buffer> = Global::new(Buffer { len: 0, bytes: [0; CAPACITY] });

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
