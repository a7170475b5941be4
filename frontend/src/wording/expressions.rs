//! Parts of an expression that do not go together.

use super::mismatch::Found;
use super::{a, counted, excerpt, listed};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::Span;
use crate::syntax::{Integer, Pattern};

/// `type name = definition`, which would give two types a common one.
pub struct NewType {
    pub name: String,
    pub definition: String,
    /// The end of the line after which it can go.
    pub place: Option<Span>,
    /// A result type that it would have to replace.
    pub signature: Option<Span>,
}

impl NewType {
    pub(super) fn suggest(self, diagnostic: Diagnostic) -> Diagnostic {
        let line = format!("type {} = {}", self.name, self.definition);
        let place = self.place.filter(|_| !line.ends_with("..."));
        let signature = self
            .signature
            .filter(|signature| place.is_some_and(|place| place.file == signature.file));
        diagnostic
            .help(format!(
                "change one of them; or, if you mean both, define a type that holds them: `{line}`"
            ))
            .with(self.signature, |diagnostic, span| diagnostic.related(span, "asked for here"))
            .with(place, |diagnostic, place| diagnostic.edit(place, format!("\n{line}")))
            .with(signature, |diagnostic, span| diagnostic.edit(span, self.name))
    }
}

pub fn branches_differ(
    form: &str,
    first: Found,
    second: Found,
    new_type: Option<NewType>,
) -> Diagnostic {
    let message = format!(
        "one branch of this `{form}` gives {}, but another gives {}",
        a(&first.ty),
        a(&second.ty)
    );
    let diagnostic = Diagnostic::new(Code::NoCommonType, second.span, message)
        .label(second.label())
        .related(first.span, first.label())
        .note("the branches must belong to one type");
    match new_type {
        Some(new_type) => new_type.suggest(diagnostic),
        None => diagnostic.help("no type can hold both, so change one of them"),
    }
}

pub fn incomparable(
    operator: Span,
    left: Found,
    right: Found,
    symbols: &[&str],
    new_type: Option<NewType>,
) -> Diagnostic {
    let message = format!("{} cannot be compared with {}", a(&left.ty), a(&right.ty));
    let diagnostic = Diagnostic::new(Code::NoCommonType, operator, message)
        .related(left.span, left.label())
        .related(right.span, right.label())
        .note("the two sides must belong to one type");
    match new_type {
        Some(new_type) => new_type.suggest(diagnostic),
        None if let Some(board) = [&left, &right].into_iter().find(|side| side.ty == "Board") => {
            diagnostic.help(format!("to look at one cell, write `{}!(x, y)`", excerpt(board.text)))
        }
        None if !symbols.is_empty() => diagnostic.help(format!(
            "compare it with a value that it can have, such as {}",
            listed(symbols, "or")
        )),
        None if left.ty == "Bool" => {
            diagnostic.help("a `Bool` is `True` or `False`, and can be a condition as it is")
        }
        None => diagnostic.help("they could never be equal, so change one of them"),
    }
}

pub fn arithmetic_shapes(operator: Span, left: Found, right: Found) -> Diagnostic {
    let message = format!("arithmetic cannot mix {} with {}", a(&left.ty), a(&right.ty));
    Diagnostic::new(Code::TupleShape, operator, message)
        .related(left.span, left.label())
        .related(right.span, right.label())
        .help("use two numbers, or two tuples of one shape: `(1, 2) + (3, 4)`")
}

pub fn projection_of_other(found: Found) -> Diagnostic {
    let message = format!("`#` takes a part of a tuple, but {}", found.clause());
    let diagnostic =
        Diagnostic::new(Code::TupleShape, found.span, message).label("this has no parts");
    match found.ty.as_str() {
        "Board" => {
            diagnostic.help(format!("to look at a cell, write `{}!(x, y)`", excerpt(found.text)))
        }
        _ => diagnostic.help("remove the `#` and its number"),
    }
}

/// `tuple` comes with the number of its parts.
pub fn projection_outside(index: Integer, tuple: Option<(Found, usize)>) -> Diagnostic {
    let help = match &tuple {
        Some((_, parts)) => format!("its parts are numbered from 1 to {parts}"),
        None => "its parts are numbered from 1".into(),
    };
    Diagnostic::new(
        Code::TupleShape,
        index.span,
        format!("this tuple has no part number {}", index.value),
    )
    .with(tuple, |diagnostic, (tuple, _)| diagnostic.related(tuple.span, tuple.label()))
    .help(help)
}

pub fn let_shape(pattern: &Pattern, value: Found, parts: Option<usize>) -> Diagnostic {
    let has =
        parts.map_or("is not a tuple".into(), |parts| format!("has {}", counted(parts, "part")));
    let names = counted(pattern.names.len(), "name");
    Diagnostic::new(
        Code::TupleShape,
        value.span,
        format!("this `let` has {names}, but its value {has}"),
    )
    .label(value.label())
    .related(pattern.span, names)
    .help("give one name to each part")
}

/// `left` is what no case takes, and `case` a type that would.
pub fn incomplete_typecase(keyword: Span, subject: Found, left: &str, case: &str) -> Diagnostic {
    Diagnostic::new(
        Code::IncompleteTypecase,
        keyword,
        format!("this `typecase` has no case for `{left}`"),
    )
    .related(subject.span, subject.label())
    .help(format!("add one at the end: `(other : {case}) -> ...`"))
}
