//! Messages on standard error, for people or as JSON, and when to use colour.

use crate::failure::{Failure, Outcome};
use crate::output;
use boglc_frontend::Diagnostic;
use boglc_frontend::source::Sources;
use clap::ValueEnum;
use clap::builder::styling::{AnsiColor, Style};
use std::env;
use std::io::{self, IsTerminal, Write};

const BAD: Style = AnsiColor::BrightRed.on_default().bold();
const GOOD: Style = AnsiColor::Green.on_default().bold();

#[derive(Clone, Copy, clap::Args)]
pub struct Reporter {
    /// How errors and warnings are written to standard error
    #[arg(long, global = true, value_name = "FORMAT", default_value = "human")]
    #[arg(help_heading = "Messages")]
    message_format: Format,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Format {
    Human,
    Json,
}

impl Reporter {
    pub fn diagnostics(self, sources: &Sources, diagnostics: &[Diagnostic]) {
        for diagnostic in diagnostics {
            write_line(match self.message_format {
                Format::Human => diagnostic.human(sources, wants_colour(&io::stderr())) + "\n",
                Format::Json => diagnostic.json(sources),
            });
        }
    }

    /// A line that only people need.
    pub fn remark(self, text: &str) {
        if self.message_format == Format::Human {
            write_line(text.to_owned());
        }
    }

    /// Goes on past failures, reporting each, and then fails as the worst of them did.
    pub fn try_each<T>(
        self,
        items: impl IntoIterator<Item = T>,
        mut work: impl FnMut(T) -> Outcome,
    ) -> Outcome {
        let mut worst = 0;
        for item in items {
            match work(item) {
                Ok(()) => {}
                Err(Failure::OutputClosed) => return Err(Failure::OutputClosed),
                Err(failure) => {
                    self.failure(&failure);
                    worst = worst.max(failure.status());
                }
            }
        }
        if worst == 0 { Ok(()) } else { Err(Failure::Reported { status: worst }) }
    }

    pub fn failure(self, failure: &Failure) {
        let (code, file, message) = match failure {
            Failure::Refused | Failure::Reported { .. } | Failure::OutputClosed => return,
            Failure::Usage(message) => ("usage", "".into(), message),
            Failure::File { path, message } => ("file", path.to_string_lossy(), message),
            Failure::Bug(message) => ("bug", "".into(), message),
        };
        write_line(match self.message_format {
            Format::Human => format!("{}: {message}", paint("error", BAD, &io::stderr())),
            Format::Json => serde_json::json!({
                "severity": "error", "code": code, "message": message,
                "file": file, "line": 1, "column": 1,
            })
            .to_string(),
        });
    }
}

/// The word that starts a line of results.
pub enum Verdict {
    Ok,
    Fail,
    None,
}

impl Verdict {
    /// Prints the line. The verdict is also the outcome.
    pub fn print(self, line: &str) -> Outcome {
        let (word, style) = match self {
            Self::Ok => ("ok  ", GOOD),
            Self::Fail => ("FAIL", BAD),
            Self::None => ("-   ", Style::new()),
        };
        output::print(format!("{}  {line}\n", paint(word, style, &io::stdout())))?;
        if matches!(self, Self::Fail) { Err(Failure::Refused) } else { Ok(()) }
    }
}

pub fn wants_colour(stream: &impl IsTerminal) -> bool {
    stream.is_terminal()
        && env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
        && env::var_os("TERM").is_none_or(|terminal| terminal != "dumb")
}

fn paint(text: &str, style: Style, stream: &impl IsTerminal) -> String {
    if wants_colour(stream) { format!("{style}{text}{style:#}") } else { text.to_owned() }
}

/// If standard error cannot be written, there is nowhere left to say so.
fn write_line(line: String) {
    let _ = io::stderr().write_all((line + "\n").as_bytes());
}
