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
