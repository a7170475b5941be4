//! The frontend counts bytes of UTF-8, and a browser counts units of UTF-16.

use boglc_frontend::source::Span;

pub struct Offsets {
    /// The start, and the end of each character that is not ASCII, in bytes and in units.
    marks: Vec<(u32, u32)>,
}

impl Offsets {
    pub fn new(text: &str) -> Self {
        let (mut marks, mut units) = (vec![(0, 0)], 0);
        for (start, character) in text.char_indices() {
            units += character.len_utf16() as u32;
            if !character.is_ascii() {
                marks.push(((start + character.len_utf8()) as u32, units));
            }
        }
        Self { marks }
    }

    pub fn range(&self, span: Span) -> [u32; 2] {
        [span.start, span.end].map(|offset| {
            let (bytes, units) = self.marks[self.marks.partition_point(|m| m.0 <= offset) - 1];
            units + (offset - bytes)
        })
    }

    pub fn bytes(&self, offset: u32) -> u32 {
        let (bytes, units) = self.marks[self.marks.partition_point(|m| m.1 <= offset) - 1];
        bytes + (offset - units)
    }
}
