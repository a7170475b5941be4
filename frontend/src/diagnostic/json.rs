//! A diagnostic for programs: one JSON object.

use super::Diagnostic;
use crate::source::{Sources, Span};
use serde_json::{Value, json};

impl Diagnostic {
    /// One line, with no line break.
    pub fn json(&self, sources: &Sources) -> String {
        let at = |span: Span, mut object: Value| {
            let (start, end) = (sources.location(span), sources.location(span.after()));
            object["file"] = sources.name(span.file).into();
            object["line"] = start.line.into();
            object["column"] = start.column.into();
            object["end_line"] = end.line.into();
            object["end_column"] = end.column.into();
            object
        };
        let related = self.related.iter().map(|(span, label)| at(*span, json!({ "label": label })));
        let edits = self.edits.iter().map(|e| at(e.span, json!({ "replacement": e.replacement })));
        let object = json!({
            "severity": if self.is_error() { "error" } else { "warning" },
            "code": self.code.name(),
            "message": self.message,
            "label": self.label,
            "related": related.collect::<Vec<_>>(),
            "notes": self.notes,
            "help": self.help,
            "edits": edits.collect::<Vec<_>>(),
        });
        at(self.span, object).to_string()
    }
}
