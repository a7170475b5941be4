//! Reading lines at a terminal: editing, history and completion.

use super::request::{COMMANDS, Request};
use crate::system;
use rustyline::completion::{self, Completer};
use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::{CompletionType, Config, Context, Editor};
use std::fs;
use std::io;
use std::path::{self, PathBuf};

const HISTORY_LINES: usize = 1000;

pub struct Keyboard {
    editor: Editor<Completion, FileHistory>,
    history_file: Option<PathBuf>,
}

impl Keyboard {
    pub fn new() -> io::Result<Self> {
        let config = Config::builder().completion_type(CompletionType::List).bracketed_paste(false);
        let config = config.max_history_size(HISTORY_LINES).map_err(io::Error::other)?;
        let mut editor = Editor::with_config(config.build()).map_err(io::Error::other)?;
        let folder = system::state_folder().filter(|folder| fs::create_dir_all(folder).is_ok());
        let history_file = folder.map(|folder| folder.join("history"));
        if let Some(file) = &history_file {
            // History is a convenience: the REPL carries on without it.
            let _ = editor.load_history(file);
        }
        Ok(Self { editor, history_file })
    }

    /// `None` after Ctrl-D. Ctrl-C gives an empty line.
    pub fn read_line(&mut self, prompt: &str, names: &[String]) -> io::Result<Option<String>> {
        self.editor.set_helper(Some(Completion { names: names.to_vec() }));
        match system::leaving_later_lines(|| self.editor.readline(prompt)) {
            Ok(line) => {
                self.remember(&line);
                Ok(Some(line))
            }
            Err(ReadlineError::Interrupted) => Ok(Some(String::new())),
            Err(ReadlineError::Eof) => Ok(None),
            Err(ReadlineError::Io(error)) if error.kind() == io::ErrorKind::InvalidData => {
                Ok(Some(char::REPLACEMENT_CHARACTER.into()))
            }
            Err(error) => Err(io::Error::other(error)),
        }
    }

    fn remember(&mut self, line: &str) {
        let added = self.editor.add_history_entry(line.trim()).unwrap_or(false);
        if let Some(file) = self.history_file.as_ref().filter(|_| added) {
            let _ = self.editor.append_history(file);
        }
    }
}

struct Completion {
    names: Vec<String>,
}

impl Completer for Completion {
    type Candidate = String;

    fn complete(
        &self,
        line: &str,
        cursor: usize,
        _: &Context<'_>,
    ) -> rustyline::Result<(usize, Vec<String>)> {
        let before = &line[..cursor];
        let (first_word, rest) = before.trim_start().split_once(' ').unzip();
        let loading = |word| matches!(Request::parse(&format!("{word} _")), Ok(Request::Load(_)));
        let (partial, candidates) = match rest {
            None if before.starts_with(':') => (before, COMMANDS.map(String::from).to_vec()),
            Some(path) if first_word.is_some_and(loading) => (path.trim_start(), files(path)),
            _ => {
                let ends_name = |c: char| !c.is_alphanumeric() && c != '_' && c != '\'';
                (completion::extract_word(line, cursor, None, ends_name).1, self.names.clone())
            }
        };
        let fitting = candidates.into_iter().filter(|candidate| candidate.starts_with(partial));
        Ok((cursor - partial.len(), fitting.collect()))
    }
}

/// The entries of the folder that a partly typed path is in. `:load` takes spaces as they are,
/// so the shell-like escapes of rustyline's own completer would be wrong.
fn files(partial: &str) -> Vec<String> {
    let folder = partial.trim_start().trim_end_matches(|character| !path::is_separator(character));
    let entries = fs::read_dir(if folder.is_empty() { "." } else { folder }).into_iter().flatten();
    let spelt = |entry: fs::DirEntry| {
        let name = entry.file_name().into_string().ok()?;
        let slash = if entry.path().is_dir() { "/" } else { "" };
        let visible = !name.starts_with('.') && !name.contains(char::is_control);
        visible.then(|| format!("{folder}{name}{slash}"))
    };
    let mut paths: Vec<_> = entries.flatten().filter_map(spelt).collect();
    paths.sort();
    paths
}

impl rustyline::Helper for Completion {}
impl rustyline::highlight::Highlighter for Completion {}
impl rustyline::validate::Validator for Completion {}
impl rustyline::hint::Hinter for Completion {
    type Hint = String;
}
