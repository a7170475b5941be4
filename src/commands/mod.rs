//! One module for each command.

pub mod check;
pub mod compile;
pub mod completions;
pub mod explain;
pub mod fmt;
pub mod lsp;
pub mod playtest;
pub mod repl;
pub mod run;
pub mod test;

use crate::arguments::{Arguments, Command};

/// Does what the command line asks, and gives the exit status.
pub fn execute(arguments: Arguments) -> u8 {
    let Arguments { command, compile, reporter } = arguments;
    let outcome = match command {
        None => compile::execute(compile, reporter),
        Some(Command::Run(arguments)) => run::execute(arguments, reporter),
        Some(Command::Check(arguments)) => check::execute(arguments, reporter),
        Some(Command::Repl(arguments)) => repl::execute(arguments, reporter),
        Some(Command::Test(arguments)) => test::execute(arguments, reporter),
        Some(Command::Playtest(arguments)) => playtest::execute(arguments, reporter),
        Some(Command::Explain(arguments)) => explain::execute(arguments, reporter),
        Some(Command::Fmt(arguments)) => fmt::execute(arguments, reporter),
        Some(Command::Lsp(arguments)) => lsp::execute(arguments),
        Some(Command::Completions(arguments)) => completions::execute(arguments),
    };
    let Err(failure) = outcome else { return 0 };
    reporter.failure(&failure);
    failure.status()
}
