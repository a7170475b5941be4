//! Bytes to lines, however the file was saved.

use alloc::{string::String, vec::Vec};

use super::unicode::is_invisible;

/// Room for a board of a million cells on one line.
pub const MAX_LINE_BYTES: usize = 16 << 20;
const READ_BYTES: usize = 16 << 10;

/// Splits a stream at LF, CRLF or CR. It takes UTF-8, UTF-16 in either byte order, and
/// Windows-1252 for a line that is not UTF-8. It never reads more than it needs to end a line,
/// so the writer may be waiting for an answer.
#[derive(Default)]
pub struct Lines {
    buffer: Vec<u8>,
    unread: core::ops::Range<usize>,
    encoding: Option<Encoding>,
    after_carriage_return: bool,
    ended: bool,
    line: Vec<u8>,
    number: u64,
}

#[derive(Clone, Copy, PartialEq)]
enum Encoding {
    Bytes,
    Utf16(ByteOrder),
}

#[derive(Clone, Copy, PartialEq)]
enum ByteOrder {
    Little,
    Big,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LineError<E> {
    Ended,
    TooLong,
    Unreadable(E),
}

type Read<'a, E> = &'a mut dyn FnMut(&mut [u8]) -> Result<usize, E>;

impl Lines {
    /// The number of the last line read, from 1.
    pub fn number(&self) -> u64 {
        self.number
    }

    /// Replaces `text` with the next line, with plain spaces and no invisible characters. `read`
    /// fills a buffer as the system call does, and gives 0 at the end.
    pub fn read_line<E>(&mut self, text: &mut String, read: Read<E>) -> Result<(), LineError<E>> {
        let encoding = match self.encoding {
            Some(encoding) => encoding,
            None => self.detect_encoding(read)?,
        };
        self.encoding = Some(encoding);
        text.clear();
        if encoding == Encoding::Bytes && self.take_plain_line(text) {
            return Ok(());
        }
        self.line.clear();
        loop {
            let unit = match self.next_unit(encoding, read) {
                Err(LineError::Ended) if !self.line.is_empty() => break,
                other => other?,
            };
            let is_rest_of_crlf = self.after_carriage_return && unit == 0x0A;
            self.after_carriage_return = unit == 0x0D;
            match unit {
                _ if is_rest_of_crlf => {}
                0x0A | 0x0D => break,
                _ if self.line.len() >= MAX_LINE_BYTES => {
                    self.number += 1;
                    return Err(LineError::TooLong);
                }
                _ if encoding == Encoding::Bytes => self.line.push(unit as u8),
                _ => self.line.extend_from_slice(&unit.to_le_bytes()),
            }
        }
        self.number += 1;
        decode(&self.line, encoding, text);
        Ok(())
    }

    /// A short cut for printable ASCII whose LF has already been read.
    fn take_plain_line(&mut self, text: &mut String) -> bool {
        let bytes = &self.buffer[self.unread.clone()];
        let mut end = 0;
        while end < bytes.len() && matches!(bytes[end], b' '..=b'~') {
            end += 1;
        }
        let (line, [b'\n', ..]) = bytes.split_at(end) else { return false };
        if self.after_carriage_return {
            return false;
        }
        // SAFETY: ASCII is UTF-8.
        text.push_str(unsafe { str::from_utf8_unchecked(line) });
        self.unread.start += end + 1;
        self.number += 1;
        true
    }

    fn detect_encoding<E>(&mut self, read: Read<E>) -> Result<Encoding, LineError<E>> {
        self.buffer.resize(READ_BYTES, 0);
        self.fill(read)?;
        if self.unread.len() == 1 && !matches!(self.buffer[0], b'\n' | b'\r') {
            match self.fill(read) {
                Ok(()) | Err(LineError::Ended) => {}
                Err(error) => return Err(error),
            }
        }
        Ok(match self.buffer[self.unread.clone()] {
            [0xFF, 0xFE, ..] | [1..=0x7F, 0, ..] => Encoding::Utf16(ByteOrder::Little),
            [0xFE, 0xFF, ..] | [0, 1..=0x7F, ..] => Encoding::Utf16(ByteOrder::Big),
            _ => Encoding::Bytes,
        })
    }

