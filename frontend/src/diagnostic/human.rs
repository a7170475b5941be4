//! A diagnostic for people: the message, the source and the fix.

use super::Diagnostic;
use crate::source::{Sources, Span};
use crate::wording::printable;
use annotate_snippets::{AnnotationKind, Group, Level, Patch, Renderer, Snippet};

/// A fix is shown on whole lines, so one that touches more text than this is only described.
const LONGEST_PATCHED: u32 = 600;

impl Diagnostic {
    /// Several lines, with no line break after the last.
    pub fn human(&self, sources: &Sources, colour: bool) -> String {
        let level = if self.is_error() { Level::ERROR } else { Level::WARNING };
        let title = level.primary_title(printable(&self.message)).id(self.code.name());
        let notes = self.notes.iter().map(|note| Level::NOTE.message(printable(note)));
        let main = Group::with_title(title).elements(self.excerpts(sources)).elements(notes);
        let groups = match (self.help.as_deref().map(printable), self.patch(sources)) {
            (Some(help), Some(patch)) => {
                vec![main, Level::HELP.secondary_title(help).element(patch)]
            }
            (Some(help), None) => vec![main.element(Level::HELP.message(help))],
            (None, _) => vec![main],
        };
        let renderer = if colour { Renderer::styled() } else { Renderer::plain() };
        // The renderer shows the source's ASCII control characters as pictures, but not the others.
        renderer.render(&groups).replace(|c| matches!(c, '\u{80}'..='\u{9f}'), "\u{fffd}")
    }

    /// One for each file that the diagnostic points into.
    fn excerpts<'a>(
        &self,
        sources: &'a Sources,
    ) -> Vec<Snippet<'a, annotate_snippets::Annotation<'a>>> {
        let related =
            self.related.iter().map(|(span, label)| (AnnotationKind::Context, *span, label));
        let mut marks: Vec<_> = related.collect();
        marks.insert(0, (AnnotationKind::Primary, self.span, &self.label));
        marks.sort_by_key(|(_, span, _)| (span.file != self.span.file, span.file));
        let excerpt = |marks: &[(AnnotationKind, Span, &String)]| {
            let lines = lines_around(sources, marks.iter().map(|mark| mark.1))?;
            let annotations = marks.iter().map(|(kind, span, label)| {
                let label = Some(printable(label)).filter(|label| !label.is_empty());
                kind.span(within(lines, *span)).label(label)
            });
            let path = printable(sources.name(lines.file)).replace('\n', "\u{fffd}");
            Some(snippet(sources, lines).path(path).annotations(annotations))
        };
        marks.chunk_by(|a, b| a.1.file == b.1.file).filter_map(excerpt).collect()
    }

    fn patch<'a>(&'a self, sources: &'a Sources) -> Option<Snippet<'a, Patch<'a>>> {
        let lines = lines_around(sources, self.edits.iter().map(|edit| edit.span))?;
        let patches =
            self.edits.iter().map(|edit| Patch::new(within(lines, edit.span), &edit.replacement));
        (lines.end - lines.start <= LONGEST_PATCHED)
            .then(|| snippet(sources, lines).patches(patches))
    }
}

fn lines_around(sources: &Sources, spans: impl Iterator<Item = Span>) -> Option<Span> {
    let all = spans.reduce(|a, b| Span { start: a.start.min(b.start), ..a.to(b) })?;
    Some(sources.whole_lines(all))
}

fn snippet<T: Clone>(sources: &Sources, lines: Span) -> Snippet<'_, T> {
    Snippet::source(sources.slice(lines)).line_start(sources.line(lines) as usize)
}

fn within(lines: Span, span: Span) -> std::ops::Range<usize> {
    (span.start - lines.start) as usize..(span.end - lines.start) as usize
}
