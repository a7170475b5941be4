//! Windows programs under Wine. All share one prefix and one server, so each starts quickly.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::OnceLock;

/// The server stays this many seconds after the last program, and then ends by itself.
const PERSISTENCE: &str = "-p60";

/// A command that runs `program`, or why there is none.
pub fn command(program: impl AsRef<Path>) -> Result<Command, String> {
    static BOOTED: OnceLock<Result<(), String>> = OnceLock::new();
    BOOTED.get_or_init(boot).clone()?;
    let mut command = in_prefix("wine");
    command.arg(program.as_ref());
    Ok(command)
}

/// `WINEPREFIX`, or a folder among the build's files.
pub fn prefix() -> PathBuf {
    std::env::var_os("WINEPREFIX")
        .map_or_else(|| super::repository().join("target/wine"), PathBuf::from)
}

/// Wine's services keep the files of the program that started them, so none of ours may be it.
fn boot() -> Result<(), String> {
    let run = |program, argument| {
        let mut command = in_prefix(program);
        command.arg(argument).stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::null());
        command.status().map_err(|error| format!("`{program}` does not start: {error}"))
    };
    std::fs::create_dir_all(prefix()).map_err(|error| error.to_string())?;
    // This fails, and does no harm, if a server is running already.
    run("wineserver", PERSISTENCE)?;
    match run("wine", "hostname")? {
        status if status.success() => Ok(()),
        status => Err(format!("Wine cannot start a program: {status}")),
    }
}

fn in_prefix(program: &str) -> Command {
    let mut command = at_fixed_addresses(program);
    // Otherwise a new prefix offers to download the first two, and a crash waits in a debugger.
    command.env("WINEPREFIX", prefix()).env("WINEDLLOVERRIDES", "mscoree,mshtml,winedbg.exe=");
    command.env("WINEDEBUG", "-all");
    command
}

/// Debian's Wine does not reserve the page that Windows has at 0x7ffe0000. Linux puts the heap there
/// about once in 8,000 starts, and that start fails. A container may not let this be turned off.
fn at_fixed_addresses(program: &str) -> Command {
    static IS_ALLOWED: OnceLock<bool> = OnceLock::new();
    let fixed = |program: &str| {
        let mut command = Command::new("setarch");
        command.args(["-R", program]);
        command
    };
    let is_allowed = || fixed("true").output().is_ok_and(|output| output.status.success());
    if *IS_ALLOWED.get_or_init(is_allowed) { fixed(program) } else { Command::new(program) }
}
