//! From files to a checked program: [`Language::read`], then [`Texts::load`].

use crate::failure::{Failure, Outcome};
use crate::input::{self, Source};
use crate::report::Reporter;
use boglc_frontend::source::Sources;
use boglc_frontend::{self as frontend, Diagnostic, Request, typed};
use clap::ValueHint;
use std::path::{Path, PathBuf};

/// The options that decide what a program means and whether it is accepted.
#[derive(Clone, clap::Args)]
#[command(next_help_heading = "Language")]
pub struct Language {
    /// Definitions to read before the program
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    prelude: Option<PathBuf>,
    /// Accept only the language of the BoGL specification
    #[arg(long)]
    strict: bool,
    /// Fail if there is a warning, other than mere advice
    #[arg(long)]
    deny_warnings: bool,
}

/// The language options with the prelude read: all that several programs share.
#[derive(Clone, Default)]
pub struct Setting {
    prelude: Option<Source>,
    strict: bool,
    deny_warnings: bool,
}

/// A program that has been read, and can be checked with any entry.
pub struct Texts {
    setting: Setting,
    program: Source,
}

#[derive(Clone, Copy)]
pub enum Entry<'a> {
    None,
    /// `main`, `play` or `result`.
    Default,
    Expression(&'a str),
    /// An expression or a function's name, of which only the type is wanted.
    TypeOf(&'a str),
}

/// What the checker said, not reported yet.
pub struct Checked {
    pub sources: Sources,
    pub request: Request,
    pub result: frontend::Checked,
    deny_warnings: bool,
}

/// An accepted program.
pub struct Loaded {
    pub sources: Sources,
    pub request: Request,
    pub program: typed::Program,
}

impl Language {
    pub fn prelude(&self) -> Option<&Path> {
        self.prelude.as_deref()
    }

    /// The prelude, as a file that a search for programs must skip.
    pub fn prelude_to_skip(&self) -> Option<(&Path, &'static str)> {
        self.prelude().map(|path| (path, "it is the prelude"))
    }

    pub fn setting(&self) -> Outcome<Setting> {
        let prelude = self.prelude().map(input::read).transpose()?;
        Ok(Setting { prelude, strict: self.strict, deny_warnings: self.deny_warnings })
    }

    pub fn read(&self, file: &Path) -> Outcome<Texts> {
        let program = input::read(file)?;
        Ok(Texts { setting: self.setting()?, program })
    }
}

impl Setting {
    pub fn with_program(&self, program: Source) -> Texts {
        Texts { setting: self.clone(), program }
    }
}

impl Texts {
    pub fn program(&self) -> &Source {
        &self.program
    }

    /// As a game's messages give them: without their folders.
    pub fn file_names(&self) -> impl Iterator<Item = &str> {
        let sources = self.setting.prelude.iter().chain([&self.program]);
        sources.filter_map(|source| Path::new(&source.name).file_name()?.to_str())
    }

    /// Checks the program and reports what is found.
    pub fn load(&self, entry: Entry<'_>, reporter: Reporter) -> Outcome<Loaded> {
        self.check(entry).report(reporter)?.accept()
    }

    /// As [`Self::load`], with one more value: the expression `player`, which must be an `Input`.
    pub fn load_with_player(
        &self,
        entry: Entry<'_>,
        player: &str,
        reporter: Reporter,
    ) -> Outcome<(Loaded, typed::DefinitionId)> {
        let mut definition = None;
        let checked = self.check_with(entry, |sources, request| {
            let player = sources.add("<player>", frontend::decode(player.as_bytes()));
            let (checked, found) = frontend::check_with_player(sources, request, player);
            definition = found;
            checked
        });
        Ok((checked.report(reporter)?.accept()?, definition.ok_or(Failure::Refused)?))
    }

    pub fn check(&self, entry: Entry<'_>) -> Checked {
        self.check_with(entry, |sources, request| frontend::check(sources, request))
    }

    /// Gives a program despite its errors, if the entry reaches none of them.
    pub fn check_around_errors(&self, entry: Entry<'_>) -> Checked {
        self.check_with(entry, |sources, request| frontend::check_around_errors(sources, request))
    }

    fn check_with(
        &self,
        entry: Entry<'_>,
        check: impl FnOnce(&mut Sources, &Request) -> frontend::Checked,
    ) -> Checked {
        let mut sources = Sources::default();
        let mut add = |source: &Source| sources.add(&source.name, &source.text);
        let prelude = self.setting.prelude.as_ref().map(&mut add);
        let program = add(&self.program);
        let mut add = |text: &str| sources.add("<expression>", frontend::decode(text.as_bytes()));
        let entry = match entry {
            Entry::None => frontend::Entry::None,
            Entry::Default => frontend::Entry::Default,
            Entry::Expression(text) => frontend::Entry::Expression(add(text)),
            Entry::TypeOf(text) => frontend::Entry::TypeOf(add(text)),
        };
        let request = Request { program, prelude, entry, strict: self.setting.strict };
        let result = check(&mut sources, &request);
        Checked { sources, request, result, deny_warnings: self.setting.deny_warnings }
    }
}

impl Checked {
    /// Drops the warnings about the files, for when they have been shown before.
    pub fn without_file_warnings(mut self) -> Self {
        let mut diagnostics = std::mem::take(&mut self.result.diagnostics);
        diagnostics.retain(|each| each.is_error() || !self.is_in_file(each));
        self.result.diagnostics = diagnostics;
        self
    }

    /// Whether it is about the program or the prelude, and not about the entry.
    pub fn is_in_file(&self, diagnostic: &Diagnostic) -> bool {
        [Some(self.request.program), self.request.prelude].contains(&Some(diagnostic.span.file))
    }

    pub fn has_errors(&self) -> bool {
        self.result.diagnostics.iter().any(Diagnostic::is_error)
    }

    /// The first reason to refuse the program.
    pub fn objection(&self) -> Option<&Diagnostic> {
        let diagnostics = &self.result.diagnostics;
        let denied = diagnostics.iter().find(|each| self.deny_warnings && !each.code.is_advice());
        diagnostics.iter().find(|each| each.is_error()).or(denied)
    }

    /// Shows the diagnostics, and fails if one of them is an objection.
    pub fn report(self, reporter: Reporter) -> Outcome<Self> {
        reporter.diagnostics(&self.sources, &self.result.diagnostics);
        match self.objection() {
            None => Ok(self),
            Some(error) if error.is_error() => Err(Failure::Refused),
            Some(_) => {
                reporter.warning_was_denied();
                Err(Failure::Refused)
            }
        }
    }

    pub fn accept(self) -> Outcome<Loaded> {
        let program = self.result.program.ok_or(Failure::Refused)?;
        Ok(Loaded { sources: self.sources, request: self.request, program })
    }
}
