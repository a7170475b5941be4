//! Where the REPL's lines come from, and how a game shares them.

use super::keyboard::Keyboard;
use super::shared_input::SharedInput;
use crate::failure::{Failure, Outcome, cause};
use crate::system::{self, Ending, Game, HeldSignals};
use crate::{input, output, pipeline, standard};
use boglc_frontend::decode;
use std::io::{self, BufRead, IsTerminal, Read};
use std::process::Stdio;

pub enum Console {
    Terminal(Box<Keyboard>),
    Pipe(SharedInput),
}

impl Console {
    pub fn open() -> Outcome<Self> {
        let opened = if io::stdin().is_terminal() {
            Keyboard::new().map(Box::new).map(Self::Terminal)
        } else {
            script().and_then(SharedInput::new).map(Self::Pipe)
        };
        opened.map_err(unreadable)
    }

    pub fn is_terminal(&self) -> bool {
        matches!(self, Self::Terminal(_))
    }

    /// `None` at the end of input.
    pub fn read_line(&mut self, prompt: &str, names: &[String]) -> Outcome<Option<String>> {
        match self {
            Self::Terminal(keyboard) => keyboard.read_line(prompt, names),
            Self::Pipe(shared) => read_bounded_line(shared.reader()),
        }
        .map_err(unreadable)
    }

    /// Builds a game and plays it to its end. At a terminal, Ctrl-C ends only the game.
    pub fn play(&self, seed: pipeline::Seed, build: impl FnOnce() -> Outcome<Game>) -> Outcome {
        let held = self.is_terminal().then(HeldSignals::survive_keyboard);
        let game = build()?;
        let input = match self {
            Self::Terminal(_) => Ok(Stdio::inherit()),
            Self::Pipe(shared) => shared.for_game(),
        };
        let child =
            input.and_then(|input| game.spawn(|game| game.args(seed.for_game()).stdin(input)));
        let mut child = child.map_err(pipeline::cannot_start)?;
        if let Some(held) = &held {
            held.pass_on(&child);
        }
        match Ending::from(child.wait().map_err(pipeline::cannot_start)?) {
            // A game ends quietly on a closed pipe, so its status does not tell.
            _ if system::standard_output_is_closed() => Err(Failure::OutputClosed),
            Ending::Exited => Ok(()),
            Ending::Interrupted => output::print("\nstopped\n"),
            Ending::Killed(how) => Err(Failure::Usage(how)),
        }
    }
}

/// A saved file is decoded as a source is. A pipe cannot be: its writer may be awaiting an answer.
fn script() -> io::Result<Box<dyn Read + Send>> {
    if system::standard_input_length().is_none_or(|length| length > input::MOST_BYTES as u64) {
        return Ok(Box::new(standard::input()));
    }
    let mut bytes = Vec::new();
    standard::input().read_to_end(&mut bytes)?;
    Ok(Box::new(io::Cursor::new(decode(&bytes))))
}

fn read_bounded_line(lines: &mut impl BufRead) -> io::Result<Option<String>> {
    let mut line = Vec::new();
    match lines.take(input::MOST_BYTES as u64 + 1).read_until(b'\n', &mut line)? {
        0 => Ok(None),
        length if length > input::MOST_BYTES => Err(io::Error::other("a line is too long")),
        _ => Ok(Some(decode(&line))),
    }
}

fn unreadable(error: io::Error) -> Failure {
    Failure::Usage(format!("cannot read standard input: {}", cause(&error)))
}
