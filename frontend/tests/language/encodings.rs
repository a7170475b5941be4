//! A file means the same however it was saved.

use crate::support::{assert_examples_hold, compile};
use boglc_frontend::decode;

const CLEAN: &str = "game G\ngröße : Int -- ç\ngröße = 1 + 2\n-- >>> größe\n-- 3\n";

#[test]
fn every_encoding_gives_the_clean_text() {
    let marked = format!("\u{feff}{CLEAN}");
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    let utf32 = |bytes: fn(u32) -> [u8; 4]| marked.chars().map(u32::from).flat_map(bytes).collect();
    let files: [Vec<u8>; 12] = [
        marked.clone().into(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(CLEAN, u16::to_le_bytes),
        utf16(CLEAN, u16::to_be_bytes),
        utf32(u32::to_le_bytes),
        utf32(u32::to_be_bytes),
        CLEAN.chars().map(|latin| latin as u8).collect(),
        CLEAN.replace('\n', "\r\n").into(),
        CLEAN.replace('\n', "\r").into(),
        CLEAN.replace('ö', "o\u{308}").into(),
        CLEAN.replace('e', "\u{200b}e").into(),
    ];
    for file in files {
        assert_eq!(decode(&file), CLEAN, "{file:?}");
    }
}

#[test]
fn text_straight_from_an_editor_needs_no_decoding() {
    let text = "\u{feff}game\u{a0}G -- a\rgro\u{308}ße :\tInt\r\ngrö\u{200b}ße\u{2009}=\u{200b} 3\n-- >>> größe\n-- 3";
    assert_eq!(assert_examples_hold(text, true), 1);
}

#[test]
fn a_file_that_is_not_text_gets_one_error() {
    let bytes: Vec<u8> = (0..=255).cycle().skip(1).take(5000).collect();
    let compiled = compile(&decode(&bytes), None, false);
    assert_eq!(compiled.codes(), ["stray-character"]);
    assert!(!compiled.report().contains(|c: char| c.is_control() && c != '\n'));
}
