//! The formatter. It changes only white space, and reads its result back to make sure.

mod expressions;
mod gaps;
mod items;
mod printer;
mod saved;

use crate::diagnostic::Diagnostic;
use crate::source::{FileId, Sources, Span};
use crate::syntax::{File, Parsed, parse_prelude, parse_program};
use crate::{decode, editor, examples, limits};
use printer::Printer;
use saved::SavedForm;
use std::fmt;

const WIDTH: usize = 100;

/// Why a file is left as it is.
#[derive(Debug)]
pub enum Refusal {
    Syntax(Sources, Vec<Diagnostic>),
    /// Some bytes are not characters, and writing the text back would lose them.
    Damaged,
    TooLarge,
    /// The result does not read back as the same program with the same comments and examples.
    NotTheSame,
}

/// Formats the contents of a file, keeping its encoding, byte-order mark and kind of line break.
/// A file with no `game` line is taken for a prelude. `name` is for diagnostics.
pub fn format(name: &str, bytes: &[u8]) -> Result<Vec<u8>, Refusal> {
    let mut sources = Sources::default();
    let file = sources.add(name, decode(bytes));
    let parsed = parse(&sources, file);
    if !parsed.diagnostics.is_empty() {
        return Err(Refusal::Syntax(sources, parsed.diagnostics));
    }
    let form = SavedForm::of(bytes, sources.text(file)).ok_or(Refusal::Damaged)?;
    let formatted = form.write(&lay_out(sources.text(file), &parsed));

    let result = sources.add(name, decode(&formatted));
    if sources.text(result).len() > limits::SOURCE_BYTES {
        return Err(Refusal::TooLarge);
    }
    let reread = parse(&sources, result);
    let is_same = reread.diagnostics.is_empty()
        && words(&sources, &parsed).eq(words(&sources, &reread))
        && examples_of(sources.text(file)).eq(examples_of(sources.text(result)));
    if is_same { Ok(formatted) } else { Err(Refusal::NotTheSame) }
}

fn parse(sources: &Sources, file: FileId) -> Parsed<File> {
    match editor::is_prelude(sources.text(file)) {
        true => parse_prelude(sources, file),
        false => parse_program(sources, file),
    }
}

fn lay_out(text: &str, parsed: &Parsed<File>) -> String {
    let arena = pretty::Arena::new();
    let doc = Printer::new(&arena, text, parsed).file(&parsed.tree);
    doc.pretty(WIDTH).to_string()
}

/// The tokens, and then the comments.
fn words<'a>(sources: &'a Sources, parsed: &'a Parsed<File>) -> impl Iterator<Item = &'a str> {
    let tokens = parsed.tokens.iter().map(|token| token.span);
    tokens.chain(parsed.comments.iter().copied()).map(|span: Span| sources.slice(span).trim_end())
}

fn examples_of(text: &str) -> impl Iterator<Item = examples::Example> {
    examples::find(text).into_iter().map(|example| examples::Example { line: 0, ..example })
}

impl fmt::Display for Refusal {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::Syntax(..) => "it has syntax errors",
            Self::Damaged => "some of its bytes are not text; save it again as UTF-8",
            Self::TooLarge => "the result would pass the limit on a program's size",
            Self::NotTheSame => "the new layout would change its code, comments or examples",
        })
    }
}
