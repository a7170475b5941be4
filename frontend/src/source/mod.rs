//! Source texts and positions in them.

pub(crate) mod decode;

use cranelift_entity::{PrimaryMap, entity_impl};
use std::sync::Arc;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FileId(u32);
entity_impl!(FileId);

/// A range of bytes in one source text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    pub file: FileId,
    pub start: u32,
    pub end: u32,
}

impl Span {
    /// From the start of this span to the end of `last`.
    pub fn to(self, last: Span) -> Span {
        Span { end: last.end.max(self.end), ..self }
    }

    /// The empty span where this one starts.
    pub fn before(self) -> Span {
        Span { end: self.start, ..self }
    }

    /// The empty span where this one ends.
    pub fn after(self) -> Span {
        Span { start: self.end, ..self }
    }

    /// What lies between this span and a later one.
    pub fn gap_to(self, next: Span) -> Span {
        self.after().to(next.before())
    }

    /// Whether the two overlap or meet.
    pub(crate) fn touches(self, other: Span) -> bool {
        self.file == other.file && self.start <= other.end && other.start <= self.end
    }

    pub fn range(self) -> std::ops::Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// A position as people count it, from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Location {
    pub line: u32,
    pub column: u32,
}

#[derive(Clone, Debug)]
struct File {
    name: String,
    text: String,
    line_starts: Vec<u32>,
}

impl File {
    fn new(name: String, text: String) -> Arc<Self> {
        let after_breaks = text.match_indices('\n').map(|(at, _)| at as u32 + 1);
        let line_starts = std::iter::once(0).chain(after_breaks).collect();
        Arc::new(Self { name, text, line_starts })
    }
}

/// Every text of one compilation: the program, its prelude and the entry expression.
#[derive(Clone, Debug, Default)]
pub struct Sources {
    files: PrimaryMap<FileId, Arc<File>>,
}

impl Sources {
    pub fn add(&mut self, name: impl Into<String>, text: impl Into<String>) -> FileId {
        self.files.push(File::new(name.into(), text.into()))
    }

    /// A copy in which one file has another text.
    pub(crate) fn with_text(&self, file: FileId, text: String) -> Self {
        let mut copy = self.clone();
        copy.files[file] = File::new(self.name(file).into(), text);
        copy
    }

    pub fn name(&self, file: FileId) -> &str {
        &self.files[file].name
    }

    pub fn text(&self, file: FileId) -> &str {
        &self.files[file].text
    }

    pub fn whole(&self, file: FileId) -> Span {
        Span { file, start: 0, end: self.text(file).len() as u32 }
    }

    pub fn slice(&self, span: Span) -> &str {
        &self.text(span.file)[span.range()]
    }

    /// The whole lines that `span` touches, without the last line break.
    pub fn whole_lines(&self, span: Span) -> Span {
        let file = &self.files[span.file];
        let start = file.line_starts[self.line(span) as usize - 1];
        let next = file.line_starts.get(self.line(span.after()) as usize);
        Span { start, end: next.map_or(file.text.len() as u32, |next| next - 1), ..span }
    }

    /// The line on which `span` starts. Unlike [`Self::location`], it does not scan the line.
    pub fn line(&self, span: Span) -> u32 {
        let starts = &self.files[span.file].line_starts;
        starts.partition_point(|&start| start <= span.start) as u32
    }

    pub fn location(&self, span: Span) -> Location {
        let file = &self.files[span.file];
        let line = self.line(span);
        let before = &file.text[file.line_starts[line as usize - 1] as usize..span.start as usize];
        Location { line, column: before.chars().count() as u32 + 1 }
    }
}
