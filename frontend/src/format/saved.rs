//! How a file was saved, so that it can be written back in the same way.

use crate::decode;
use encoding_rs::{UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

const BYTE_ORDER_MARK: &str = "\u{feff}";

pub struct SavedForm {
    encoding: Encoding,
    mark: &'static str,
    line_break: &'static str,
}

#[derive(Clone, Copy)]
enum Encoding {
    Utf8,
    Utf16Le,
    Utf16Be,
    Utf32Le,
    Utf32Be,
    Windows1252,
}

impl SavedForm {
    /// The form in which `bytes` are the decoded `text`, with nothing lost.
    pub fn of(bytes: &[u8], text: &str) -> Option<Self> {
        use Encoding::*;
        [Utf8, Utf16Le, Utf16Be, Utf32Le, Utf32Be, Windows1252].into_iter().find_map(|encoding| {
            let written = encoding.read(bytes).filter(|read| decode(read.as_bytes()) == text)?;
            // Zeros are valid UTF-8, so UTF-16 without a mark would pass for it.
            if written.contains('\0') && !text.contains('\0') {
                return None;
            }
            let mark = if written.starts_with(BYTE_ORDER_MARK) { BYTE_ORDER_MARK } else { "" };
            Some(Self { encoding, mark, line_break: first_line_break(&written) })
        })
    }

    pub fn write(&self, text: &str) -> Vec<u8> {
        self.encoding.write(&(self.mark.to_owned() + &text.replace('\n', self.line_break)))
    }
}

fn first_line_break(text: &str) -> &'static str {
    let rest = text.trim_start_matches(|c| c != '\r' && c != '\n');
    ["\r\n", "\r"].into_iter().find(|&kind| rest.starts_with(kind)).unwrap_or("\n")
}

impl Encoding {
    fn read(self, bytes: &[u8]) -> Option<String> {
        let utf32 = |word: fn([u8; 4]) -> u32| {
            bytes.chunks(4).map(|unit| char::from_u32(word(unit.try_into().ok()?))).collect()
        };
        let encoding = match self {
            Self::Utf8 => UTF_8,
            Self::Utf16Le => UTF_16LE,
            Self::Utf16Be => UTF_16BE,
            Self::Utf32Le => return utf32(u32::from_le_bytes),
            Self::Utf32Be => return utf32(u32::from_be_bytes),
            Self::Windows1252 => WINDOWS_1252,
        };
        encoding.decode_without_bom_handling_and_without_replacement(bytes).map(String::from)
    }

    fn write(self, text: &str) -> Vec<u8> {
        match self {
            Self::Utf8 => text.into(),
            Self::Utf16Le => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            Self::Utf16Be => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            Self::Utf32Le => text.chars().map(u32::from).flat_map(u32::to_le_bytes).collect(),
            Self::Utf32Be => text.chars().map(u32::from).flat_map(u32::to_be_bytes).collect(),
            Self::Windows1252 => WINDOWS_1252.encode(text).0.into_owned(),
        }
    }
}
