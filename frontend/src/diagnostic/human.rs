//! A diagnostic for people: the message, the source and the fix.

use super::Diagnostic;
use crate::source::{Location, Sources, Span};
use crate::wording::printable;
use annotate_snippets::{AnnotationKind, Element, Group, Level, Origin, Patch, Renderer, Snippet};

/// A fix is shown on whole lines, so one that touches more text than this is only described.
const LONGEST_PATCHED: u32 = 600;

/// In bytes. Of a longer expression only the start is marked, and a far longer line is not shown.
const LONGEST_EXCERPT: usize = 10_000;

type Mark<'a> = (AnnotationKind, Span, &'a String);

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

    /// One for each group of places that lie near each other, the main place first.
    fn excerpts<'a>(&'a self, sources: &'a Sources) -> Vec<Element<'a>> {
        let related =
            self.related.iter().map(|(span, label)| (AnnotationKind::Context, *span, label));
        let mut groups: Vec<Vec<Mark>> = Vec::new();
        for (kind, span, label) in
            std::iter::once((AnnotationKind::Primary, self.span, &self.label)).chain(related)
        {
            let is_long = sources.whole_lines(span).range().len() > LONGEST_EXCERPT;
            let span = if is_long { span.before() } else { span };
            let is_near = |other: Span| {
                other.file == span.file
                    && other.start.abs_diff(span.start) as usize <= LONGEST_EXCERPT
            };
            match groups.iter_mut().find(|group| is_near(group[0].1)) {
                Some(group) => group.push((kind, span, label)),
                None => groups.push(vec![(kind, span, label)]),
            }
        }
        groups.iter().filter_map(|marks| excerpt(sources, marks)).collect()
    }

    fn patch<'a>(&'a self, sources: &'a Sources) -> Option<Snippet<'a, Patch<'a>>> {
        let lines = lines_around(sources, self.edits.iter().map(|edit| edit.span))?;
        let patches =
            self.edits.iter().map(|edit| Patch::new(within(lines, edit.span), &edit.replacement));
        (lines.end - lines.start <= LONGEST_PATCHED)
            .then(|| snippet(sources, lines).patches(patches))
    }
}

fn excerpt<'a>(sources: &'a Sources, marks: &[Mark]) -> Option<Element<'a>> {
    let lines = lines_around(sources, marks.iter().map(|mark| mark.1))?;
    let path = printable(sources.name(lines.file)).replace('\n', "\u{fffd}");
    if lines.range().len() > 4 * LONGEST_EXCERPT {
        let Location { line, column } = sources.location(marks[0].1);
        return Some(Origin::path(path).line(line as usize).char_column(column as usize).into());
    }
    let annotations = marks.iter().map(|(kind, span, label)| {
        let label = Some(printable(label)).filter(|label| !label.is_empty());
        kind.span(within(lines, *span)).label(label)
    });
    Some(snippet(sources, lines).path(path).annotations(annotations).into())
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
