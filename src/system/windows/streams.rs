//! Standard input, output and error.

use crate::system::Stream;
use std::fs::File;
use std::os::windows::io::{AsHandle, AsRawHandle};
use std::path::Path;
use std::time::Duration;
use std::{io, ptr, thread};
use windows_sys::Wdk::Storage::FileSystem as nt;
use windows_sys::Win32::Storage::FileSystem::{FILE_TYPE_DISK, GetFileType, WriteFile};
use windows_sys::Win32::System::Console as console;
use windows_sys::Win32::System::IO::IO_STATUS_BLOCK;
use windows_sys::Win32::System::Threading::{GetCurrentProcess, TerminateProcess};

/// Windows has no way to wait for a stream that does not block.
pub fn wait_for(_stream: Stream) {
    thread::sleep(Duration::from_millis(1));
}

/// Readies the console for colours, and tells whether it has them.
pub fn enable_colours() -> bool {
    let enable = |handle| {
        let mut mode = 0;
        // SAFETY: the pointer is to a live number. On a handle that is no console's, both only fail.
        unsafe {
            console::GetConsoleMode(handle, &mut mode) == 0
                || console::SetConsoleMode(
                    handle,
                    mode | console::ENABLE_VIRTUAL_TERMINAL_PROCESSING,
                ) != 0
        }
    };
    enable(io::stdout().as_raw_handle()) && enable(io::stderr().as_raw_handle())
}

/// Whether a path names this process's standard output. `CON` is the console, wherever that goes.
pub fn is_standard_output(_path: &Path) -> bool {
    false
}

/// Whether the reader of standard output has left.
pub fn standard_output_is_closed() -> bool {
    let (mut status, mut pipe) =
        (IO_STATUS_BLOCK::default(), nt::FILE_PIPE_LOCAL_INFORMATION::default());
    let (output, size) = (io::stdout().as_raw_handle(), size_of_val(&pipe) as u32);
    let kind = nt::FilePipeLocalInformation;
    // SAFETY: `pipe` is of the kind and the size given. On anything but a pipe, the call only fails.
    unsafe { nt::NtQueryInformationFile(output, &mut status, (&raw mut pipe).cast(), size, kind) };
    pipe.NamedPipeState == nt::FILE_PIPE_CLOSING_STATE
}

/// The length of standard input, if it is an ordinary file.
pub fn standard_input_length() -> Option<u64> {
    let input = File::from(io::stdin().as_handle().try_clone_to_owned().ok()?);
    // SAFETY: the handle is open.
    let is_file = unsafe { GetFileType(input.as_raw_handle()) } == FILE_TYPE_DISK;
    is_file.then(|| input.metadata().ok()).flatten().map(|file| file.len())
}

/// Runs a line editor. On a console it takes one key at a time, so later lines stay there.
pub fn leaving_later_lines<T>(edit: impl FnOnce() -> T) -> T {
    edit()
}

/// Ends the process without allocating.
pub fn exit_at_once(message: &[u8], status: u8) -> ! {
    let (errors, length) = (io::stderr().as_raw_handle(), message.len() as u32);
    // SAFETY: the message is valid for its length, and the count goes to a live number.
    unsafe {
        WriteFile(errors, message.as_ptr(), length, &mut 0, ptr::null_mut());
        TerminateProcess(GetCurrentProcess(), status.into());
    }
    std::process::abort()
}
