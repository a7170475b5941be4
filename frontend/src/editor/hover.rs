//! What is shown for the word under the pointer.

use super::Document;
use crate::check::analysis::{NameKind, Occurrence};
use crate::source::Span;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Hover {
    pub span: Span,
    /// One line of BoGL, such as a signature. It may be empty.
    pub code: String,
    /// Plain text. It may be empty.
    pub remarks: String,
}

impl Document {
    pub fn hover(&self, offset: u32) -> Option<Hover> {
        let here = |(span, _): &&(Span, String)| self.touches(*span, offset);
        if let Some((span, state)) = self.analysis.loops.iter().find(here) {
            let remarks = "The state of this loop.".into();
            return Some(Hover { span: *span, code: state.clone(), remarks });
        }
        if let Some((span, fitting)) = self.analysis.holes.iter().find(here) {
            return Some(Hover { span: *span, code: String::new(), remarks: fitting.clone() });
        }
        let name = self.name_at(offset)?;
        Some(Hover { span: name.span, code: self.declaration(name), remarks: self.remarks(name) })
    }

    fn declaration(&self, name: &Occurrence) -> String {
        let (word, ty) = (self.word(name.span), &name.ty);
        match name.kind {
            NameKind::Type if *ty == word => format!("type {word}"),
            NameKind::Type => format!("type {word} = {ty}"),
            _ => format!("{word} : {ty}"),
        }
    }

    /// The comment lines just above a top-level name's definition.
    fn remarks(&self, name: &Occurrence) -> String {
        let is_top_level =
            matches!(name.kind, NameKind::Type | NameKind::Value | NameKind::Function);
        let Some(definition) = name.definition.filter(|_| is_top_level) else {
            return String::new();
        };
        let line = self.sources.whole_lines(definition);
        let above = self.sources.slice(Span { start: 0, end: line.start, ..line });
        let comments = above.lines().rev().map_while(|line| line.trim().strip_prefix("--"));
        let mut lines: Vec<_> = comments.map(str::trim).collect();
        lines.reverse();
        lines.join("\n")
    }
}
