//! Where to send someone who typed a command that boglc does not have.

use crate::failure::printable;
use boglc_frontend::Code;

/// What other tools call a command, what it is for, and how to ask boglc for it.
const OTHER_NAMES: [(&[&str], &str, &str); 6] = [
    (&["play", "start", "exec", "execute", "launch", "open"], "play a game", "boglc run"),
    (&["build", "compile", "make"], "compile a game", "boglc"),
    (&["lint", "typecheck", "verify"], "look for mistakes", "boglc check"),
    (&["format", "tidy"], "lay a program out", "boglc fmt"),
    (&["mark", "grade"], "run a program's examples", "boglc test"),
    (&["shell", "console", "eval", "interpret"], "try out expressions", "boglc repl"),
];

/// For a `word` that stands where a command would, before `file`.
pub fn for_command(word: &str, file: Option<&str>) -> Option<String> {
    let (lower, file) = (word.to_lowercase(), printable(file.unwrap_or("game.bgl")));
    let missing = format!("there is no command `{}`", printable(word));
    if let Some((_, aim, command)) = OTHER_NAMES.iter().find(|(names, ..)| names.contains(&&*lower))
    {
        return Some(format!("{missing}; to {aim}, use `{command} {file}`"));
    }
    if lower == "version" {
        return Some(format!("{missing}; use `boglc --version`"));
    }
    let close = |name: &String| strsim::damerau_levenshtein(name, &lower) <= name.len() / 3;
    Some(match crate::arguments::command_names().into_iter().find(close)? {
        name if name == word => format!("`{name}` must come first, as in `boglc {name} {file}`"),
        name => format!("{missing}; did you mean `{name}`?"),
    })
}

/// For a `word` given to `explain`, if it is a message's code or is spelt like one.
pub fn for_lesson(word: &str) -> Option<String> {
    let word = word.trim_start_matches("error[").trim_start_matches("warning[");
    let word = word.trim_matches(['[', ']', ':']).to_lowercase();
    let distance = |code: &&Code| strsim::damerau_levenshtein(code.name(), &word);
    let code = Code::ALL.iter().min_by_key(distance).filter(|c| distance(c) <= word.len() / 5)?;
    Some(format!(
        "for the lesson on that message, use `boglc check --explain {}`\n  \
         `boglc explain` takes a program and an expression, and shows how that is typed.",
        code.name()
    ))
}
