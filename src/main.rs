//! The `boglc` command: files, terminals and processes around the compiler's crates.

mod arguments;
mod commands;
mod failure;
mod input;
mod load;
mod output;
mod pipeline;
mod programs;
mod report;
mod system;

use boglc_frontend::limits::STACK_BYTES;
use clap::Parser;
use std::io::{self, Write};
use std::panic::{self, PanicHookInfo};
use std::process::ExitCode;
use std::thread;

/// The exit status after a bug in boglc: the one that every Rust program gives for a panic.
const BUG_STATUS: u8 = 101;

fn main() -> ExitCode {
    panic::set_hook(Box::new(report_bug));
    system::prepare_process();
    ExitCode::from(on_large_stack(|| commands::execute(arguments::Arguments::parse())))
}

/// The compiler recurses on nesting. Under a tight memory limit a smaller stack has to do.
fn on_large_stack(work: fn() -> u8) -> u8 {
    let worker = [1, 4, 16]
        .into_iter()
        .find_map(|share| thread::Builder::new().stack_size(STACK_BYTES / share).spawn(work).ok());
    match worker {
        Some(worker) => worker.join(),
        None => panic::catch_unwind(work),
    }
    .unwrap_or(BUG_STATUS)
}

fn report_bug(panic: &PanicHookInfo<'_>) {
    let cause = panic.payload_as_str().unwrap_or("no details");
    let place = panic.location().map(|place| format!(" at {place}")).unwrap_or_default();
    let _ = writeln!(io::stderr(), "error: {}", failure::bug_message(format!("{cause}{place}")));
    let backtrace = std::backtrace::Backtrace::capture();
    if backtrace.status() == std::backtrace::BacktraceStatus::Captured {
        let _ = writeln!(io::stderr(), "{backtrace}");
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::{env, process};

    /// The hook belongs to the whole process, so the test starts itself again to try it.
    #[test]
    fn a_panic_is_owned_up_to() {
        if env::var_os("BOGLC_TEST_PANIC").is_some() {
            panic::set_hook(Box::new(report_bug));
            process::exit(on_large_stack(|| panic!("two and two made five")).into());
        }
        let mut again = process::Command::new(env::current_exe().unwrap());
        again.arg("a_panic_is_owned_up_to").env("BOGLC_TEST_PANIC", "1").env("RUST_BACKTRACE", "0");
        let ended = again.output().unwrap();
        let message = String::from_utf8(ended.stderr).unwrap();
        assert_eq!(ended.status.code(), Some(BUG_STATUS.into()));
        assert!(message.starts_with("error: this is a bug in boglc"), "{message}");
        assert!(message.contains("two and two made five at src/main.rs"), "{message}");
    }
}
