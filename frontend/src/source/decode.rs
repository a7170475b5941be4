//! Files as people save them.

use crate::limits::SOURCE_BYTES;
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use std::borrow::Cow;
use unicode_normalization::UnicodeNormalization;

/// The text of a file in UTF-8, UTF-16, UTF-32 or Windows-1252, with `\n` for every line break,
/// composed accents, and no byte-order marks or zero-width spaces.
pub fn decode(bytes: &[u8]) -> String {
    let mut text = characters(bytes).into_owned();
    if text.contains('\r') {
        text = text.replace("\r\n", "\n").replace('\r', "\n");
    }
    // DOS editors end a file with Ctrl-Z.
    text.truncate(text.trim_end_matches('\x1a').len());
    if text.is_ascii() {
        return text;
    }
    let breaks_line = |c| matches!(c, '\u{85}' | '\u{2028}' | '\u{2029}');
    let visible = text.chars().filter(|c| !matches!(c, '\u{200b}' | '\u{2060}' | '\u{feff}'));
    visible.map(|c| if breaks_line(c) { '\n' } else { c }).nfc().collect()
}

/// Why a file cannot be a program at all. One that was handed in by mistake would otherwise earn a
/// hundred syntax errors.
pub fn objection_to_file(bytes: &[u8]) -> Option<String> {
    let starts_with = |marks: &[&[u8]]| marks.iter().any(|mark| bytes.starts_with(mark));
    // UTF-32 takes four bytes for each one of UTF-8, and has a mark.
    Some(if bytes.len() > 4 * SOURCE_BYTES + 4 {
        format!("it is larger than the limit of {} MiB", SOURCE_BYTES >> 20)
    } else if starts_with(&[b"\x7fELF", b"MZ\x90\0", b"MZx\0", b"\0asm"]) {
        "it is a compiled program, not BoGL text".into()
    } else if starts_with(&[b"PK\x03\x04", b"%PDF", b"{\\rtf", b"\xd0\xcf\x11\xe0"]) {
        "it is a document or an archive; save the program as plain text".into()
    } else if starts_with(&[b"\x89PNG", b"\xff\xd8\xff", b"GIF87a", b"GIF89a"]) {
        "it is a picture; type the program in as plain text".into()
    } else {
        return None;
    })
}

fn characters(bytes: &[u8]) -> Cow<'_, str> {
    match bytes {
        [0xff, 0xfe, 0, 0, rest @ ..] => utf32(rest, u32::from_le_bytes),
        [0, 0, 0xfe, 0xff, rest @ ..] => utf32(rest, u32::from_be_bytes),
        // A byte-order mark overrides the guess.
        _ => guess_encoding(bytes).decode(bytes).0,
    }
}

fn utf32(bytes: &[u8], word: fn([u8; 4]) -> u32) -> Cow<'_, str> {
    let character = |unit: &[u8]| char::from_u32(word(unit.try_into().ok()?));
    bytes.chunks(4).map(|unit| character(unit).unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
}

/// A program is largely ASCII, which in UTF-16 has a zero in every other byte.
fn guess_encoding(bytes: &[u8]) -> &'static Encoding {
    let zeros = |first| bytes.iter().skip(first).step_by(2).filter(|&&byte| byte == 0).count();
    let (even, odd) = if bytes.contains(&0) { (zeros(0), zeros(1)) } else { (0, 0) };
    if even.max(odd) > bytes.len() / 8 {
        if odd > even { UTF_16LE } else { UTF_16BE }
    } else if str::from_utf8(bytes).is_ok() {
        UTF_8
    } else {
        WINDOWS_1252
    }
}
