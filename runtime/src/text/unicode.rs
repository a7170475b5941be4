//! Widths and spellings, from the tables that `build.rs` makes.

use alloc::vec::Vec;

static WIDTH_RUNS: &[u32] = &include!(concat!(env!("OUT_DIR"), "/widths.rs"));
static DECOMPOSITIONS: &[[u16; 3]] = &include!(concat!(env!("OUT_DIR"), "/decompositions.rs"));

/// The terminal columns that a character takes.
pub fn char_width(c: char) -> usize {
    if c.is_ascii() {
        return 1;
    }
    let next_run = WIDTH_RUNS.partition_point(|run| run >> 2 <= u32::from(c));
    (WIDTH_RUNS[next_run - 1] & 3) as usize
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
    for letter in &mut letters {
        *letter = match *letter {
            'ς' => 'σ',
            other => other.to_lowercase().next().unwrap_or(other),
        };
    }
    letters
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
    let row = DECOMPOSITIONS.binary_search_by_key(&code, |row| u32::from(row[0])).ok()?;
    let [_, base, mark] = DECOMPOSITIONS[row];
    Some((u32::from(base), u32::from(mark)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn widths_are_terminal_columns() {
        assert_eq!(["Ab", "É", "E\u{301}", "K王", "Ｘ", "·"].map(width), [2, 1, 1, 3, 2, 1]);
    }
}
