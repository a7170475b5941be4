//! A program that is too large in some way.

use crate::diagnostic::{Code, Diagnostic};
use crate::limits;
use crate::source::Span;

fn limit(span: Span, what: &str, most: impl std::fmt::Display, unit: &str) -> Diagnostic {
    Diagnostic::new(Code::Limit, span, format!("{what}: the limit is {most} {unit}"))
}

pub fn source_size(start: Span) -> Diagnostic {
    limit(start, "this file is too large", limits::SOURCE_BYTES >> 20, "MiB")
}

pub fn nesting(span: Span) -> Diagnostic {
    limit(span, "this is nested too deeply", limits::NESTING, "levels")
        .note("each bracket, each `else if` and each term of a sum is one level")
        .help("move a part of it into a definition of its own")
}

pub fn board_cells(span: Span) -> Diagnostic {
    limit(span, "this board is too large", limits::BOARD_CELLS, "cells")
}

pub fn board_scalars(span: Span) -> Diagnostic {
    limit(span, "this board holds too much", limits::BOARD_SCALARS, "simple values")
        .help("use fewer cells, or keep less in each")
}

pub fn type_scalars(span: Span) -> Diagnostic {
    limit(span, "this type is too large", limits::TYPE_SCALARS, "simple values in one tuple")
        .note("the parts of the tuples inside it count too")
        .help("to keep many values, use a board")
}

pub fn symbols(span: Span) -> Diagnostic {
    limit(span, "this program has too many symbols", limits::SYMBOLS, "symbols")
}

pub fn type_parts(span: Span) -> Diagnostic {
    limit(
        span,
        "this program has too many large types",
        limits::TYPE_PARTS,
        "symbols and tuple parts in all",
    )
}

pub fn loop_variables(span: Span) -> Diagnostic {
    limit(
        span.before(),
        "the loops of this file have too much state",
        limits::LOOP_VARIABLES,
        "variables in all",
    )
}

pub fn widening(span: Span) -> Diagnostic {
    limit(
        span,
        "the type of this loop's state takes too long to find",
        limits::WIDENING_STEPS,
        "steps",
    )
    .help("make the loop a function, so that its signature gives the state's type")
}
