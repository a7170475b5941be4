//! `boglc run FILE [EXPR]`

use crate::failure::Outcome;
use crate::load::{self, Entry};
use crate::report::Reporter;
use crate::{pipeline, programs};
use clap::ValueHint;
use std::ffi::OsString;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Arguments {
    /// The program
    #[arg(value_hint = ValueHint::FilePath)]
    file: PathBuf,
    /// The expression to evaluate [default: main, play or result]
    #[arg(value_name = "EXPR", allow_hyphen_values = true, value_parser = parse_expression)]
    expression: Option<String>,
    /// The same as EXPR
    #[arg(long, value_name = "EXPR", allow_hyphen_values = true, conflicts_with = "expression")]
    entry: Option<String>,
    /// Take the game's input from a file, such as a saved game
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    input: Option<OsString>,
    #[command(flatten)]
    showing: pipeline::Showing,
    #[command(flatten)]
    seed: pipeline::Seed,
    /// The game's own command line
    #[arg(last = true, value_name = "ARGUMENTS")]
    game_arguments: Vec<OsString>,
    #[command(flatten)]
    language: load::Language,
    #[command(flatten)]
    code: pipeline::Settings,
}

/// An expression may start with one minus. With two it would be a comment, so an option was meant.
fn parse_expression(text: &str) -> Result<String, &'static str> {
    if text.starts_with("--") {
        return Err("`boglc run` has no such option; options for the game go after `--`");
    }
    Ok(text.to_owned())
}

pub fn execute(arguments: Arguments, reporter: Reporter) -> Outcome {
    let Arguments { file, expression, entry, input, showing, seed, game_arguments, language, code } =
        arguments;
    crate::target::host()?;
    let expression = expression.or(entry);
    let entry = expression.as_deref().map_or(Entry::Default, Entry::Expression);
    let game = code.game(&language.read(&file)?.load(entry, reporter)?, showing.boards)?;
    let name = programs::game_name(&file).unwrap_or_default().to_string_lossy();
    let input = input.into_iter().flat_map(|path| ["--input".into(), path]);
    let Err(error) = game
        .replace_process(&name, |game| game.args(seed.for_game()).args(input).args(game_arguments));
    Err(pipeline::cannot_start(error))
}
