//! The `boglc` command: files, terminals and processes around the compiler's crates.

mod arguments;
mod commands;
mod failure;
mod input;
mod load;
mod output;
mod pipeline;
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
