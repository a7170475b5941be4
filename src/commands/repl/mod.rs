//! `boglc repl`: each expression is compiled to a game and played.

mod console;
mod keyboard;
mod request;
mod shared_input;

use crate::failure::{Failure, Outcome, printable, shown};
use crate::input::Source;
use crate::load::{self, Checked, Entry, Setting, Texts};
use crate::output;
use crate::pipeline;
use crate::report::Reporter;
use clap::ValueHint;
use console::Console;
use request::Request;
use std::ops::ControlFlow;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Arguments {
    /// The program whose definitions expressions may use
    #[arg(value_hint = ValueHint::FilePath)]
    file: Option<PathBuf>,
    #[command(flatten)]
    showing: pipeline::Showing,
    #[command(flatten)]
    seed: pipeline::Seed,
    #[command(flatten)]
    language: load::Language,
    #[command(flatten)]
    code: pipeline::Settings,
}

struct Repl {
    arguments: Arguments,
    reporter: Reporter,
    console: Console,
    /// The last program that loaded without errors.
    scope: Scope,
    /// Whether `arguments.file`, the one to reload, had errors.
    broken: bool,
}

/// What expressions can refer to.
struct Scope {
    texts: Texts,
    prompt: String,
    names: Vec<String>,
}

pub fn execute(arguments: Arguments, reporter: Reporter) -> Outcome {
    crate::target::host()?;
    let texts = Setting::default().with_program(no_program());
    let scope = Scope::load(texts, reporter)?;
    let mut repl = Repl { arguments, reporter, console: Console::open()?, scope, broken: false };
    let version = env!("CARGO_PKG_VERSION");
    repl.tell(&format!("boglc {version}. Type an expression, or :help."))?;
    repl.load(repl.arguments.file.clone())?;
    while let Some(line) = repl.console.read_line(&repl.scope.prompt, &repl.scope.names)? {
        match repl.answer(&line) {
            Ok(ControlFlow::Continue(())) => {}
            Ok(ControlFlow::Break(())) => break,
            Err(Failure::OutputClosed) => return Err(Failure::OutputClosed),
            // A script must not go on as if the line had been answered.
            Err(failure @ Failure::System(_)) if !repl.console.is_terminal() => {
                return Err(failure);
            }
            Err(failure) => reporter.failure(&failure),
        }
    }
    if repl.broken && !repl.console.is_terminal() { Err(Failure::Refused) } else { Ok(()) }
}

fn no_program() -> Source {
    Source { name: "<no file>".to_owned(), text: "game BoGL\n".to_owned() }
}

impl Scope {
    fn load(texts: Texts, reporter: Reporter) -> Outcome<Self> {
        let checked = texts.check(Entry::None).report(reporter)?;
        let names = checked.result.names();
        Ok(Self { prompt: format!("{}> ", checked.accept()?.program.name), names, texts })
    }
}

impl Repl {
    fn answer(&mut self, line: &str) -> Outcome<ControlFlow<()>> {
        match Request::parse(line).map_err(Failure::Usage)? {
            Request::Nothing => {}
            Request::Evaluate(expression) => self.evaluate(expression)?,
            Request::Type(expression) => self.show_type(expression)?,
            Request::Load(file) => self.load(Some(from_home(file)))?,
            Request::Reload => self.reload()?,
            Request::Help => output::print(request::HELP)?,
            Request::Quit => return Ok(ControlFlow::Break(())),
        }
        Ok(ControlFlow::Continue(()))
    }

    /// The program's own warnings were shown when it was loaded.
    fn report(&self, checked: Checked) -> Outcome<Checked> {
        checked.without_file_warnings().report(self.reporter)
    }

    fn evaluate(&self, expression: &str) -> Outcome {
        let Arguments { code, showing, seed, .. } = &self.arguments;
        self.console.play(*seed, || {
            let checked = self.scope.texts.check(Entry::Expression(expression));
            // The checker would only say why the line is no expression.
            if let Some(advice) = request::advice(expression).filter(|_| checked.has_errors()) {
                return Err(Failure::Usage(advice));
            }
            let checked = self.report(checked)?;
            code.game(&checked.accept()?, showing.boards)
        })
    }

    fn show_type(&self, expression: &str) -> Outcome {
        let found =
            self.report(self.scope.texts.check(Entry::TypeOf(expression)))?.result.entry_type();
        let ty = found.ok_or_else(|| Failure::bug("a checked expression has no type"))?;
        output::print(format!("{} : {ty}\n", printable(expression)))
    }

    fn reload(&mut self) -> Outcome {
        if self.arguments.file.is_none() && self.arguments.language.prelude().is_none() {
            return Err(Failure::Usage("there is no file to reload; use `:load FILE`".to_owned()));
        }
        self.load(self.arguments.file.clone())
    }

    /// A file with errors becomes the one to reload, and leaves the definitions as they were.
    fn load(&mut self, file: Option<PathBuf>) -> Outcome {
        let language = &self.arguments.language;
        let texts = match &file {
            Some(file) => language.read(file)?,
            None => language.setting()?.with_program(no_program()),
        };
        let name = file.as_deref().or(language.prelude()).map(shown);
        let loaded = Scope::load(texts, self.reporter).map(|scope| self.scope = scope);
        (self.arguments.file, self.broken) = (file, loaded.is_err());
        match name {
            Some(name) if self.broken => {
                self.tell(&format!("{name} was not loaded. Mend it, then type :reload."))
            }
            Some(name) => self.tell(&format!("Loaded {name}.")),
            None => Ok(()),
        }
    }

    /// From a pipe, the output holds only answers.
    fn tell(&self, line: &str) -> Outcome {
        if self.console.is_terminal() { output::print(format!("{line}\n")) } else { Ok(()) }
    }
}

/// No shell stands between the user and `:load` to expand a `~`.
fn from_home(file: &str) -> PathBuf {
    let expanded = || Some(std::env::home_dir()?.join(file.strip_prefix("~/")?));
    expanded().unwrap_or_else(|| file.into())
}
