//! Answers from lines of text, typed or in a file.

use alloc::{format, string::String};

use super::Answers;
use crate::{
    literal::{Mistake, Parser},
    process::{
        game::{Game, Question},
        problem::{self, Cause, Problem},
        system::{File, Reason},
    },
    saved::{self, Line},
    text::{
        Printable, Quoted,
        lines::{LineError, Lines, MAX_LINE_BYTES},
        unicode::caseless_spelling,
    },
    value::{Value, Words},
};

/// Adds every answer in the file.
pub fn read_file(game: &Game, path: &[u8], answers: &mut Answers) -> Result<(), Problem> {
    let name = format!("{}", Printable(&String::from_utf8_lossy(path)));
    let unreadable =
        |reason| Problem::new(Cause::Usage, format!("cannot read the input file {name}: {reason}"));
    let file = File::open(path).map_err(unreadable)?;
    let (mut lines, mut line) = (Lines::default(), String::new());
    let mut reader = AnswerReader::default();
    loop {
        let read = lines.read_line(&mut line, &mut |buffer| file.read(buffer));
        let place = || format!("input line {} of {name}", lines.number());
        let question = game.question(answers.len());
        match read {
            Ok(()) => match reader.read(game, question, &line) {
                Ok(Some(value)) => answers.push(value.bytes),
                Ok(None) => {}
                Err(refusal) => return Err(refusal.problem(&place(), game, question)),
            },
            Err(LineError::Ended) => return Ok(()),
            Err(LineError::Unreadable(reason)) => return Err(unreadable(reason)),
            Err(error) => return Err(no_line(error, &place(), question)),
        }
    }
}

/// Keeps its memory from line to line.
#[derive(Default)]
pub struct AnswerReader {
    parser: Parser,
    pub words: Words,
}

pub enum Refusal<'a> {
    Mistake(Mistake<'a>),
    UnknownVersion(&'a str),
    OtherGame(&'a str),
}

impl AnswerReader {
    /// `None` for a line that holds no answer to this question, such as a comment.
    pub fn read<'a>(
        &'a mut self,
        game: &Game,
        question: Question<'a>,
        line: &'a str,
    ) -> Result<Option<Value<'a>>, Refusal<'a>> {
        let literal = match Line::classify(line) {
            Line::Literal(literal) => literal,
            Line::Argument { name, literal } if question.parameter == Some(name) => literal,
            Line::Header { version, .. } if version != saved::VERSION => {
                return Err(Refusal::UnknownVersion(version));
            }
            Line::Header { game: name, .. } if !name.is_empty() && !same_name(name, game.name) => {
                return Err(Refusal::OtherGame(name));
            }
            _ => return Ok(None),
        };
        self.parser.parse(literal, question.ty, &mut self.words).map_err(Refusal::Mistake)?;
        Ok(Some(self.words.as_value(question.ty)))
    }
}

fn same_name(one: &str, other: &str) -> bool {
    caseless_spelling(one) == caseless_spelling(other)
}

impl Refusal<'_> {
    /// `place` names the line.
    pub fn problem(self, place: &str, game: &Game, question: Question) -> Problem {
        let message = match self {
            Self::Mistake(mistake) => problem::should_be(place, question, mistake),
            Self::UnknownVersion(version) => format!(
                "{place} starts a saved game of version {}, but this game reads only version {}. \
                 Compile it again with a newer boglc.",
                Quoted(version),
                saved::VERSION
            ),
            Self::OtherGame(name) => format!(
                "{place} starts a saved game of {}, but this is `{}`. \
                 To use its moves anyway, delete that line.",
                Quoted(name),
                game.name
            ),
        };
        Problem::new(Cause::Input, message)
    }
}

pub fn no_line(error: LineError<Reason>, place: &str, question: Question) -> Problem {
    let message = match error {
        LineError::Ended => return Problem::input_ran_out(question),
        LineError::TooLong => format!("{place} is longer than {} MiB", MAX_LINE_BYTES >> 20),
        LineError::Unreadable(reason) => format!("cannot read the input: {reason}"),
    };
    Problem::new(Cause::Input, message)
}
