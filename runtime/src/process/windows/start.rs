//! The start and the end of the process.

use alloc::{string::String, vec::Vec};
use core::sync::atomic::{AtomicBool, AtomicU32, Ordering::SeqCst};

use windows_sys::Win32::{
    Foundation::STATUS_CONTROL_C_EXIT,
    System::{
        Console::{CTRL_BREAK_EVENT, CTRL_C_EVENT},
        Diagnostics::Debug::{CONTEXT, CONTEXT_CONTROL_AMD64, CONTEXT_INTEGER_AMD64},
        Threading::{THREAD_GET_CONTEXT, THREAD_SUSPEND_RESUME},
    },
};

use super::{kernel32::*, stack, tty, wide};
use crate::{
    command_line,
    process::{self, Stream, machine},
    text::Sink,
};

static MAIN_THREAD: AtomicU32 = AtomicU32::new(0);
/// Ctrl-C waits while this is set.
pub(super) static IS_SAVING: AtomicBool = AtomicBool::new(false);

/// Every Windows linker starts a console program at this name.
#[unsafe(export_name = "mainCRTStartup")]
extern "win64" fn start() -> ! {
    MAIN_THREAD.store(GetCurrentThreadId(), SeqCst);
    SetConsoleCtrlHandler(on_control_key, 1);
    let (line, mut len) = (GetCommandLineW(), 0);
    // SAFETY: the line ends with a zero, and lasts as long as the process.
    let line = unsafe {
        while line.add(len).read_volatile() != 0 {
            len += 1;
        }
        core::slice::from_raw_parts(line, len)
    };
    let words = command_line::split(&wide::to_utf8(line));
    let arguments: Vec<&[u8]> = words.iter().map(String::as_bytes).collect();
    process::exit(process::main(&arguments))
}

/// An environment variable, unless it is missing or empty.
pub(super) fn variable(name: &str) -> Option<String> {
    let name = wide::from_utf8(name.as_bytes());
    // SAFETY: the name ends with a zero, and `filled` gives the buffer's true length.
    wide::filled(&|value, room| unsafe { GetEnvironmentVariableW(name.as_ptr(), value, room) })
}

/// From the clocks and the process's number: Windows' own generator is in another library, which
/// would slow every game's start.
pub fn random_word() -> u64 {
    let (mut time, mut ticks) = (0, 0);
    GetSystemTimeAsFileTime(&mut time);
    QueryPerformanceCounter(&mut ticks);
    let mix =
        |word: u64, part: u64| (word.rotate_left(29) ^ part).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    [time, GetCurrentProcessId().into(), ticks].into_iter().fold(0, mix)
}

pub fn exit(status: u8) -> ! {
    if has_own_window() {
        FlushConsoleInputBuffer(Stream::Input.handle());
        Stream::Output.put("\nPress any key to close this window.");
        tty::wait_for_key();
        Stream::Output.put("\n");
    }
    tty::give_back();
    ExitProcess(status.into())
}

/// As after a double click: no shell shares the console, so it closes with the game.
fn has_own_window() -> bool {
    let mut ids = [0; 2];
    Stream::Input.is_terminal()
        && Stream::Output.is_terminal()
        // SAFETY: there is room for two.
        && unsafe { GetConsoleProcessList(ids.as_mut_ptr(), 2) } == 1
}

/// Runs on a thread of its own, so it first stops the game's for good.
extern "win64" fn on_control_key(event: u32) -> Bool {
    if event != CTRL_C_EVENT && event != CTRL_BREAK_EVENT {
        return Bool::FALSE;
    }
    while IS_SAVING.load(SeqCst) {
        Sleep(1);
    }
    // With no thread to open, a second Ctrl-C does not wait for the message.
    let access = THREAD_SUSPEND_RESUME | THREAD_GET_CONTEXT;
    let thread = OpenThread(access, Bool::FALSE, MAIN_THREAD.swap(0, SeqCst));
    let flags = CONTEXT_CONTROL_AMD64 | CONTEXT_INTEGER_AMD64;
    let mut context = Context(CONTEXT { ContextFlags: flags, ..Default::default() });
    let is_stopped =
        SuspendThread(thread) != u32::MAX && GetThreadContext(thread, &mut context).is_true();
    tty::give_back();
    if is_stopped {
        machine::report_interruption(stack::place(&context.0));
    }
    // `ExitProcess` could wait for a lock that the stopped thread holds.
    TerminateProcess(GetCurrentProcess(), STATUS_CONTROL_C_EXIT as u32)
}
