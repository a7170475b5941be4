//! What `--strict` refuses, by name.

use crate::diagnostic::{Code, Diagnostic};
use crate::source::Span;

#[derive(Clone, Copy)]
pub enum Form {
    Remainder,
    ClassroomBuiltin(&'static str),
    HiddenBuiltin(&'static str),
    SymbolAgain,
    Overlap,
    SymbolNamedAsType,
    EnumerationInTuple,
    TypeAfterValue,
    LaterType,
    NoBoard,
    NoInput,
    Prelude,
    Is,
    Typecase,
    TupleArithmetic,
    Negation,
    TupleLet,
    PositionName,
    Hole,
    Show,
    Random,
}

pub fn beyond(span: Span, form: Form) -> Diagnostic {
    let named;
    let (what, instead) = match form {
        Form::Remainder => ("the remainder operator `%`", "write `a - a / b * b` for `a % b`"),
        Form::ClassroomBuiltin(name) => {
            named = format!("the classroom built-in `{name}`");
            (named.as_str(), "use `count` and `longestRow`, or define it yourself")
        }
        Form::HiddenBuiltin(name) => {
            named = format!("a definition that hides the built-in `{name}`");
            (named.as_str(), "choose another name")
        }
        Form::SymbolAgain => {
            ("a symbol that is listed again", "extend the type that has it: `Player & {Empty}`")
        }
        Form::Overlap => {
            ("joining types that overlap with `&`", "join only types that share no symbol")
        }
        Form::SymbolNamedAsType => ("a symbol with the name of a type", "rename one of the two"),
        Form::EnumerationInTuple => {
            ("an enumeration inside a tuple type", "give this part a `type` line of its own")
        }
        Form::TypeAfterValue => {
            ("a type definition after a value", "move it above the first signature")
        }
        Form::LaterType => {
            ("naming a type that is defined later", "move that definition above this one")
        }
        Form::NoBoard => {
            ("using the board with no `Board` definition", "add `type Board = Array (3, 3) of Int`")
        }
        Form::NoInput => ("using `input` with no `Input` definition", "add `type Input = Int`"),
        Form::Prelude => ("a prelude", "copy its definitions into the program"),
        Form::Is => ("the type test `is`", "compare with each symbol, using `==`"),
        Form::Typecase => ("`typecase`", "compare with each symbol, using `if` and `==`"),
        Form::TupleArithmetic => {
            ("tuple arithmetic", "work on each part: `(p # 1 + q # 1, p # 2 + q # 2)`")
        }
        Form::Negation => ("negation", "write `0 - x` for `-x`"),
        Form::TupleLet => (
            "a tuple `let` whose tuple is not written out",
            "name the tuple, and take its parts with `#`",
        ),
        Form::PositionName => {
            ("using a position name as a value", "write one equation for each column or row")
        }
        Form::Show => ("`show`", "remove it, up to its `in`"),
        Form::Random => ("`random`", "ask for the number with `input`"),
        Form::Hole => ("a hole", "fill it in"),
    };
    refused(span, what).help(format!("{instead}; or leave out `--strict`"))
}

/// In place of an error that narrowing would have prevented.
pub fn refinement(error: &Diagnostic) -> Diagnostic {
    refused(error.span, "refinement, where a test narrows a variable's type,")
        .note(format!("without it, {}", error.message))
        .help("leave out `--strict`")
}

fn refused(span: Span, what: &str) -> Diagnostic {
    Diagnostic::new(Code::BeyondThesis, span, format!("{what} is not allowed under `--strict`"))
        .label("this goes beyond the language of the thesis")
}
