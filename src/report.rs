//! Messages on standard error, for people or as JSON, and when to use colour.

use crate::failure::{Failure, Outcome, printable};
use crate::{output, standard, system};
use boglc_frontend::Diagnostic;
use boglc_frontend::source::Sources;
use clap::ValueEnum;
use clap::builder::styling::{AnsiColor, Style};
use std::env;
use std::io::{self, IsTerminal};

const BAD: Style = AnsiColor::BrightRed.on_default().bold();
const DOUBTFUL: Style = AnsiColor::Yellow.on_default().bold();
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

    pub fn warning_was_denied(self) {
        self.remark("with `--deny-warnings`, a warning is an error");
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
        let (code, file) = match failure {
            Failure::Refused | Failure::Reported { .. } | Failure::OutputClosed => return,
            Failure::Usage(_) | Failure::System(_) => ("usage", "".into()),
            Failure::File { path, .. } => ("file", path.to_string_lossy()),
            Failure::Bug(_) => ("bug", "".into()),
        };
        self.error(code, &file, None, &failure.to_string());
    }

    /// An error that does not come from the checker.
    pub fn error(self, code: &str, file: &str, line: Option<usize>, message: &str) {
        write_line(match self.message_format {
            Format::Human => {
                let place = line.map(|line| format!("{}:{line}: ", printable(file)));
                let error = paint("error", BAD, &io::stderr());
                format!("{error}: {}{message}", place.unwrap_or_default())
            }
            Format::Json => serde_json::json!({
                "severity": "error", "code": code, "message": message,
                "file": file, "line": line.unwrap_or(1), "column": 1,
            })
            .to_string(),
        });
    }
}

/// The word that starts a line of results.
pub enum Verdict {
    Ok,
    Fail,
    Skip,
    None,
}

impl Verdict {
    pub fn print(self, line: &str) -> Outcome {
        let (word, style) = match self {
            Self::Ok => ("ok  ", GOOD),
            Self::Fail => ("FAIL", BAD),
            Self::Skip => ("skip", DOUBTFUL),
            Self::None => ("-   ", Style::new()),
        };
        output::print(format!("{}  {line}\n", paint(word, style, &io::stdout())))
    }
}

pub fn wants_colour(stream: &impl IsTerminal) -> bool {
    stream.is_terminal()
        && env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
        && env::var_os("TERM").is_none_or(|terminal| terminal != "dumb")
        && system::enable_colours()
}

fn paint(text: &str, style: Style, stream: &impl IsTerminal) -> String {
    if wants_colour(stream) { format!("{style}{text}{style:#}") } else { text.to_owned() }
}

fn write_line(line: String) {
    standard::write_error(&(line + "\n"));
}