    fn next_unit<E>(&mut self, encoding: Encoding, read: Read<E>) -> Result<u16, LineError<E>> {
        let first = self.next_byte(read)?;
        Ok(match encoding {
            Encoding::Bytes => u16::from(first),
            Encoding::Utf16(order) => match self.next_byte(read) {
                Ok(second) if order == ByteOrder::Big => u16::from_be_bytes([first, second]),
                Ok(second) => u16::from_le_bytes([first, second]),
                Err(LineError::Ended) => char::REPLACEMENT_CHARACTER as u16,
                Err(error) => return Err(error),
            },
        })
    }

    #[inline(always)]
    fn next_byte<E>(&mut self, read: Read<E>) -> Result<u8, LineError<E>> {
        if self.unread.is_empty() {
            self.unread = 0..0;
            self.fill(read)?;
        }
        self.unread.start += 1;
        Ok(self.buffer[self.unread.start - 1])
    }

    fn fill<E>(&mut self, read: Read<E>) -> Result<(), LineError<E>> {
        if !self.ended {
            let count = read(&mut self.buffer[self.unread.end..]).map_err(LineError::Unreadable)?;
            self.unread.end += count;
            self.ended = count == 0;
        }
        if self.ended { Err(LineError::Ended) } else { Ok(()) }
    }
}

fn decode(line: &[u8], encoding: Encoding, text: &mut String) {
    let mut push = |c: char| {
        if !is_invisible(c) {
            text.push(if c.is_whitespace() { ' ' } else { c });
        }
    };
    if encoding != Encoding::Bytes {
        let units = line.as_chunks().0.iter().map(|&unit| u16::from_le_bytes(unit));
        char::decode_utf16(units).for_each(|c| push(c.unwrap_or(char::REPLACEMENT_CHARACTER)));
    } else if let Some(utf8) = super::utf8(line) {
        utf8.chars().for_each(push);
    } else {
        line.iter().for_each(|&byte| push(windows_1252(byte)));
    }
}

fn windows_1252(byte: u8) -> char {
    const FROM_0X80: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8D}Ž\u{8F}\u{90}‘’“”•–—˜™š›œ\u{9D}žŸ";
    let special = byte.checked_sub(0x80).and_then(|index| FROM_0X80.chars().nth(index.into()));
    special.unwrap_or(char::from(byte))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn lines(bytes: &[u8], chunk: usize) -> (Vec<String>, LineError<()>) {
        let mut chunks = bytes.chunks(chunk);
        let mut read = |buffer: &mut [u8]| {
            let next = chunks.next().unwrap_or_default();
            buffer[..next.len()].copy_from_slice(next);
            Ok(next.len())
        };
        let (mut lines, mut all, mut line) = (Lines::default(), Vec::new(), String::new());
        loop {
            match lines.read_line(&mut line, &mut read) {
                Ok(()) => all.push(line.clone()),
                Err(error) => return (all, error),
            }
        }
    }

    #[test]
    fn every_saved_form_gives_the_same_lines() {
        let utf16 = |text: &str, order: fn(u16) -> [u8; 2]| {
            text.encode_utf16().flat_map(order).collect::<Vec<u8>>()
        };
        let forms = [
            "1\n\nÉpée–Š\n".into(),
            "\u{FEFF}1\r\n\r\nÉp\u{200B}ée–Š".into(),
            "1\r\rÉpée–Š\r".into(),
            b"1\r\n\r\n\xC9p\xE9e\x96\x8A\r\n".to_vec(),
            utf16("\u{FEFF}1\r\n\r\nÉpée–Š\r\n", u16::to_le_bytes),
            utf16("\u{FEFF}1\n\nÉpée–Š", u16::to_be_bytes),
            utf16("1\n\nÉpée–Š\n", u16::to_le_bytes),
            utf16("1\n\nÉpée–Š\n", u16::to_be_bytes),
        ];
        for form in forms {
            for chunk in [1, 3, 100] {
                assert_eq!(lines(&form, chunk).0, ["1", "", "Épée–Š"], "{form:?}");
            }
        }
    }

    #[test]
    fn half_a_character_is_not_dropped() {
        assert_eq!(lines(b"\xFF\xFE1\x002", 100).0, ["1\u{FFFD}"]);
    }

    #[test]
    fn a_line_has_a_limit() {
        assert_eq!(lines(&vec![b'1'; MAX_LINE_BYTES], READ_BYTES).1, LineError::Ended);
        assert_eq!(lines(&vec![b'1'; MAX_LINE_BYTES + 1], READ_BYTES).1, LineError::TooLong);
    }
}
