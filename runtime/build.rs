//! Boils the Unicode libraries down to three small tables: whole, they would outweigh a game.
//!
//! A table is rows of LEB128 numbers. Each row starts with a character, stored as its distance
//! from the previous row's.

use std::{env, fs, io, path::PathBuf};

use unicode_normalization::UnicodeNormalization;
use unicode_width::UnicodeWidthChar;

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=build.rs");
    write_table("widths", width_runs())?;
    write_table("cases", case_runs())?;
    write_table("decompositions", decompositions())
}

fn write_table<const N: usize>(name: &str, rows: Vec<[u32; N]>) -> io::Result<()> {
    let (mut bytes, mut previous) = (Vec::new(), 0);
    for mut row in rows {
        (row[0], previous) = (row[0] - previous, row[0]);
        for number in row {
            boglc_abi::leb128::write(number.into(), |byte| bytes.push(byte));
        }
    }
    fs::write(PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets it")).join(name), bytes)
}

/// `[first, columns]` for each run of characters of one width.
fn width_runs() -> Vec<[u32; 2]> {
    let row = |c: char| [c.into(), c.width().unwrap_or(1) as u32];
    let mut runs: Vec<_> = ('\0'..='\u{3FFFF}').map(row).collect();
    runs.dedup_by_key(|[_, columns]| *columns);
    runs
}

/// `[first, span, step, folded]`: evenly spaced letters whose lower cases start at `folded`.
/// Letters with accents are left out, since they are taken apart first.
fn case_runs() -> Vec<[u32; 4]> {
    let mut runs: Vec<[u32; 4]> = Vec::new();
    for letter in '\0'..='\u{1FFFF}' {
        let lower =
            if letter == 'ς' { 'σ' } else { letter.to_lowercase().next().unwrap_or(letter) };
        if lower == letter || letter.nfd().ne([letter]) {
            continue;
        }
        let (code, lower) = (u32::from(letter), u32::from(lower));
        match runs.last_mut() {
            Some([first, span, step, folded])
                if lower + *first == *folded + code
                    && (*span == 0 || code == *first + *span + *step) =>
            {
                (*step, *span) = (code - *first - *span, code - *first);
            }
            _ => runs.push([code, 0, 1, lower]),
        }
    }
    runs
}

/// `[letter, base, mark]`, where the mark is 0 or counts from U+02FF. Hangul is left to arithmetic.
fn decompositions() -> Vec<[u32; 3]> {
    let split = |letter: char| {
        let parts: Vec<char> = letter.nfd().collect();
        let (base, mark) = match parts[..] {
            [only] => (only, 0),
            [ref base @ .., mark] => (base.iter().copied().nfc().next()?, u32::from(mark) - 0x2FF),
            [] => return None,
        };
        (base != letter).then(|| [letter.into(), base.into(), mark])
    };
    ('\u{C0}'..'\u{3100}').filter(|c| c.is_alphabetic()).filter_map(split).collect()
}
