//! Names that mean nothing where they stand.

use crate::diagnostic::{Code, Diagnostic};
use crate::source::Span;
use crate::syntax::Name;

/// What the name might be about.
pub enum Instead<'a> {
    Similar(&'a str),
    IsType,
    IsSymbol,
    /// A variable that is bound here, but does not reach the use.
    OutOfScope(Span),
    Nothing,
}

pub fn unknown_name(name: &Name, is_called: bool, instead: Instead) -> Diagnostic {
    let text = &name.text;
    let is_capital = !text.starts_with(char::is_lowercase);
    let what = if is_called {
        "function"
    } else if is_capital {
        "symbol"
    } else {
        "value"
    };
    let unknown = Diagnostic::new(
        Code::UnknownName,
        name.span,
        format!("there is no {what} called `{text}`"),
    );
    match instead {
        Instead::Similar(similar) => did_you_mean(unknown, name, similar),
        Instead::IsType => unknown.label("this is the name of a type").help("write one of that type's values here"),
        Instead::IsSymbol => unknown.label("this is a symbol").help("a symbol takes no arguments; to keep a value with it, use a tuple"),
        Instead::OutOfScope(bound) => unknown
            .related(bound, "this one does not reach that far")
            .help("a `let` gives its name only to what follows its `in`, up to a closing bracket or an `else`"),
        Instead::Nothing if is_capital && !is_called => {
            unknown.help(format!("to make it a symbol, list it in a type: `type Thing = {{{text}}}`"))
        }
        Instead::Nothing if is_called => unknown.help("check the spelling, or define it with a signature and an equation"),
        Instead::Nothing => unknown.help(format!("check the spelling, or introduce it: `let {text} = ... in ...`")),
    }
}

pub fn unknown_type(name: &Name, instead: Instead) -> Diagnostic {
    let text = &name.text;
    let unknown =
        Diagnostic::new(Code::UnknownType, name.span, format!("there is no type called `{text}`"));
    match instead {
        Instead::Similar(similar) => did_you_mean(unknown, name, similar),
        Instead::IsSymbol => unknown
            .label("this is a symbol, which is a value")
            .help(format!("use the type that lists it; to test for it, write `== {text}`")),
        _ if matches!(text.as_str(), "String" | "Char" | "Float" | "Double" | "List") => unknown
            .help("BoGL has `Int`, `Bool`, `Board`, tuples, and symbols that you list yourself"),
        _ if text.starts_with(char::is_lowercase) => {
            unknown.help("the name of a type starts with a capital letter, like `Int`")
        }
        _ => unknown.help(format!("check the spelling, or define it: `type {text} = {{...}}`")),
    }
}

fn did_you_mean(unknown: Diagnostic, name: &Name, similar: &str) -> Diagnostic {
    let help = match similar.to_lowercase() == name.text.to_lowercase() {
        true => format!("capital letters matter: write `{similar}`"),
        false => format!("did you mean `{similar}`?"),
    };
    unknown.help(help).edit(name.span, similar)
}
