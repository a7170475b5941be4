//! A game's arguments and inputs so far. Games are deterministic, so this is their whole state.

use alloc::{format, string::String, vec, vec::Vec};

use boglc_abi::Base;

use super::{
    game::{Game, Question},
    problem::{self, Cause, Problem},
    system::{File, Reason},
};
use crate::{
    literal::{Mistake, Parser},
    options::Options,
    saved::{self, Line},
    schema::Type,
    text::{
        Count, Printable, Quoted,
        lines::{LineError, Lines, MAX_LINE_BYTES},
    },
    value::{Value, Words},
};

#[derive(Default)]
pub struct Answers {
    bytes: Vec<u8>,
    ends: Vec<usize>,
    /// How many came from the command line, and so cannot be taken back.
    pub fixed: usize,
    /// Whether `--input` gave the queue.
    pub from_file: bool,
}

impl Answers {
    /// Those from the command line and then those in the `--input` file, all checked.
    pub fn given(game: &Game, options: &Options) -> Result<Self, Problem> {
        let mut answers = Self::from_arguments(game, &options.arguments)
            .or_else(|message| Self::from_joined_arguments(game, &options.arguments).ok_or(message))
            .map_err(Problem::usage)?;
        answers.fixed = answers.len();
        if let Some(path) = options.input {
            answers.read_file(game, path)?;
            answers.from_file = true;
        }
        Ok(answers)
    }

    pub fn len(&self) -> usize {
        self.ends.len()
    }

    pub fn get<'a>(&'a self, game: &'a Game, index: usize) -> Value<'a> {
        let bytes = &self.bytes[self.start(index)..self.ends[index]];
        Value { ty: game.question(index).ty, bytes }
    }

    pub fn push(&mut self, bytes: &[u8]) {
        self.bytes.extend_from_slice(bytes);
        self.ends.push(self.bytes.len());
    }

    pub fn truncate(&mut self, len: usize) {
        self.bytes.truncate(self.start(len));
        self.ends.truncate(len);
    }

    pub fn saved_form(&self, game: &Game) -> String {
        let answer = |index| (game.question(index).parameter, self.get(game, index));
        saved::write(game.name, (0..self.len()).map(answer))
    }

    fn start(&self, index: usize) -> usize {
        index.checked_sub(1).map_or(0, |previous| self.ends[previous])
    }

    fn from_arguments(game: &Game, arguments: &[String]) -> Result<Self, String> {
        if arguments.len() > game.parameter_count() {
            let wanted = Count(game.parameter_count(), "argument");
            return Err(format!("{} takes {wanted}, but was given {}", game.name, arguments.len()));
        }
        let (mut answers, mut words) = (Self::default(), Words::new());
        for argument in arguments {
            let question = game.question(answers.len());
            Parser::default().parse(argument, question.ty, &mut words).map_err(|mistake| {
                let subject = format!("the argument `{}`", question.parameter.unwrap_or_default());
                problem::should_be(&subject, question, mistake)
            })?;
            answers.push(&words.0);
        }
        Ok(answers)
    }

    /// Takes `1 2` for one parameter that is a pair, and `"(1, 2)"` for two parameters.
    fn from_joined_arguments(game: &Game, arguments: &[String]) -> Option<Self> {
        let elements: Vec<u64> =
            super::game::items(&game.raw.parameters).iter().map(|parameter| parameter.ty).collect();
        let is_single = elements.len() == 1;
        let mut schema = game.schema.clone();
        schema.types.push(Type { base: Base::Tuple, elements, symbols: vec![] });
        let ty =
            if is_single { game.question(0).ty } else { schema.ty(schema.types.len() as u64 - 1) };

        let (mut answers, mut words) = (Self::default(), Words::new());
        let line = arguments.iter().fold(String::new(), |line, argument| line + " " + argument);
        Parser::default().parse(&line, ty, &mut words).ok()?;
        if is_single {
            answers.push(&words.0);
        } else {
            words.as_value(ty).parts().for_each(|part| answers.push(part.bytes));
        }
        (answers.len() > 0).then_some(answers)
    }

    fn read_file(&mut self, game: &Game, path: &[u8]) -> Result<(), Problem> {
        let name = format!("{}", Printable(&String::from_utf8_lossy(path)));
        let unreadable = |reason| {
            Problem::new(Cause::Usage, format!("cannot read the input file {name}: {reason}"))
        };
        let file = File::open(path).map_err(unreadable)?;
        let (mut lines, mut line) = (Lines::default(), String::new());
        let mut reader = AnswerReader::default();
        loop {
            let read = lines.read_line(&mut line, &mut |buffer| file.read(buffer));
            let place = || format!("input line {} of {name}", lines.number());
            let question = game.question(self.len());
            match read {
                Ok(()) => match reader.read(game, question, &line) {
                    Ok(Some(value)) => self.push(value.bytes),
                    Ok(None) => {}
                    Err(refusal) => return Err(refusal.problem(&place(), game, question)),
                },
                Err(LineError::Ended) => return Ok(()),
                Err(LineError::Unreadable(reason)) => return Err(unreadable(reason)),
                Err(error) => return Err(no_line(error, &place(), question)),
            }
        }
    }
}

/// Turns lines into answers.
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
    use crate::text::unicode::caseless_spelling;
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
