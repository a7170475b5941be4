//! Names that mean nothing where they stand.

use super::guesses::did_you_mean;
use super::listed;
use super::spelling::capitalised;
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
    /// It is a parameter of this function.
    OtherFunction(&'a Name),
    /// The symbols that would fit.
    OneOf(Vec<&'a str>),
    /// It stands near an `input` whose type is not defined.
    Answer,
    /// A type's name that suggests `(Int, Int)`.
    Position,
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
        Instead::IsType if is_called => unknown.label("this is the name of a type").help("a type makes no values; write the value alone, such as `(1, 2)`"),
        Instead::IsType => unknown.label("this is the name of a type").help("write one of that type's values here, or a name that you have given to one"),
        Instead::IsSymbol => unknown.label("this is a symbol").help("a symbol takes no arguments; to keep a value with it, use a tuple"),
        Instead::OutOfScope(bound) => unknown
            .related(bound, "this one does not reach that far")
            .help("a `let` gives its name only to what follows its `in`, up to a closing bracket or an `else`"),
        Instead::OtherFunction(function) => unknown
            .related(function.span, format!("`{text}` is a parameter of this function, and is known only there"))
            .help(format!("make `{text}` a parameter here too, or introduce it: `let {text} = ... in ...`")),
        Instead::OneOf(symbols) => unknown.help(format!("write {}; a new symbol must be listed in a type", listed(&symbols, "or"))),
        Instead::Answer if is_capital => unknown.help(format!("list what the player may type: `type Input = {{{text}, ...}}`")),
        _ if is_called => unknown.help("check the spelling, or define it with a signature and an equation"),
        _ if is_capital => unknown.help(format!("to make it a symbol, list it in a type: `type Choice = {{{text}, ...}}`")),
        _ => unknown.help(format!("check the spelling, make it a parameter, or introduce it: `let {text} = ... in ...`")),
    }
}

pub fn unknown_type(name: &Name, instead: Instead) -> Diagnostic {
    let text = &name.text;
    let unknown =
        Diagnostic::new(Code::UnknownType, name.span, format!("there is no type called `{text}`"));
    match instead {
        Instead::Similar(similar) => did_you_mean(name.span, text, similar).apply_to(unknown),
        Instead::Position => unknown.help(format!("write `(Int, Int)`, or define it: `type {} = (Int, Int)`", capitalised(text))),
        Instead::IsSymbol => unknown
            .label("this is a symbol, which is a value")
            .help(format!("use the type that lists it; to test for it, write `== {text}`")),
        _ if matches!(text.as_str(), "String" | "Str" | "Text" | "string" | "str" | "Char") => unknown
            .help("a text is not a value; display one with `show \"Hello\" in ...`, or list your words as symbols: `type Word = {Hello, Bye}`"),
        _ if matches!(text.as_str(), "Float" | "Double" | "Real" | "Decimal" | "float" | "double") => unknown
            .help("BoGL has only whole numbers: write `Int`"),
        _ if matches!(text.as_str(), "List" | "list") => unknown
            .help("BoGL has `Int`, `Bool`, `Board`, tuples, and symbols that you list yourself"),
        _ if text.starts_with(char::is_lowercase) => {
            unknown.help("the name of a type starts with a capital letter, like `Int`")
        }
        _ => unknown.help(format!("check the spelling, or define it: `type {text} = {{...}}`")),
    }
}
