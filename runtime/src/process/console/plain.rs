//! Standard output is not a terminal: what the game shows and the result, and nothing else.

use alloc::string::String;

use super::{Asked, Console, Prompt};
use crate::{
    literal::write,
    process::{
        Stream,
        stdout::{self, Stdout},
    },
    text::{Sink, lines::Lines},
    value::Value,
};

pub struct Plain {
    lines: Lines,
    is_interactive: bool,
}

impl Plain {
    /// With a queue from `--input`, nobody is expected at the keyboard.
    pub fn new(reads_input: bool) -> Self {
        Self { lines: Lines::default(), is_interactive: reads_input && Stream::Input.is_terminal() }
    }
}

impl Console for Plain {
    fn is_interactive(&self) -> bool {
        self.is_interactive
    }

    fn board(&mut self, board: Value) {
        write::rows(&mut Stdout, board);
        Stdout.put("\n");
    }

    fn text(&mut self, text: &str) {
        Stdout.put(text);
        Stdout.put("\n");
    }

    fn result(&mut self, result: Value) {
        write::literal(&mut Stdout, result.ty, &mut result.reader());
        Stdout.put("\n");
    }

    fn ask(&mut self, _: &Prompt, line: &mut String) -> Asked {
        super::read_line(&mut self.lines, line)
    }

    fn line_number(&self) -> u64 {
        self.lines.number()
    }

    fn note(&mut self, text: &str) {
        stdout::flush();
        writeln!(Stream::Error, "{text}");
    }
}
