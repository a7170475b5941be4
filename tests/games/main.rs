//! Compiled games, as players, bots and the people who hand them out meet them.

// These tests drive games through a Unix shell and terminal. `cases` plays games on any host.
#![cfg(target_os = "linux")]

#[path = "../support/mod.rs"]
mod support;

mod distribution;
mod json;
mod memory;
mod picking;
mod piped;
mod saving;
mod signals;
mod talking;
mod terminal;
mod windows;

use std::process::Command;

use support::{Folder, Ran, has_tool, terminal::Terminal};

/// Three marks on a board. Some rows lead to each kind of run-time error.
const MARKS: &str = include_str!("fixtures/marks.bgl");

/// Its result is the sum of its two arguments and the inputs up to `Quit`.
const SUM: &str = include_str!("fixtures/sum.bgl");

/// Shows a fresh roll before each input, which is the bound of the next. 1 ends it.
const DICE: &str = include_str!("fixtures/dice.bgl");

/// `spin` never ends. It starts once `spinning` has been shown.
const SPIN: &str = "game Spin
    spin : Int -> Int
    spin(n) = if n == 0 then 0 else spin(n * 3 + 2 * (n % 5) + 2)
    main : Int
    main = show \"spinning\" in 1 + spin(1)";

const TARGETS: [&str; 2] = ["x86_64", "aarch64"];

/// A folder that holds `source` and its executable, `game`.
fn compiled(source: &str) -> Folder {
    compiled_with(source, &[])
}

fn compiled_with(source: &str, options: &[&str]) -> Folder {
    let folder = Folder::with_game(source);
    folder.boglc(&[&["game.bgl", "-o", "game"], options].concat()).succeeded();
    folder
}

/// A game that only gives back its input.
fn echo(input_type: &str) -> Folder {
    compiled(&format!("game Echo\n{input_type}\nmain : Input\nmain = input\n"))
}

fn play(folder: &Folder, arguments: &[&str], input: &str) -> Ran {
    let mut command = folder.command(folder.path("game"));
    command.args(arguments);
    support::run(command, input)
}

/// Whether boglc has the target's runtime. If not, the test is skipped.
fn can_link(target: &str) -> bool {
    let runtime = boglc_codegen::runtimes::object(target.parse().unwrap());
    runtime.inspect_err(|_| support::skip(&format!("there is no runtime for {target}"))).is_ok()
}

/// For each target that can be tried here: `source` compiled for it, and the shell's words for
/// starting the game.
fn on_each_target(source: &str, mut check: impl FnMut(&Folder, &str)) {
    for target in TARGETS {
        let emulator = format!("qemu-{target}");
        if target == std::env::consts::ARCH {
            check(&compiled(source), "./game");
        } else if can_link(target) && has_tool(&emulator) {
            check(&compiled_with(source, &["--target", target]), &format!("{emulator} ./game"));
        }
    }
}

/// Runs a shell script on a terminal.
fn at_terminal(folder: &Folder, script: &str) -> Terminal {
    let mut command: Command = folder.command("sh");
    command.args(["-c", script]).env("LC_ALL", "C.UTF-8");
    Terminal::start(&command)
}

/// Waits until the screen ends with `text`.
#[track_caller]
fn expect(terminal: &mut Terminal, text: &str) {
    terminal.wait_until(text, |terminal| terminal.text().trim_end().ends_with(text));
}
