//! A diagnostic as the page shows it.

use boglc_frontend::Diagnostic;
use boglc_frontend::source::Span;
use serde_json::{Value, json};

/// `place` says where a span lies, in the page's terms.
pub fn problem(diagnostic: &Diagnostic, place: impl Fn(Span) -> Value) -> Value {
    let at = |span, text: &str| json!({ "place": place(span), "text": text });
    json!({
        "isError": diagnostic.is_error(),
        "message": diagnostic.message,
        "place": place(diagnostic.span),
        "label": diagnostic.label,
        "related": Value::from_iter(diagnostic.related.iter().map(|(span, text)| at(*span, text))),
        "notes": diagnostic.notes,
        "help": diagnostic.help,
        "edits": Value::from_iter(diagnostic.edits.iter().map(|e| at(e.span, &e.replacement))),
        "lesson": diagnostic.code.lesson(),
    })
}
