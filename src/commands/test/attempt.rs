//! Running one example as a game of its own.

use super::{Arguments, suite};
use crate::failure::Outcome;
use crate::load::{Entry, Texts};
use crate::pipeline::{self, Boards};
use crate::system::{self, Ending, Game};
use boglc_frontend::examples::Example;
use std::fs::File;
use std::io::{self, BufRead, BufReader, Read, Seek, Write};
use std::process::{Child, Stdio};
use std::sync::mpsc;
use std::thread;
use std::time::Duration;

pub struct Attempt {
    pub verdict: Verdict,
    /// The result as a literal, or what happened instead.
    pub actual: String,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Verdict {
    Passed,
    /// It gave another value.
    Failed,
    /// It stopped with an error that was not expected.
    Error,
    Timeout,
    DoesNotCompile,
    /// No program could pass it.
    BadExample,
}

impl Attempt {
    pub fn run(texts: &Texts, example: &Example, arguments: &Arguments) -> Outcome<Self> {
        let entry = Entry::Expression(&example.expression);
        let checked = if arguments.keep_going {
            texts.check_around_errors(entry)
        } else {
            texts.check(entry)
        };
        let checked = checked.without_file_warnings();
        let objection = checked
            .objection()
            .filter(|objection| checked.result.program.is_none() || !checked.is_in_file(objection));
        let mut attempt = match objection {
            Some(objection) => {
                let actual = match checked.is_in_file(objection) {
                    true => format!(
                        "it needs line {}, which has an error",
                        checked.sources.line(objection.span)
                    ),
                    false => "the example does not compile".to_owned(),
                };
                Self {
                    verdict: Verdict::DoesNotCompile,
                    actual: format!("{actual}: {}", objection.message),
                }
            }
            None => {
                let game = arguments.code.game(&checked.accept()?, Some(Boards::None))?;
                Self::play(&game, texts, example, arguments).map_err(pipeline::cannot_start)?
            }
        };
        if attempt.verdict != Verdict::Passed && suite::fault(example).is_some() {
            attempt.verdict = Verdict::BadExample;
        }
        Ok(attempt)
    }

    fn play(
        game: &Game,
        texts: &Texts,
        example: &Example,
        arguments: &Arguments,
    ) -> io::Result<Self> {
        let mut input = system::scratch_file()?;
        input.write_all(example.input_text().as_bytes())?;
        input.rewind()?;
        let errors = system::scratch_file()?;
        let (for_errors, seed) = (errors.try_clone()?, arguments.seed.to_string());
        let mut child = game.spawn(|game| {
            game.args(["--seed", &seed]).stdin(input).stdout(Stdio::piped()).stderr(for_errors)
        })?;
        let last_line = last_line_within(arguments.timeout, &mut child);
        let status = child.wait()?;
        let Some(result) = last_line? else {
            let seconds = arguments.timeout.as_secs_f64();
            let actual = format!("no answer within the time limit of {seconds} s");
            return Ok(Self { verdict: Verdict::Timeout, actual });
        };
        let (is_right, otherwise, actual) = match Ending::from(status) {
            Ending::Killed(how) => (false, Verdict::Error, how),
            Ending::Interrupted => (false, Verdict::Error, "stopped".to_owned()),
            Ending::Exited if status.success() => {
                (example.expected.accepts(Ok(&result)), Verdict::Failed, result)
            }
            Ending::Exited => {
                let message = one_line(errors)?;
                // A file's name could hold the expected word by chance.
                let cause = texts
                    .file_names()
                    .fold(message.clone(), |text, n| text.replace(&format!("{n}:"), ""));
                (example.expected.accepts(Err(&cause)), Verdict::Error, message)
            }
        };
        Ok(Self { verdict: if is_right { Verdict::Passed } else { otherwise }, actual })
    }
}

/// The result is a game's last line. What it shows before that is dropped as it comes, since an
/// endless loop may show without end. Without an answer in time, the game is stopped.
fn last_line_within(limit: Duration, child: &mut Child) -> io::Result<Option<String>> {
    let output = child.stdout.take().into_iter().map(BufReader::new);
    let (sender, receiver) = mpsc::channel();
    let read = move || sender.send(output.flat_map(BufRead::lines).map_while(Result::ok).last());
    let last = thread::Builder::new().spawn(read).map(|_| receiver.recv_timeout(limit).ok());
    if !matches!(last, Ok(Some(_))) {
        child.kill()?;
    }
    Ok(last?.map(Option::unwrap_or_default))
}

fn one_line(mut file: File) -> io::Result<String> {
    let mut bytes = Vec::new();
    file.rewind()?;
    file.read_to_end(&mut bytes)?;
    Ok(String::from_utf8_lossy(&bytes).lines().map(str::trim).collect::<Vec<_>>().join(" "))
}
