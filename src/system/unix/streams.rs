//! Standard input, output and error.

use crate::system::Stream;
use std::fs::File;
use std::os::fd::AsFd;
use std::path::Path;

/// Waits until a non-blocking stream has bytes to read, or room to write.
pub fn wait_for(stream: Stream) {
    let (fd, events) = match stream {
        Stream::Input => (libc::STDIN_FILENO, libc::POLLIN),
        Stream::Output => (libc::STDOUT_FILENO, libc::POLLOUT),
        Stream::Errors => (libc::STDERR_FILENO, libc::POLLOUT),
    };
    // SAFETY: the pointer is to one live `pollfd`.
    unsafe { libc::poll(&mut libc::pollfd { fd, events, revents: 0 }, 1, -1) };
}

/// Readies the terminal for colours, and tells whether it has them.
pub fn enable_colours() -> bool {
    true
}

/// Whether a path names this process's standard output, as `/dev/stdout` does.
pub fn is_standard_output(path: &Path) -> bool {
    ["/dev/stdout", "/dev/fd/1", "/proc/self/fd/1"].iter().any(|name| path == Path::new(name))
}

/// Whether the reader of standard output has left.
pub fn standard_output_is_closed() -> bool {
    let mut output = libc::pollfd { fd: libc::STDOUT_FILENO, events: 0, revents: 0 };
    // SAFETY: the pointer is to one live `pollfd`. With no events asked for, only faults count.
    unsafe { libc::poll(&mut output, 1, 0) > 0 }
}

/// The length of standard input, if it is an ordinary file.
pub fn standard_input_length() -> Option<u64> {
    let metadata =
        File::from(std::io::stdin().as_fd().try_clone_to_owned().ok()?).metadata().ok()?;
    metadata.is_file().then_some(metadata.len())
}

/// Ends the process without allocating.
pub fn exit_at_once(message: &[u8], status: u8) -> ! {
    // SAFETY: the message is valid for its length.
    unsafe {
        libc::write(libc::STDERR_FILENO, message.as_ptr().cast(), message.len());
        libc::_exit(status.into())
    }
}
