//! boglc's commands, run as a user runs them.

mod check;
mod compile;
mod explain;
#[cfg(target_os = "linux")]
mod faults;
#[cfg(target_os = "linux")]
mod inherited;
mod manual;
mod marking;
mod repl;
mod run;
#[path = "../support/mod.rs"]
mod support;
mod talking;
mod test;
#[cfg(windows)]
mod windows;

/// A game's file on this system.
fn game_file(name: &str) -> String {
    format!("{name}{}", std::env::consts::EXE_SUFFIX)
}

const DOUBLE: &str = "\
game Double
type Input = Int

double : Int -> Int
double(n) = n * 2

forever : Int -> Int
forever(n) = while n > 0 do n % 7 + 1

main : Int
main = double(input)
";

const ILL_TYPED: &str = "game Wrong\n\nmain : Int\nmain = True\n";

const WARNED: &str = "game Warned\n\nhalf : Int\nhalf = 1 / 0\n\nmain : Int\nmain = 7\n";
