//! A copy of one file with fixes applied, which remembers them as edits of the original.

use crate::diagnostic::Edit;
use crate::source::{FileId, Sources, Span};

#[derive(Clone)]
pub struct Draft {
    pub sources: Sources,
    pub file: FileId,
    /// Of the original, in order, and apart from each other.
    pub edits: Vec<Edit>,
}

impl Draft {
    pub fn new(sources: &Sources, file: FileId) -> Self {
        Self { sources: sources.clone(), file, edits: Vec::new() }
    }

    /// With further `edits`, of this copy. `None` if they overlap or lie in another file.
    pub fn edited(&self, edits: &[Edit]) -> Option<Self> {
        let mut edits: Vec<_> = edits.iter().collect();
        edits.sort_by_key(|edit| edit.span);
        let are_apart = edits.windows(2).all(|pair| pair[0].span.end <= pair[1].span.start);
        if !are_apart || edits.iter().any(|edit| edit.span.file != self.file) {
            return None;
        }
        // Each changed stretch of this copy, and by how much it has grown from the original.
        let old = self.changed().zip(&self.edits).map(|(span, edit)| (span, growth(edit)));
        let mut stretches: Vec<_> = old.chain(edits.iter().map(|edit| (edit.span, 0))).collect();
        stretches.sort();
        stretches.dedup_by(|next, (span, grown)| {
            let touches = next.0.start <= span.end;
            if touches {
                (*span, *grown) = (span.to(next.0), *grown + next.1);
            }
            touches
        });
        let mut shift = 0;
        let original = stretches.into_iter().map(|(span, grown)| {
            let start = span.start.wrapping_add_signed(-shift);
            shift += grown;
            let replacement = self.applied(span, &edits);
            Edit {
                span: Span { start, end: span.end.wrapping_add_signed(-shift), ..span },
                replacement,
            }
        });
        let (whole, file) = (self.sources.whole(self.file), self.file);
        let sources = self.sources.with_text(file, self.applied(whole, &edits));
        Some(Self { sources, file, edits: original.collect() })
    }

    /// The text of `span` after those `edits` that lie in it.
    fn applied(&self, span: Span, edits: &[&Edit]) -> String {
        let first = edits.partition_point(|edit| edit.span.start < span.start);
        let (mut text, mut copied) = (String::new(), span.before());
        for edit in edits[first..].iter().take_while(|edit| edit.span.end <= span.end) {
            text.extend([self.sources.slice(copied.gap_to(edit.span)), &edit.replacement]);
            copied = edit.span;
        }
        text + self.sources.slice(copied.gap_to(span.after()))
    }

    /// Where the replacements stand in this copy.
    pub fn changed(&self) -> impl Iterator<Item = Span> {
        let mut shift = 0;
        self.edits.iter().map(move |edit| {
            let start = edit.span.start.wrapping_add_signed(shift);
            shift += growth(edit);
            Span { start, end: start + edit.replacement.len() as u32, ..edit.span }
        })
    }

    /// Where the start of a span of the original is in this copy.
    pub fn place_of(&self, span: Span) -> Span {
        let edits = self
            .edits
            .iter()
            .zip(self.changed())
            .take_while(|(edit, _)| edit.span.start <= span.start);
        let start = match edits.last().filter(|_| span.file == self.file) {
            None => span.start,
            Some((edit, changed)) if span.start < edit.span.end => changed.start,
            Some((edit, changed)) => changed.end + (span.start - edit.span.end),
        };
        Span { start, end: start, ..span }
    }
}

fn growth(edit: &Edit) -> i32 {
    edit.replacement.len() as i32 - edit.span.range().len() as i32
}
