//! Mistakes in `show` and its text.

use crate::diagnostic::{Code, Diagnostic};
use crate::source::Span;

pub fn unclosed(opener: Span, end: Span) -> Diagnostic {
    Diagnostic::new(Code::String, opener, "this text is never closed")
        .note("a text stays on one line; for two lines, use `show` twice")
        .help("end it with `\"`")
        .edit(end, "\"")
}

pub fn unclosed_brace(brace: Span) -> Diagnostic {
    Diagnostic::new(Code::String, brace, "this `{` in a text is never closed")
        .help("put `}` after the value, as in `\"You have {score} points\"`; to display a `{`, write `{{`")
}

pub fn lone_brace(brace: Span) -> Diagnostic {
    Diagnostic::new(Code::String, brace, "this `}` in a text closes nothing")
        .help("put `{` before the value; to display a `}`, write `}}`")
}

pub fn unknown_escape(backslash: Span, next: Option<char>) -> Diagnostic {
    let message = "in a text, `\\` stands only before `\"` or another `\\`";
    let diagnostic = Diagnostic::new(Code::String, backslash, message);
    match next {
        Some('n') => diagnostic.help("each `show` displays one line, so use another for the next"),
        Some('t') => diagnostic.help("for a gap, type spaces"),
        Some('{' | '}') => diagnostic.help("to display a curly bracket, write it twice: `{{`"),
        _ => diagnostic.help("to display a `\\`, write it twice").edit(backslash, "\\\\"),
    }
}

pub fn control(span: Span, character: char) -> Diagnostic {
    let name = match character {
        '\t' => "a tab".into(),
        _ => format!("the control character U+{:04X}", character as u32),
    };
    Diagnostic::new(Code::String, span, format!("a text cannot hold {name}"))
        .help("use a space")
        .edit(span, " ")
}

pub fn single_quotes(span: Span, inside: &str) -> Diagnostic {
    Diagnostic::new(Code::String, span, "a text stands between double quotes")
        .help("write `\"` at both ends")
        .edit(span, format!("\"{inside}\""))
}

pub fn empty_braces(span: Span) -> Diagnostic {
    Diagnostic::new(Code::String, span, "there is nothing between these curly brackets")
        .help("put the value to display there, as in `\"You have {score} points\"`")
}
