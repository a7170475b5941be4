//! The standard streams, made to wait even if whoever started boglc left them non-blocking.

use crate::system::{self, Stream};
use std::io::{self, ErrorKind, Read, Write};

pub fn input() -> impl Read + Send {
    Waiting(io::stdin(), Stream::Input)
}

pub fn output() -> impl Write {
    Waiting(io::stdout().lock(), Stream::Output)
}

/// If standard error cannot be written, there is nowhere left to say so.
pub fn write_error(text: &str) {
    let _ = Waiting(io::stderr().lock(), Stream::Errors).write_all(text.as_bytes());
}

struct Waiting<S>(S, Stream);

impl<S> Waiting<S> {
    fn retry<T>(&mut self, mut act: impl FnMut(&mut S) -> io::Result<T>) -> io::Result<T> {
        loop {
            match act(&mut self.0) {
                Err(error) if error.kind() == ErrorKind::WouldBlock => system::wait_for(self.1),
                result => return result,
            }
        }
    }
}

impl<S: Read> Read for Waiting<S> {
    fn read(&mut self, bytes: &mut [u8]) -> io::Result<usize> {
        self.retry(|stream| stream.read(bytes))
    }
}

impl<S: Write> Write for Waiting<S> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.retry(|stream| stream.write(bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.retry(S::flush)
    }
}
