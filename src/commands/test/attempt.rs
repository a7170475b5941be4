//! Running one example as a game of its own.

use crate::failure::Outcome;
use crate::load::{Entry, Texts};
use crate::pipeline::{self, Boards};
use crate::system::{self, Ending, Game};
use boglc_frontend::Diagnostic;
use boglc_frontend::examples::{Example, Expected};
use std::fmt;
use std::fs::File;
use std::io::{self, Read, Seek, Write};
use std::time::Duration;
use wait_timeout::ChildExt;

/// What came of an example.
pub enum Attempt {
    Value(String),
    /// `cause` is the message without file names, which could match an expected word by chance.
    Error {
        message: String,
        cause: String,
    },
    /// It did not get as far as a value or a run-time error.
    Unfinished(String),
}

impl Attempt {
    pub fn run(
        texts: &Texts,
        example: &Example,
        code: &pipeline::Settings,
        limit: Duration,
    ) -> Outcome<Self> {
        let checked = texts.check(Entry::Expression(&example.expression));
        if let Some(Diagnostic { message, .. }) = checked.objection() {
            return Ok(Self::Unfinished(format!("the example does not compile: {message}")));
        }
        let game = code.game(&checked.accept()?, Boards::None)?;
        Self::play(&game, texts, example, limit).map_err(pipeline::cannot_start)
    }

    fn play(game: &Game, texts: &Texts, example: &Example, limit: Duration) -> io::Result<Self> {
        let mut input = system::scratch_file()?;
        input.write_all(example.input_text().as_bytes())?;
        input.rewind()?;
        let (output, errors) = (system::scratch_file()?, system::scratch_file()?);
        let ends = (output.try_clone()?, errors.try_clone()?);
        let mut child = game.spawn(|game| game.stdin(input).stdout(ends.0).stderr(ends.1))?;
        let Some(status) = child.wait_timeout(limit)? else {
            child.kill()?;
            child.wait()?;
            let seconds = limit.as_secs_f64();
            return Ok(Self::Unfinished(format!("no answer within the time limit of {seconds} s")));
        };
        Ok(match Ending::from(status) {
            Ending::Killed(how) => Self::Unfinished(how),
            Ending::Interrupted => Self::Unfinished("stopped".to_owned()),
            Ending::Exited if status.success() => Self::Value(one_line(output)?),
            Ending::Exited => {
                let message = one_line(errors)?;
                let cause = texts
                    .file_names()
                    .fold(message.clone(), |text, n| text.replace(&format!("{n}:"), ""));
                Self::Error { message, cause }
            }
        })
    }

    pub fn meets(&self, expected: &Expected) -> bool {
        match self {
            Self::Value(literal) => expected.accepts(Ok(literal)),
            Self::Error { cause, .. } => expected.accepts(Err(cause)),
            Self::Unfinished(_) => false,
        }
    }
}

fn one_line(mut file: File) -> io::Result<String> {
    let mut bytes = Vec::new();
    file.rewind()?;
    file.read_to_end(&mut bytes)?;
    Ok(String::from_utf8_lossy(&bytes).lines().map(str::trim).collect::<Vec<_>>().join(" "))
}

impl fmt::Display for Attempt {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (Self::Value(text) | Self::Error { message: text, .. } | Self::Unfinished(text)) = self;
        formatter.write_str(text)
    }
}
