//! The `boglc` command: files, terminals and processes around the compiler's crates.

mod arguments;
mod commands;
mod failure;
mod input;
mod load;
mod output;
mod pipeline;
mod pointers;
mod programs;
mod report;
mod standard;
mod system;
mod target;
mod workers;

use arguments::Arguments;
use failure::Failure;
use std::backtrace::{Backtrace, BacktraceStatus};
use std::panic::{self, PanicHookInfo};
use std::process::ExitCode;

/// The exit status after a bug in boglc: the one that every Rust program gives for a panic.
const BUG_STATUS: u8 = 101;

fn main() -> ExitCode {
    panic::set_hook(Box::new(report_bug));
    system::prepare_process();
    system::tune_allocator(arguments::uses_every_core());
    let work = || Arguments::read().map_or_else(|status| status, commands::execute);
    ExitCode::from(workers::on_large_stack(work).unwrap_or(BUG_STATUS))
}

fn report_bug(panic: &PanicHookInfo<'_>) {
    let cause = panic.payload_as_str().unwrap_or("no details");
    let place = panic.location().map(|place| format!(" at {place}")).unwrap_or_default();
    let failure = Failure::bug(format!("{cause}{place}"));
    let message = format!("error: {failure}\n");
    if failure.status() != BUG_STATUS {
        system::exit_at_once(message.as_bytes(), failure.status());
    }
    standard::write_error(&message);
    let backtrace = Backtrace::capture();
    if backtrace.status() == BacktraceStatus::Captured {
        standard::write_error(&format!("{backtrace}\n"));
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
            let status = workers::on_large_stack(|| panic!("two and two made five"));
            process::exit(status.unwrap_or(BUG_STATUS).into());
        }
        let mut again = process::Command::new(env::current_exe().unwrap());
        again.arg("a_panic_is_owned_up_to").env("BOGLC_TEST_PANIC", "1").env("RUST_BACKTRACE", "0");
        let ended = again.output().unwrap();
        let message = String::from_utf8(ended.stderr).unwrap();
        assert_eq!(ended.status.code(), Some(BUG_STATUS.into()));
        assert!(message.starts_with("error: this is a bug in boglc"), "{message}");
        assert!(message.contains(&format!("made five at {}", file!())), "{message}");
    }
}
