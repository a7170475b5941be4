//! The command line: which command, and the options that several commands share.

use crate::commands::{check, compile, completions, explain, fmt, lsp, playtest, repl, run, test};
use crate::report::{self, Reporter};
use crate::target::Target;
use crate::{output, pointers, standard};
use clap::{CommandFactory, Parser, Subcommand};
use std::ffi::OsString;
use std::path::Path;
use std::sync::LazyLock;
use std::{env, io};

const EXAMPLES: &str = "Examples:
  boglc run game.bgl           play a game
  boglc game.bgl -o game       make a game to hand out
  boglc game.bgl --target web  make a page that plays anywhere
  boglc repl game.bgl          try out its functions";

static VERSION: LazyLock<String> = LazyLock::new(|| {
    format!("{}\ntargets: {}", env!("CARGO_PKG_VERSION"), Target::available().join(", "))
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
    /// Play a game at random, to find its mistakes
    Playtest(playtest::Arguments),
    /// Show how an expression is typed or evaluated
    Explain(explain::Arguments),
    /// Lay programs out in the one style
    Fmt(fmt::Arguments),
    /// Serve an editor, on standard input and output
    Lsp(lsp::Arguments),
    /// Print a script that completes boglc's commands in a shell
    Completions(completions::Arguments),
}

impl Arguments {
    /// The error is the exit status, after help, the version or a complaint has been printed.
    pub fn read() -> Result<Self, u8> {
        let words = with_levels_apart(env::args_os().collect());
        Self::try_parse_from(&words).map_err(|error| {
            let text = error.render();
            let text = |colour| if colour { text.ansi().to_string() } else { text.to_string() };
            if !error.use_stderr() {
                // A reader that leaves early has had all the help that it wants.
                let _ = output::print(text(report::wants_colour(&io::stdout())));
                return 0;
            }
            standard::write_error(&match pointer(&words) {
                Some(pointer) => format!("error: {pointer}\n"),
                None => text(report::wants_colour(&io::stderr())),
            });
            2
        })
    }
}

/// This has to be known before any thread starts, and so before the command line is parsed.
pub fn uses_every_core() -> bool {
    env::args_os().nth(1).is_some_and(|command| command == "test")
}

/// `run` takes an expression that starts with a minus, so clap would take `-O0` for one. No
/// expression starts `-O`: a symbol cannot be negated.
fn with_levels_apart(mut words: Vec<OsString>) -> Vec<OsString> {
    if words.get(1).is_none_or(|command| command != "run") {
        return words;
    }
    let for_game = words.split_off(words.iter().position(|w| w == "--").unwrap_or(words.len()));
    let apart = |word: OsString| match word.to_str().and_then(|word| word.split_once('O')) {
        Some((flags @ "-", level)) | Some((flags @ "-g", level @ ("0" | "2")))
            if !level.is_empty() =>
        {
            vec![format!("{flags}O").into(), level.trim_start_matches('=').into()]
        }
        _ => vec![word],
    };
    words.into_iter().flat_map(apart).chain(for_game).collect()
}

/// What a command line that cannot be parsed was probably meant to do.
fn pointer(words: &[OsString]) -> Option<String> {
    let words: Vec<_> = words.iter().skip(1).map(|word| word.to_string_lossy()).collect();
    let first = words.first()?;
    let second = words.get(1).map(|word| &**word).filter(|word| !word.starts_with('-'));
    match &**first {
        "explain" | "--explain" => pointers::for_lesson(second?),
        _ if Path::new(&**first).exists() || command_names().iter().any(|n| n == first) => None,
        _ => pointers::for_command(first, second),
    }
}

pub fn command_names() -> Vec<String> {
    Arguments::command().get_subcommands().map(|command| command.get_name().to_owned()).collect()
}
