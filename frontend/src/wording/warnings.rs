//! What is allowed, but probably not meant.

use super::boards::Axis;
use super::{a, listed};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::Span;
use crate::syntax::Name;

/// How many names a hole offers.
pub const MOST_FITTING: usize = 8;

/// `better` is the enumeration, and what to write for it.
pub fn symbol_again(name: &Name, first: Span, better: Option<(Span, String)>) -> Diagnostic {
    let diagnostic = Diagnostic::new(
        Code::SymbolAgain,
        name.span,
        format!("the symbol `{}` is listed again", name.text),
    )
    .label("this is the same symbol, not a new one")
    .related(first, "first listed here");
    match better {
        Some((list, better)) => {
            diagnostic.help(format!("build on the type that has it: `{better}`")).edit(list, better)
        }
        None => diagnostic.help("list it once, and build bigger types from smaller ones with `&`"),
    }
}

pub fn position_name(name: &Name, axis: Axis, number: Option<u32>) -> Diagnostic {
    let (text, noun) = (&name.text, axis.noun());
    Diagnostic::new(
        Code::PositionName,
        name.span,
        format!("here `{text}` means every {noun}, not the value of `{text}`"),
    )
    .help(format!(
        "for one {noun}, write its number; for all of them, use a name that means nothing else"
    ))
    .with(number, |diagnostic, number| diagnostic.edit(name.span, number.to_string()))
}

/// The warning that corresponds to the error for a position outside the board.
pub fn always_outside(error: Diagnostic) -> Diagnostic {
    Diagnostic { code: Code::AlwaysOutside, ..error }
        .note("the game will stop with an error if it gets here")
}

pub fn zero_divisor(span: Span) -> Diagnostic {
    Diagnostic::new(Code::ZeroDivisor, span, "this divides by zero")
        .note("the game will stop with an error if it gets here")
}

pub fn hidden_input(span: Span) -> Diagnostic {
    Diagnostic::new(Code::HiddenInput, span, "this variable hides the built-in `input`")
        .note("from here on `input` is this variable, and reads nothing; the classroom interpreter would read again")
        .help("give the variable another name, such as `move`")
}

pub fn hole(span: Span, ty: Option<String>, fitting: &[String]) -> Diagnostic {
    let needs = ty.map_or("a value".into(), |ty| a(&ty));
    Diagnostic::new(Code::Hole, span, format!("this hole needs {needs}"))
        .label("the game will stop if it gets here")
        .with(fitting.first(), |diagnostic, _| {
            diagnostic.help(format!("you could use {}", listed(fitting, "or")))
        })
}

pub fn constant_condition(condition: Span, origin: Span, state: &[&str]) -> Diagnostic {
    Diagnostic::new(Code::ConstantCondition, condition, "this condition can never change")
        .label("so the loop either never runs or never ends")
        .related(origin, format!("the loop changes only {}", listed(state, "and")))
        .help(format!(
            "test {}, or make the variable that you test a part of the state",
            listed(state, "or")
        ))
}

pub fn loop_restarts(inner: Span, outer: Span, origin: Span, state: &[&str]) -> Diagnostic {
    let names = listed(state, "and");
    let pattern =
        if let [only] = state { only.to_string() } else { format!("({})", state.join(", ")) };
    let binding = format!("let {pattern} = {pattern} in ");
    Diagnostic::new(
        Code::LoopRestarts,
        inner,
        format!("this inner loop starts from the original {names} every time"),
    )
    .label("it does not see what the outer loop has changed")
    .related(outer.before(), "the outer loop")
    .related(origin, "it starts from here")
    .note("the classroom interpreter starts it from the outer loop's state instead")
    .help("to go on from the outer loop's state, put a `let` in between")
    .edit(inner.before(), binding)
}
