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

/// `tested` is a variable that the condition has.
pub fn constant_condition(
    condition: Span,
    origin: Span,
    state: &[&str],
    tested: Option<&str>,
) -> Diagnostic {
    let help = match tested {
        Some(tested) => format!(
            "to change `{tested}` too, bind them together, `let ({tested}, {}) = (...) in`,\n\
             and give the next value of each after `do`",
            state.join(", ")
        ),
        None => format!(
            "a loop ends only when its condition is `False`, so test {}",
            listed(state, "or")
        ),
    };
    Diagnostic::new(Code::ConstantCondition, condition, "this condition can never change")
        .label("so the loop either never runs or never ends")
        .related(origin, format!("the loop changes only {}", listed(state, "and")))
        .help(help)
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

/// `mark` is what `span` should have after its `--`.
pub fn mistyped_example(span: Span, mark: &str) -> Diagnostic {
    let what = if mark == ">>>" { "an example" } else { "an example's input" };
    Diagnostic::new(
        Code::MistypedExample,
        span,
        format!("this looks like {what}, but it is not read as one"),
    )
    .help(format!("start the line with `-- {mark}`"))
    .edit(span, format!("-- {mark}"))
}

pub fn input_without_example(span: Span) -> Diagnostic {
    Diagnostic::new(Code::MistypedExample, span, "this input belongs to no example")
        .help("put it right after a line that starts with `-- >>>`, before the result")
}

pub enum Unused<'a> {
    /// A board from `place`, with the name of the old board and where that is used instead.
    Board(&'a str, &'a [Span]),
    Value,
}

pub fn unused_value(span: Span, name: &str, unused: Unused) -> Diagnostic {
    let Unused::Board(old, uses) = unused else {
        return Diagnostic::new(
            Code::UnusedValue,
            span,
            format!("the value `{name}` is never used"),
        )
        .note("a `let` changes nothing; it only names a value for what follows its `in`")
        .help(format!("use `{name}` after the `in`, or remove this `let`"));
    };
    let diagnostic =
        Diagnostic::new(Code::UnusedValue, span, format!("the new board `{name}` is never used"))
            .related(uses[0], "this is still the old board")
            .note(format!("`place` gives a new board, and leaves `{old}` as it was"))
            .help(format!("to go on with the new board, write `{name}`"));
    uses.iter().fold(diagnostic, |diagnostic, &span| diagnostic.edit(span, name))
}

/// `start` is where a `let` for `name` can go.
pub fn input_twice(start: Option<Span>, first: Span, again: &[Span], name: &str) -> Diagnostic {
    Diagnostic::new(Code::InputTwice, again[0], "this `input` asks the player again")
        .label("a second answer, not the one that was tested")
        .related(first, "the first answer")
        .help(format!("to ask once, name the answer first: `let {name} = input in ...`"))
        .with(start, |diagnostic, start| {
            let named = diagnostic.edit(start, format!("let {name} = input in "));
            [first].iter().chain(again).fold(named, |diagnostic, &span| diagnostic.edit(span, name))
        })
}
