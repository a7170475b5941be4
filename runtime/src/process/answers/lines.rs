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
        lossy,
        unicode::caseless_spelling,
    },
    value::Words,
};

/// Adds every answer in the file.
pub fn read_file(game: &Game, path: &[u8], answers: &mut Answers) -> Result<(), Problem> {
    let name = format!("{}", Printable(&lossy(path)));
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
                Ok(Found::Answer) => answers.push(&reader.words.0),
                Ok(Found::Seed(seed)) => _ = answers.reseed(Some(seed)),
                Ok(Found::Nothing) => {}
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
    pub parser: Parser,
    pub words: Words,
    seed: SeedLine,
}

/// What a line that gives a seed means at this point.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum SeedLine {
    /// Before anything else, as in a saved game whose first line was deleted.
    #[default]
    Allowed,
    /// After the first line of version 2.
    Required,
    Comment,
}

pub enum Found {
    /// It is in [`AnswerReader::words`].
    Answer,
    Seed(u64),
    /// A comment, or an answer to another question.
    Nothing,
}

pub enum Refusal<'a> {
    Mistake(Mistake<'a>),
    UnknownVersion(&'a str),
    OtherGame(&'a str),
    NoSeed,
}

impl AnswerReader {
    pub fn read<'a>(
        &'a mut self,
        game: &Game,
        question: Question<'a>,
        line: &'a str,
    ) -> Result<Found, Refusal<'a>> {
        let literal = match Line::classify(line) {
            Line::Literal(literal) => literal,
            Line::Argument { name, literal } if question.parameter == Some(name) => literal,
            Line::Header { version, game: name } => {
                self.seed = match version {
                    saved::SEEDED_VERSION if game.draws() => SeedLine::Required,
                    saved::SEEDED_VERSION | saved::UNSEEDED_VERSION => SeedLine::Comment,
                    _ => return Err(Refusal::UnknownVersion(version)),
                };
                let is_ours = name.is_empty() || same_name(name, game.name);
                return if is_ours { Ok(Found::Nothing) } else { Err(Refusal::OtherGame(name)) };
            }
            Line::Seed(digits)
                if game.draws()
                    && self.seed != SeedLine::Comment
                    && let Ok(seed) = digits.parse() =>
            {
                self.seed = SeedLine::Comment;
                return Ok(Found::Seed(seed));
            }
            Line::Seed(_) if self.seed == SeedLine::Required => return Err(Refusal::NoSeed),
            _ => return Ok(Found::Nothing),
        };
        if core::mem::replace(&mut self.seed, SeedLine::Comment) == SeedLine::Required {
            return Err(Refusal::NoSeed);
        }
        self.parser.parse(literal, question.ty, &mut self.words).map_err(Refusal::Mistake)?;
        Ok(Found::Answer)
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
                "{place} starts a saved game of version {}, but this game reads only versions {} and {}. \
                 Compile it again with a newer boglc.",
                Quoted(version),
                saved::UNSEEDED_VERSION,
                saved::SEEDED_VERSION
            ),
            Self::NoSeed => {
                format!("{place} should give the saved game's seed, as in `-- seed: 42`")
            }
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
