//! A case file and the marks in it.

use crate::support::platform::Platform;
use crate::support::{self, Folder};
use boglc_frontend::examples::{self, Example};
use libtest_mimic::{Completion, Failed};
use std::path::{Path, PathBuf};

/// A program, under one set of options.
#[derive(Clone)]
pub struct Case {
    pub name: String,
    pub path: PathBuf,
    pub text: String,
    pub flags: Vec<String>,
    pub examples: Vec<Example>,
}

impl Case {
    /// Two cases if the file is marked `-- also strict`.
    pub fn read(path: &Path, shared_flags: &[&str]) -> Vec<Self> {
        let text = boglc_frontend::decode(&std::fs::read(path).unwrap());
        let own_flags = text.lines().filter_map(|line| line.strip_prefix("-- flags: "));
        let flags = own_flags.flat_map(str::split_whitespace).chain(shared_flags.iter().copied());
        let short_path = path.strip_prefix(support::repository("")).unwrap().with_extension("");
        let plain = Self {
            name: short_path.to_string_lossy().replace('\\', "/").replace("tests/cases/", ""),
            path: path.to_owned(),
            flags: flags.map(String::from).collect(),
            examples: examples::find(&text),
            text,
        };
        let strict = plain.text.lines().any(|line| line == "-- also strict").then(|| Self {
            name: format!("{}::strict", plain.name),
            flags: [&plain.flags[..], &["--strict".to_owned()]].concat(),
            ..plain.clone()
        });
        [plain].into_iter().chain(strict).collect()
    }

    /// The file, its flags and `more`, as boglc's arguments.
    pub fn arguments<'a>(&'a self, more: &[&'a str]) -> Vec<&'a str> {
        let flags = self.flags.iter().map(String::as_str);
        self.path.to_str().into_iter().chain(flags).chain(more.iter().copied()).collect()
    }

    pub fn is_strict(&self) -> bool {
        self.flags.iter().any(|flag| flag == "--strict")
    }

    fn lines_marked(&self, severity: &str) -> Vec<u64> {
        let mark = format!("-- {severity} here");
        let marked = (1..).zip(self.text.lines()).filter(|(_, line)| line.ends_with(&mark));
        marked.map(|(number, _)| number).collect()
    }

    /// The first error must be on the marked line, and each marked warning must be given.
    pub fn check_messages(&self) -> Result<Completion, Failed> {
        let (errors, warnings) = (self.lines_marked("error"), self.lines_marked("warning"));
        if errors.is_empty() && warnings.is_empty() && self.examples.is_empty() {
            return Err("the file has no example and no mark, so it tests nothing".into());
        }
        let arguments = [vec!["check"], self.arguments(&["--message-format=json"])].concat();
        let ran = Folder::empty().boglc(&arguments);
        let messages = ran.json_messages();
        let reported = |severity: &str| -> Vec<u64> {
            let alike = messages.iter().filter(|message| message["severity"] == severity);
            alike.filter_map(|message| message["line"].as_u64()).collect()
        };
        let holds = ran.status == Some(i32::from(!errors.is_empty()))
            && reported("error").first() == errors.first()
            && errors.iter().all(|line| reported("error").contains(line))
            && warnings.iter().all(|line| reported("warning").contains(line));
        if holds {
            return Ok(Completion::Completed);
        }
        Err(format!("expected errors on {errors:?} and warnings on {warnings:?}: {ran:#?}").into())
    }

    /// Random play must find no fault.
    pub fn check_playtest(&self) -> Result<Completion, Failed> {
        if Platform::host().is_none() {
            return Ok(Completion::ignored_with("games do not run on this system"));
        }
        let path = self.path.to_str().unwrap();
        let ran = Folder::empty().boglc(&["playtest", path, "--games=200", "--seed=1"]);
        if ran.status == Some(0) {
            Ok(Completion::Completed)
        } else {
            Err(format!("{ran:#?}").into())
        }
    }

    /// Runs every example, and fails with all that are wrong.
    /// `outcome` gives a result's literal or an error's message, or `None` if it gave up.
    pub fn check_examples(
        &self,
        outcome: impl Fn(&Example) -> Result<Option<Result<String, String>>, String>,
    ) -> Result<Completion, Failed> {
        let (mut faults, mut skipped) = (Vec::new(), Vec::new());
        for example in &self.examples {
            let Example { line, expression, expected, .. } = example;
            let mut fault = |what| faults.push(format!("line {line}: {expression}: {what}"));
            match outcome(example) {
                Ok(Some(actual)) if expected.accepts(actual.as_deref().map_err(String::as_str)) => {
                }
                Ok(Some(actual)) => fault(format!("expected {expected}, got {actual:?}")),
                Ok(None) => skipped.push(line),
                Err(trouble) => fault(trouble),
            }
        }
        match (&faults[..], &skipped[..]) {
            ([], []) => Ok(Completion::Completed),
            ([], _) => Ok(Completion::ignored_with(format!(
                "out of fuel on lines {skipped:?}; the other examples passed"
            ))),
            _ => Err(faults.join("\n").into()),
        }
    }
}
