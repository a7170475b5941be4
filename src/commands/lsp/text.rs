//! Between byte offsets and the protocol's positions, which count UTF-16 units in a line.

use boglc_frontend::source::Span;
use lsp_types::{Position, Range};

#[derive(Clone)]
pub struct Text {
    text: String,
    line_starts: Vec<usize>,
    /// After each character outside ASCII: its end, and how far bytes are ahead of units there.
    surpluses: Vec<(usize, usize)>,
}

impl Text {
    pub fn new(text: String) -> Self {
        let (mut line_starts, mut surpluses, mut surplus) = (vec![0], Vec::new(), 0);
        for (at, character) in text.char_indices() {
            let end = at + character.len_utf8();
            if character == '\n' || character == '\r' && !text[end..].starts_with('\n') {
                line_starts.push(end);
            } else if !character.is_ascii() {
                surplus += character.len_utf8() - character.len_utf16();
                surpluses.push((end, surplus));
            }
        }
        Self { text, line_starts, surpluses }
    }

    pub fn as_str(&self) -> &str {
        &self.text
    }

    /// A position past the end of its line, or of the text, means that end.
    pub fn offset(&self, position: Position) -> u32 {
        let Some(line) = self.line(position.line as usize) else { return self.text.len() as u32 };
        let mut units = 0;
        let passed = self.text[line.clone()].char_indices().find(|(_, character)| {
            units += character.len_utf16();
            units > position.character as usize
        });
        passed.map_or(line.end, |(at, _)| line.start + at) as u32
    }

    /// The checker reads U+2028 as two spaces and a line break, so a span can end inside it.
    pub fn position(&self, offset: u32) -> Position {
        let offset = self.text.floor_char_boundary(offset as usize);
        let number = self.line_starts.partition_point(|&start| start <= offset) - 1;
        let line = self.line(number).unwrap_or_default();
        let character = self.units_before(line.end.min(offset)) - self.units_before(line.start);
        Position::new(number as u32, character as u32)
    }

    pub fn range(&self, span: Span) -> Range {
        Range::new(self.position(span.start), self.position(span.end))
    }

    /// The part of `span` in each line that it touches.
    pub fn ranges_by_line(&self, span: Span) -> impl Iterator<Item = Range> {
        let whole = self.range(span);
        (whole.start.line..=whole.end.line).map(move |number| {
            let end = self.position(self.line(number as usize).unwrap_or_default().end as u32);
            Range::new(whole.start.max(Position::new(number, 0)), whole.end.min(end))
        })
    }

    /// The text with `range` replaced.
    pub fn edited(&self, range: Range, new: &str) -> Self {
        let (start, end) = (self.offset(range.start) as usize, self.offset(range.end) as usize);
        Self::new([&self.text[..start], new, &self.text[end.max(start)..]].concat())
    }

    /// Without its line break.
    fn line(&self, number: usize) -> Option<std::ops::Range<usize>> {
        let start = *self.line_starts.get(number)?;
        let end = self.line_starts.get(number + 1).copied().unwrap_or(self.text.len());
        Some(start..start + self.text[start..end].trim_end_matches(['\r', '\n']).len())
    }

    fn units_before(&self, offset: usize) -> usize {
        let passed = self.surpluses.partition_point(|&(end, _)| end <= offset);
        offset - self.surpluses[..passed].last().map_or(0, |&(_, surplus)| surplus)
    }
}
