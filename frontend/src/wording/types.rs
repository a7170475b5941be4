//! Mistakes in types and their definitions.

use super::excerpt;
use crate::diagnostic::{Code, Diagnostic};
use crate::source::Span;
use crate::syntax::Name;

pub fn reserved_type_name(name: &Name, role: &str) -> Diagnostic {
    let message =
        format!("`{}` is one of BoGL's own types, so it cannot be the name of {role}", name.text);
    let help = match (name.text.as_str(), role) {
        ("Content", "a new type") => {
            "choose another name; `Content` always means what follows `of` in `type Board`"
        }
        (_, "a symbol") => {
            "choose another name; to allow that type's values too, join with `&`: `Int & {None}`"
        }
        _ => "choose another name",
    };
    Diagnostic::new(Code::ReservedName, name.span, message).help(help)
}

pub fn board_without_array(name: &Name) -> Diagnostic {
    Diagnostic::new(Code::BoardType, name.span, "`Board` must be an `Array`").help(
        "give its columns, its rows and what a cell holds: `type Board = Array (3, 3) of Int`",
    )
}

pub fn array_not_named_board(name: &Name) -> Diagnostic {
    Diagnostic::new(Code::BoardType, name.span, "only the type `Board` can be an `Array`")
        .help("call it `Board`")
        .edit(name.span, "Board")
}

pub fn type_twice(name: &Name, first: Span) -> Diagnostic {
    let help = match name.text.as_str() {
        "Board" => "remove one: all the boards of a game have the same size and content",
        _ => "remove one, or give it another name",
    };
    Diagnostic::new(
        Code::DefinedTwice,
        name.span,
        format!("the type `{}` is defined twice", name.text),
    )
    .label("and again here")
    .related(first, "first here")
    .help(help)
}

pub fn cyclic(name: &Name, definition: Span) -> Diagnostic {
    Diagnostic::new(
        Code::CyclicType,
        name.span,
        format!("the type `{}` is made of itself", name.text),
    )
    .label("it is needed again here")
    .related(definition, "to know what this is")
    .note("a value of such a type would never end")
    .help("to keep many values, use a board")
}

pub fn bad_extension(
    (span, text): (Span, &str),
    first: (Span, &str),
    may_swap: bool,
) -> Diagnostic {
    let diagnostic =
        Diagnostic::new(Code::BadExtension, span, "only symbols can be added to a type with `&`")
            .label(format!("`{}` holds more than symbols", excerpt(text)));
    match may_swap {
        true => diagnostic.help("put it first").edit(first.0, text).edit(span, first.1),
        false => diagnostic.help(format!(
            "to keep one of each, use a tuple: `({}, {})`",
            excerpt(first.1),
            excerpt(text)
        )),
    }
}

pub fn board_in_content(span: Span) -> Diagnostic {
    Diagnostic::new(Code::BoardType, span, "a cell of a board cannot hold a board")
        .label("this holds a `Board`")
        .note("the classroom interpreter accepts this, but each board would need another inside it, for ever")
}

pub fn empty_board(side: Span) -> Diagnostic {
    Diagnostic::new(Code::BoardType, side, "a board needs at least one column and one row")
        .help("use a size of 1 or more")
}

/// `place` is where a definition of `name` can go.
pub fn type_in_signature(span: Span, text: &str, name: &str, place: Option<Span>) -> Diagnostic {
    Diagnostic::new(Code::TypeInSignature, span, "a new type cannot be made here")
        .label("only the name of a type, or a tuple of names, can stand here")
        .help(format!("give it a name with `type {name} = {}`, and use that", excerpt(text)))
        .with(place, |diagnostic, place| {
            diagnostic.edit(place, format!("type {name} = {text}\n")).edit(span, name)
        })
}
