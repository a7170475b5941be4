//! Windows speaks UTF-16, and the rest of the runtime UTF-8.

use alloc::{string::String, vec, vec::Vec};

use crate::text::lossy;

/// With the zero that ends it.
pub fn from_utf8(text: &[u8]) -> Vec<u16> {
    let mut units = Vec::new();
    lossy(text).encode_utf16().for_each(|unit| units.push(unit));
    units.push(0);
    units
}

pub fn to_utf8(units: &[u16]) -> String {
    let mut text = String::new();
    let characters = char::decode_utf16(units.iter().copied());
    characters.for_each(|c| text.push(c.unwrap_or(char::REPLACEMENT_CHARACTER)));
    text
}

/// Calls a function that fills a buffer of a given length, and gives the length of its text or 0.
pub fn filled(fill: &dyn Fn(*mut u16, u32) -> u32) -> Option<String> {
    /// No path or environment variable is longer.
    const LONGEST: u32 = 32_767;
    let mut units = vec![0; LONGEST as usize + 1];
    let len = fill(units.as_mut_ptr(), LONGEST + 1);
    (1..=LONGEST).contains(&len).then(|| to_utf8(&units[..len as usize]))
}
