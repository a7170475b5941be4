//! Errors and warnings as data. Their words come from `wording`.

mod code;
mod human;
mod json;
mod lesson;

pub use code::Code;

use crate::limits;
use crate::source::Span;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub code: Code,
    pub message: String,
    pub span: Span,
    /// Written under the span. It may be empty.
    pub label: String,
    /// Other places that explain it, such as the signature that set an expectation.
    pub related: Vec<(Span, String)>,
    pub notes: Vec<String>,
    pub help: Option<String>,
    /// Edits that carry out `help`. They lie in one file and do not overlap. Those that
    /// [`check`](crate::check()) gives have been tried on a copy.
    pub edits: Vec<Edit>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edit {
    pub span: Span,
    pub replacement: String,
}

impl Diagnostic {
    pub fn is_error(&self) -> bool {
        self.code.is_error()
    }

    pub(crate) fn new(code: Code, span: Span, message: impl Into<String>) -> Self {
        let (message, label) = (message.into(), String::new());
        let (related, notes, edits) = Default::default();
        Self { code, message, span, label, related, notes, help: None, edits }
    }

    pub(crate) fn label(self, label: impl Into<String>) -> Self {
        Self { label: label.into(), ..self }
    }

    pub(crate) fn related(mut self, span: Span, label: impl Into<String>) -> Self {
        self.related.push((span, label.into()));
        self
    }

    pub(crate) fn note(mut self, note: impl Into<String>) -> Self {
        self.notes.push(note.into());
        self
    }

    pub(crate) fn help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }

    pub(crate) fn edit(mut self, span: Span, replacement: impl Into<String>) -> Self {
        let edit = Edit { span, replacement: replacement.into() };
        self.edits.extend(
            Some(edit).filter(|edit| span.start < span.end || !edit.replacement.is_empty()),
        );
        self
    }

    /// Applies `add` if there is something to add.
    pub(crate) fn with<T>(self, item: Option<T>, add: impl FnOnce(Self, T) -> Self) -> Self {
        match item {
            Some(item) => add(self, item),
            None => self,
        }
    }
}

/// Keeps the first [`limits::DIAGNOSTICS`] errors, and as many warnings.
#[derive(Clone, Debug, Default)]
pub(crate) struct Diagnostics {
    kept: Vec<Diagnostic>,
    errors: usize,
}

impl Diagnostics {
    pub fn push(&mut self, diagnostic: Diagnostic) {
        let alike = if diagnostic.is_error() { self.errors } else { self.kept.len() - self.errors };
        if alike < limits::DIAGNOSTICS {
            self.errors += usize::from(diagnostic.is_error());
            self.kept.push(diagnostic);
        }
    }

    pub fn errors(&self) -> usize {
        self.errors
    }

    pub fn iter(&self) -> impl Iterator<Item = &Diagnostic> {
        self.kept.iter()
    }

    pub fn len(&self) -> usize {
        self.kept.len()
    }

    pub fn truncate(&mut self, len: usize) {
        self.errors -= self.kept.drain(len..).filter(Diagnostic::is_error).count();
    }

    /// In the order of the source.
    pub fn into_sorted(mut self) -> Vec<Diagnostic> {
        self.kept.sort_by_key(|diagnostic| (diagnostic.span.file, diagnostic.span.start));
        self.kept
    }
}
