//! What a line typed at the REPL asks for.

use crate::failure::printable;
use boglc_frontend::editor::looks_like_definition;

pub const COMMANDS: [&str; 5] = [":help", ":load", ":quit", ":reload", ":type"];

pub const HELP: &str = "\
Type an expression, such as 1 + 2, to see its value. Definitions go in a file.

  :type EXPR   :t   show the type of an expression or a function
  :load FILE   :l   use the program in a file
  :reload      :r   read the file again, after you have changed it
  :help        :h   show this list
  :quit        :q   leave; so does Ctrl-D

Tab completes a name, Up brings back earlier lines, and Ctrl-C stops an evaluation.
";

#[derive(Debug, PartialEq, Eq)]
pub enum Request<'a> {
    Nothing,
    Evaluate(&'a str),
    Type(&'a str),
    Load(&'a str),
    Reload,
    Help,
    Quit,
}

impl<'a> Request<'a> {
    /// A command may be cut short to any of its beginnings.
    pub fn parse(line: &'a str) -> Result<Self, String> {
        let line = line.trim_start_matches('\u{FEFF}').trim();
        if line.lines().all(|line| line.trim_start().starts_with("--")) {
            return Ok(Self::Nothing);
        }
        if !line.starts_with(':') {
            return Ok(Self::Evaluate(line));
        }
        let (word, rest) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
        let word = if word == ":?" { ":help" } else { word };
        match (COMMANDS.into_iter().find(|command| command.starts_with(word)), rest.trim()) {
            (Some(":type"), "") => Err("`:type` needs an expression, as in `:type 1 + 2`".into()),
            (Some(":type"), expression) => Ok(Self::Type(expression)),
            (Some(":load"), "") => Err("`:load` needs a file, as in `:load game.bgl`".into()),
            (Some(":load"), file) => Ok(Self::Load(unquoted(file))),
            (Some(":reload"), "") => Ok(Self::Reload),
            (Some(":help"), _) => Ok(Self::Help),
            (Some(":quit"), "") => Ok(Self::Quit),
            (Some(command), _) => Err(format!("`{command}` takes nothing after it")),
            (None, _) => {
                Err(format!("there is no command `{}`; `:help` lists them", printable(word)))
            }
        }
    }
}

/// Advice for a line that was refused as an expression, if it looks like something else.
pub fn advice(line: &str) -> Option<String> {
    Some(match line {
        "exit" | "quit" | "exit()" | "quit()" => "to leave, type `:quit`".to_owned(),
        "help" | "reload" => format!("a command starts with a colon: `:{line}`"),
        _ if looks_like_definition(line) => "Definitions go in a file, which `:load FILE` reads; \
            here, name a value like this: `let x = 3 in x + 1`\n  \
            To compare two values, write `==`."
            .to_owned(),
        _ => return None,
    })
}

/// A terminal puts quotes around a file that is dropped on it.
fn unquoted(file: &str) -> &str {
    let inside = |quote| file.strip_prefix(quote)?.strip_suffix(quote);
    inside('"').or_else(|| inside('\'')).unwrap_or(file)
}
