//! Mistakes in loops.

use super::expressions::NewType;
use super::mismatch::Found;
use super::{a, excerpt, listed};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::Span;

pub struct State<'a> {
    pub names: Vec<&'a str>,
    pub ty: String,
    pub origin: Span,
    pub is_parameters: bool,
    /// Which variable the body seems to give the next value of.
    pub alike: Option<usize>,
}

pub fn without_state(keyword: Span) -> Diagnostic {
    Diagnostic::new(Code::LoopWithoutState, keyword, "this loop has no variable to change")
        .note("a loop changes the variables of the `let` around it, or else the parameters of its function")
        .note("the classroom interpreter also takes a `let` that has already ended; the thesis does not")
        .help("give it one to start from: `let n = 0 in while n < 10 do n + 1`")
}

/// `parts` is how many values the body gives.
pub fn body_differs(
    body: Found,
    parts: usize,
    state: State,
    new_type: Option<NewType>,
) -> Diagnostic {
    let names = match &state.names[..] {
        [only] => only.to_string(),
        names => format!("({})", excerpt(&names.join(", "))),
    };
    let message = format!(
        "the body of this loop must give the next `{names}`, {}, but {}",
        a(&state.ty),
        body.clause()
    );
    let origin = match state.is_parameters {
        true => "the loop's state comes from the function's parameters",
        false => "the loop's state comes from here, the nearest binding around it",
    };
    let diagnostic = Diagnostic::new(Code::LoopBody, body.span, message)
        .label(body.label())
        .related(state.origin, origin);
    let next = |(at, &name): (usize, &&str)| {
        if Some(at) == state.alike { excerpt(body.text) } else { name.into() }
    };
    let example: Vec<_> = state.names.iter().enumerate().take(8).map(next).collect();
    match new_type {
        _ if parts < state.names.len() => diagnostic.help(format!(
            "give a next value for each of {}, in one tuple: `({})`;\n\
             one that the condition tests must get a new value, or the loop will never end",
            listed(&state.names, "and"),
            example.join(", ")
        )),
        Some(new_type) => new_type.suggest(diagnostic),
        None if parts > state.names.len() => diagnostic.help(
            "to change several variables, bind them together: `let (a, b) = (0, 1) in while ...`",
        ),
        None => diagnostic
            .help(format!("after `do`, write what `{names}` should be the next time round")),
    }
}
