//! The text of `--help` and of the `help` command.

use alloc::{string::String, vec::Vec};

use super::{game::Game, stdout::Stdout};
use crate::{
    literal::describe::{Expected, named_parts},
    schema::Ty,
    text::{Printable, Sink, lossy},
};

pub const COMMANDS: &str = "  undo       take back the last move
  restart    start again
  save FILE  write the moves so far to FILE
  help       show what may be typed
  quit       stop playing
";

pub fn usage(game: &Game, program: &[u8]) {
    let parameters = || (0..game.parameter_count()).map(|index| game.question(index));
    let program = lossy(program);
    write!(Stdout, "{}, a game written in BoGL\n\nUsage: {}", game.name, Printable(&program));
    Stdout.put(" [OPTIONS]");
    for question in parameters() {
        write!(Stdout, " [{}]", question.parameter.unwrap_or_default());
    }
    if game.parameter_count() > 0 {
        Stdout.put("\n\nArguments, asked for if they are missing:");
    }
    for question in parameters() {
        write!(Stdout, "\n  {}: {}", question.parameter.unwrap_or_default(), choices(question.ty));
    }
    write!(
        Stdout,
        "\n\nEach line of input is {}.

Options:
  --input FILE  take the moves in FILE, such as a saved game
  --json        write one JSON object a line, for another program to read
  --seed N      draw the same random numbers as any other game with this seed
  -h, --help    show this

At a terminal you can also type:
{COMMANDS}",
        choices(game.input())
    );
}

/// All that may be typed for a type, with no name left out.
pub fn choices(ty: Ty) -> String {
    let (mut text, mut parts) = (String::new(), Vec::new());
    write!(text, "{}", Expected::full(ty));
    named_parts(ty, &mut parts);
    for (index, &part) in parts.iter().enumerate() {
        let lead = if index == 0 { ", where a part may be" } else { "; and another" };
        write!(text, "{lead} {}", Expected::full(part));
    }
    text
}
