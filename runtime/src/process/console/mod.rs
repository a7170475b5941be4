//! The ways that a game talks to whoever plays it.

mod json;
mod keyboard;
mod plain;
mod screen;
mod terminal;

use alloc::{format, string::String};

pub use self::{json::Json, plain::Plain, terminal::Terminal};
use super::{
    Stream,
    game::{Game, Question},
    help,
    problem::Problem,
    save, stdout,
    system::Reason,
};
use crate::{
    schema::Schema,
    text::{
        Printable, Sink,
        lines::{LineError, Lines},
    },
    value::{Value, Words},
};

pub struct Prompt<'a> {
    pub game: &'a Game,
    pub question: Question<'a>,
    /// The inputs read so far.
    pub moves: usize,
    /// Whether the last line was blank, so that the question still stands.
    pub after_blank: bool,
}

pub type Asked = Result<(), LineError<Reason>>;

pub trait Console {
    /// Whether someone is there to try again. If so, mistakes are forgiven and commands obeyed.
    fn is_interactive(&self) -> bool;

    /// Whether that is a person at a keyboard, for whom the start of a symbol is enough.
    fn is_typed_at(&self) -> bool {
        self.is_interactive()
    }

    fn board(&mut self, board: Value);

    /// A line that the game shows.
    fn text(&mut self, text: &str);

    fn result(&mut self, result: Value);

    /// Replaces `line` with the next one.
    fn ask(&mut self, prompt: &Prompt, line: &mut String) -> Asked;

    fn line_number(&self) -> u64;

    /// Says what a command did.
    fn note(&mut self, text: &str);

    /// Says why a line was no use.
    fn refuse(&mut self, text: &str) {
        self.note(text);
    }

    /// An answer came from the `--input` file.
    fn replayed(&mut self, _: Question, _answer: Value) {}

    /// The game is back at an earlier question, with these as its last two boards.
    fn rewound(&mut self, schema: &Schema, _earlier: Option<Words>, last: Option<Words>) {
        if let Some(board) = last {
            self.board(board.as_value(schema.board()));
        }
    }

    fn taken_back(&mut self, problem: &Problem, note: &str) {
        self.refuse(&problem.aside());
        self.note(note);
    }

    fn help(&mut self, prompt: &Prompt) {
        self.note(&format!("Type {}. Or type:", help::choices(prompt.question.ty)));
        self.note(help::COMMANDS.trim_end());
        self.note("If the game has a word like one of these, put `:` first, as in :undo.");
    }

    fn save(&mut self, path: &str, text: &str) {
        match save::to_file(path, text) {
            Ok(()) => self.note(&format!(
                "Saved. To play on later, start the game with --input {}",
                Printable(path)
            )),
            Err(reason) => self.refuse(&reason),
        }
    }

    /// Reports the problem that ends the game, and gives the exit status.
    fn fail(&mut self, problem: &Problem) -> u8 {
        fail(problem)
    }
}

fn fail(problem: &Problem) -> u8 {
    stdout::flush();
    Stream::Error.put(&problem.report());
    problem.cause.exit_status()
}

/// Whoever writes the input may be waiting to see the output, so a read flushes it first.
fn read_line(lines: &mut Lines, line: &mut String) -> Asked {
    lines.read_line(line, &mut |buffer| {
        stdout::flush_before_read();
        Stream::Input.read(buffer)
    })
}
