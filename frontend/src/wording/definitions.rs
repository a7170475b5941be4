//! Mistakes in signatures and equations.

use super::{counted, listed};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::Span;
use crate::syntax::{Name, Pattern};

pub fn defined_twice(name: &Name, first: Span) -> Diagnostic {
    Diagnostic::new(Code::DefinedTwice, name.span, format!("`{}` is defined twice", name.text))
        .label("and again here")
        .related(first, "first here")
        .help("remove one, or give it another name")
}

pub fn second_equation(name: &Name, first: Span) -> Diagnostic {
    Diagnostic::new(
        Code::DefinedTwice,
        name.span,
        format!("`{}` already has an equation", name.text),
    )
    .label("a second one")
    .related(first, "the first")
    .note("a name keeps its meaning; it cannot be changed later")
    .help("give the new value another name; or, to choose between cases, use `if ... then ... else ...` in one equation")
}

pub fn builtin_redefined(name: &Name) -> Diagnostic {
    Diagnostic::new(
        Code::ReservedName,
        name.span,
        format!("`{}` is built in, and cannot be defined again", name.text),
    )
    .help("choose another name")
}

pub fn equation_name(equation: &Name, signature: &Name) -> Diagnostic {
    let message = format!(
        "this equation is for `{}`, but its signature is for `{}`",
        equation.text, signature.text
    );
    Diagnostic::new(Code::EquationName, equation.span, message)
        .related(signature.span, "the signature")
        .help("use the same name in both")
        .edit(equation.span, &signature.text)
}

pub fn equation_apart(name: &Name, signature: Span) -> Diagnostic {
    let message = format!("the equation for `{}` must come right after its signature", name.text);
    Diagnostic::new(Code::MissingEquation, name.span, message)
        .related(signature, "the signature")
        .help("move the two together")
}

pub fn missing_equation(name: &Name, is_function: bool) -> Diagnostic {
    let parameters = if is_function { "(x)" } else { "" };
    Diagnostic::new(
        Code::MissingEquation,
        name.span,
        format!("`{}` has a signature but no equation", name.text),
    )
    .help(format!("on the next line, say what it is: `{}{parameters} = ...`", name.text))
}

/// `result` is the type of the body, where that is known.
pub fn missing_signature(
    name: &Name,
    parameters: Option<usize>,
    result: Option<&str>,
) -> Diagnostic {
    let takes = match parameters {
        None => String::new(),
        Some(1) => "Int -> ".into(),
        Some(count) => format!("({}) -> ", vec!["Int"; count.min(8)].join(", ")),
    };
    Diagnostic::new(Code::MissingSignature, name.span, format!("`{}` has no signature", name.text))
        .label("the line above this should give its type")
        .help(format!(
            "add a signature like this, with the right types: `{} : {takes}{}`",
            name.text,
            result.unwrap_or("Int")
        ))
}

pub fn value_with_parameters(name: &Name, parameters: Span, signature: Span) -> Diagnostic {
    let message = format!("`{}` has parameters here, but not in its signature", name.text);
    Diagnostic::new(Code::ParameterCount, parameters, message)
        .related(signature, "there is no `->` here")
        .help(format!(
            "a function's signature says what goes in and what comes out: `{} : Int -> Int`",
            name.text
        ))
}

pub fn cells_without_bang(name: &Name, cells: Span) -> Diagnostic {
    Diagnostic::new(
        Code::BoardEquation,
        cells,
        format!("to fill the cells of `{}`, write `!` before the position", name.text),
    )
    .label("without it, these are a function's parameters")
    .help("add `!`")
    .edit(cells.before(), "!")
}

pub fn function_without_parameters(name: &Name, signature: Span) -> Diagnostic {
    let message = format!("`{}` is a function, but its equation has no parameters", name.text);
    Diagnostic::new(Code::ParameterCount, name.span, message)
        .related(signature, "the `->` makes it a function")
        .help(format!("name what goes in: `{}(x) = ...`", name.text))
}

pub fn parameter_count(
    function: &Name,
    pattern: &Pattern,
    wanted: usize,
    written: Span,
) -> Diagnostic {
    let given = counted(pattern.names.len(), "parameter");
    let message = format!("`{}` has {given} here, but {wanted} in its signature", function.text);
    Diagnostic::new(Code::ParameterCount, pattern.span, message)
        .related(written, counted(wanted, "type"))
        .help("give each parameter one type, in the same order")
}

pub fn repeated_name(name: &Name, first: Span) -> Diagnostic {
    Diagnostic::new(
        Code::RepeatedName,
        name.span,
        format!("the name `{}` is given twice", name.text),
    )
    .label("and again here")
    .related(first, "first here")
    .help("give each its own name")
}

/// `runnable` are expressions that could be the entry, best first.
pub fn no_entry(game: Span, runnable: &[String]) -> Diagnostic {
    let diagnostic = Diagnostic::new(Code::NoEntry, game, "I do not know where this game starts")
        .label("it has no value called `main`, `play` or `result`");
    match runnable.first() {
        Some(best) => diagnostic
            .note(format!("you could run {}", listed(runnable, "or")))
            .help(format!("define `main`, or say what to run: `--entry \"{best}\"`")),
        None => diagnostic.help("define `main`, as in `main : Int  main = 1 + 2`, or say what to run: `--entry \"1 + 2\"`"),
    }
}
