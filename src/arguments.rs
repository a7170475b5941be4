//! The command line: which command, and the options that several commands share.

use crate::commands::{check, compile, completions, explain, fmt, lsp, repl, run, test};
use crate::report::Reporter;
use boglc_codegen::{Architecture, runtimes};
use clap::{CommandFactory, Parser, Subcommand};
use std::sync::LazyLock;

const EXAMPLES: &str = "Examples:
  boglc run game.bgl         play a game
  boglc game.bgl -o game     make a game to hand out
  boglc repl game.bgl        try out its functions";

static VERSION: LazyLock<String> = LazyLock::new(|| {
    let linkable = Architecture::ALL.into_iter().filter(|&each| runtimes::object(each).is_ok());
    let names: Vec<_> = linkable.map(Architecture::name).collect();
    format!("{}\ntargets: {}", env!("CARGO_PKG_VERSION"), names.join(", "))
});

/// Compiles BoGL, the board game language, to small and fast executables
#[derive(Parser)]
#[command(name = "boglc", version = VERSION.as_str(), after_help = EXAMPLES)]
#[command(args_conflicts_with_subcommands = true, args_override_self = true)]
#[command(arg_required_else_help = true)]
#[command(override_usage = "boglc [OPTIONS] <FILE>\n       boglc <COMMAND> ...")]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Option<Command>,
    #[command(flatten)]
    pub compile: compile::Arguments,
    #[command(flatten)]
    pub reporter: Reporter,
}

#[derive(Subcommand)]
pub enum Command {
    /// Compile a game and play it
    Run(run::Arguments),
    /// Report errors and warnings only
    Check(check::Arguments),
    /// Evaluate expressions as you type them
    Repl(repl::Arguments),
    /// Run the examples written in comments
    Test(test::Arguments),
    /// Show how an expression is typed or evaluated
    Explain(explain::Arguments),
    /// Lay programs out in the one style
    Fmt(fmt::Arguments),
    /// Serve an editor, on standard input and output
    Lsp(lsp::Arguments),
    /// Print a script that completes boglc's commands in a shell
    Completions(completions::Arguments),
}

pub fn command_names() -> Vec<String> {
    Arguments::command().get_subcommands().map(|command| command.get_name().to_owned()).collect()
}
