//! Widths and spellings, from the tables that `build.rs` makes.

use alloc::vec::Vec;

use crate::value::Reader;

static WIDTH_RUNS: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/widths"));
static CASE_RUNS: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/cases"));
static DECOMPOSITIONS: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/decompositions"));

/// The last row that starts at or before `code`, or zeros. ASCII is settled by the first few rows.
fn look_up<const N: usize>(table: &[u8], code: u32) -> [u32; N] {
    let (mut numbers, mut row) = (Reader(table), [0; N]);
    while !numbers.0.is_empty() {
        let first = row[0] + numbers.word() as u32;
        if first > code {
            break;
        }
        row[0] = first;
        for number in &mut row[1..] {
            *number = numbers.word() as u32;
        }
    }
    row
}

/// The terminal columns that a character takes.
pub fn char_width(c: char) -> usize {
    let [_, columns] = look_up(WIDTH_RUNS, c.into());
    columns as usize
}

pub fn width(text: &str) -> usize {
    text.chars().map(char_width).sum()
}

/// Characters that word processors leave behind and nobody can see.
pub fn is_invisible(c: char) -> bool {
    matches!(c, '\u{1A}' | '\u{AD}' | '\u{200B}'..='\u{200F}' | '\u{2060}' | '\u{FEFF}')
}

/// A name with its accents taken apart, the same however they were typed.
pub fn spelling(name: &str) -> Vec<char> {
    let mut letters = Vec::new();
    for c in name.chars() {
        decompose(u32::from(c), &mut letters);
    }
    letters
}

/// As [`spelling`], and the same in any letter case.
pub fn caseless_spelling(name: &str) -> Vec<char> {
    let mut letters = spelling(name);
    letters.iter_mut().for_each(|letter| *letter = fold_case(*letter));
    letters
}

fn fold_case(c: char) -> char {
    let [first, span, step, folded] = look_up(CASE_RUNS, c.into());
    let offset = u32::from(c) - first;
    let is_in_run = offset <= span && offset.is_multiple_of(step);
    char::from_u32(folded + offset).filter(|_| is_in_run).unwrap_or(c)
}

fn decompose(code: u32, letters: &mut Vec<char>) {
    match split(code) {
        Some((base, mark)) => {
            decompose(base, letters);
            if mark != 0 {
                decompose(mark, letters);
            }
        }
        None => letters.extend(char::from_u32(code)),
    }
    // Keyboards differ on the order of two accents on one letter.
    if let [.., first @ '\u{300}'..='\u{36F}', second @ '\u{300}'..='\u{36F}'] = &mut letters[..] {
        (*first, *second) = (*first.min(second), *first.max(second));
    }
}

fn split(code: u32) -> Option<(u32, u32)> {
    if let 0xAC00..=0xD7A3 = code {
        // Hangul syllables: The Unicode Standard, section 3.12.
        let index = code - 0xAC00;
        return Some(match index % 28 {
            0 => (0x1100 + index / 588, 0x1161 + index % 588 / 28),
            last => (code - last, 0x11A7 + last),
        });
    }
    let [letter, base, mark] = look_up(DECOMPOSITIONS, code);
    (letter == code && base != 0).then_some((base, if mark == 0 { 0 } else { 0x2FF + mark }))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_letter_matches_its_lower_case() {
        for letter in ('\0'..='\u{1FFFF}').filter(|c| c.is_uppercase() && *c != 'İ') {
            let lower = letter.to_lowercase().to_string();
            assert_eq!(
                caseless_spelling(&letter.to_string()),
                caseless_spelling(&lower),
                "{letter}"
            );
        }
        assert_eq!(caseless_spelling("ΟΔΟΣ"), caseless_spelling("οδος"));
    }

    #[test]
    fn widths_are_terminal_columns() {
        assert_eq!(["Ab", "É", "E\u{301}", "K王", "Ｘ", "·"].map(width), [2, 1, 1, 3, 2, 1]);
    }
}
