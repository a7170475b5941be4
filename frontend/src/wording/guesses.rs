//! Fixes that the checker thinks may be meant. Each is shown only if it works.

use super::{a, excerpt};
use crate::diagnostic::{Diagnostic, Edit};
use crate::source::Span;

pub struct Fix {
    help: String,
    edits: Vec<Edit>,
}

impl Fix {
    fn new(help: impl Into<String>, span: Span, replacement: impl Into<String>) -> Self {
        Self { help: help.into(), edits: Vec::new() }.and(span, replacement)
    }

    fn and(mut self, span: Span, replacement: impl Into<String>) -> Self {
        self.edits.push(Edit { span, replacement: replacement.into() });
        self
    }

    pub fn apply_to(self, report: Diagnostic) -> Diagnostic {
        Diagnostic { help: Some(self.help), edits: self.edits, ..report }
    }
}

pub fn did_you_mean(span: Span, written: &str, similar: &str) -> Fix {
    let help = match similar.to_lowercase() == written.to_lowercase() {
        true => format!("capital letters matter: write `{similar}`"),
        false => format!("did you mean `{similar}`?"),
    };
    Fix::new(help, span, similar)
}

/// `end` is where a type's list of symbols ends, if it `is_listing`, or else where the type does.
pub fn new_symbol(symbol: &str, ty: &str, end: Span, is_listing: bool) -> Fix {
    let added = if is_listing { format!(", {symbol}") } else { format!(" & {{{symbol}}}") };
    Fix::new(
        format!("if `{symbol}` is meant to be a new symbol, add it to the type `{ty}`"),
        end,
        added,
    )
}

/// `place` is the end of the line after which the definition can go.
pub fn new_input_type(place: Span, ty: &str) -> Fix {
    let help =
        format!("`input` is an `Int` unless you say what the player types: `type Input = {ty}`");
    Fix::new(help, place, format!("\ntype Input = {ty}"))
}

pub fn other_input_type(written: Span, ty: &str) -> Fix {
    Fix::new(
        format!("if the player is to type {}, say so: `type Input = {ty}`", a(ty)),
        written,
        ty,
    )
}

pub fn result_type(written: Span, ty: String) -> Fix {
    Fix::new("if the value is right, change the signature", written, ty)
}

/// `position` counts from 0.
pub fn part_of_tuple(tuple: Span, is_atom: bool, position: usize) -> Fix {
    let help = format!("take the part that you want with `# {}`", position + 1);
    let fix = |close| Fix::new(help, tuple.after(), format!("{close} # {}", position + 1));
    if is_atom { fix("") } else { fix(")").and(tuple.before(), "(") }
}

pub fn signature(name: Span, text: &str, ty: &str) -> Fix {
    let help = if ty.contains("->") {
        "add a signature; these types would fit"
    } else {
        "add the signature"
    };
    Fix::new(help, name.before(), format!("{text} : {ty}\n"))
}

pub fn other_signature(types: Span, ty: &str) -> Fix {
    Fix::new("give each parameter a type, before the `->`; these types would fit", types, ty)
}

pub fn parameters(name: Span, names: &str) -> Fix {
    Fix::new("name what goes in", name.after(), format!("({names})"))
}

pub fn arguments(name: Span, arguments: &str) -> Fix {
    Fix::new("put them after it in round brackets", name.after(), format!("({arguments})"))
}

/// It goes before the argument `next`, or else after `last`.
pub fn one_more_argument(name: &str, ty: &str, next: Option<Span>, last: Span) -> Fix {
    let help = format!("{} is missing; did you mean `{name}`?", a(ty));
    match next {
        Some(next) => Fix::new(help, next.before(), format!("{name}, ")),
        None => Fix::new(help, last.after(), format!(", {name}")),
    }
}

pub fn position_brackets(pair: Span) -> Fix {
    Fix::new("a position needs its own brackets", pair.before(), "(").and(pair.after(), ")")
}

pub fn own_state(keyword: Span, name: &str) -> Fix {
    let binding = format!("let {0} = {0} in ", excerpt(name));
    Fix::new(
        format!("to change only `{name}`, put `{}` before the `while`", binding.trim_end()),
        keyword.before(),
        binding,
    )
}
