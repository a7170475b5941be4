//! Mistakes in calls.

use super::{a, counted};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::Span;
use crate::syntax::Name;

pub struct Function<'a> {
    pub name: &'a Name,
    pub signature: String,
    /// `None` for a built-in.
    pub at: Option<Span>,
}

impl Function<'_> {
    fn explain(self, diagnostic: Diagnostic) -> Diagnostic {
        match self.at {
            Some(signature) => diagnostic.related(signature, "its signature"),
            None => diagnostic
                .note(format!("its signature is `{} : {}`", self.name.text, self.signature)),
        }
    }
}

/// What was called although it is no function.
pub enum Value {
    HidesFunction,
    Board,
    Number,
    Other,
}

pub fn missing_arguments(name: &Name, signature: &str) -> Diagnostic {
    let text = &name.text;
    Diagnostic::new(
        Code::MissingArguments,
        name.span,
        format!("`{text}` is a function, so it needs arguments"),
    )
    .note(format!("its signature is `{text} : {signature}`"))
    .help(format!("put them after it in round brackets: `{text}(...)`"))
}

pub fn not_a_function(
    name: &Name,
    argument: Span,
    definition: Option<Span>,
    value: Value,
) -> Diagnostic {
    let message = format!("`{}` is not a function, so it takes no arguments", name.text);
    let gap = name.span.gap_to(argument);
    let diagnostic = Diagnostic::new(Code::NotAFunction, name.span.to(argument), message)
        .with(definition, |diagnostic, definition| diagnostic.related(definition, "it is a value"));
    match value {
        Value::HidesFunction => diagnostic
            .help("this variable hides the function of the same name; rename the variable"),
        _ if gap.start < gap.end => {
            diagnostic.help("is a comma, a `!` or another operator missing before the bracket?")
        }
        Value::Board => diagnostic.help("to look at a cell, add `!`").edit(gap, "!"),
        Value::Number => diagnostic.help("to multiply, add `*`").edit(gap, " * "),
        Value::Other => diagnostic.help("remove the brackets").edit(gap.to(argument), ""),
    }
}

/// `missing` is the position and the type of the one argument that seems to be left out.
pub fn argument_count(
    function: Function,
    arguments: Span,
    wanted: usize,
    given: usize,
    missing: Option<(usize, String)>,
) -> Diagnostic {
    let message = format!(
        "`{}` takes {}, but here it gets {given}",
        function.name.text,
        counted(wanted, "argument")
    );
    let help = match missing {
        Some((position, ty)) => format!("add {} as argument {}", a(&ty), position + 1),
        None => "give one value for each type before the `->`, in the same order".into(),
    };
    function.explain(Diagnostic::new(Code::ArgumentCount, arguments, message)).help(help)
}

/// `moves` has the place of each argument, and the text that belongs there.
pub fn argument_order(function: Function, arguments: Span, moves: &[(Span, &str)]) -> Diagnostic {
    let message = format!("the arguments of `{}` are in the wrong order", function.name.text);
    let diagnostic = function.explain(Diagnostic::new(Code::ArgumentOrder, arguments, message));
    moves
        .iter()
        .fold(diagnostic.help("follow the order of the signature"), |diagnostic, &(span, text)| {
            diagnostic.edit(span, text)
        })
}
