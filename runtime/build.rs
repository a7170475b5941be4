//! Boils the Unicode libraries down to two small tables: whole, they would outweigh a game.

use std::{env, fs, io, path::PathBuf};

use unicode_normalization::UnicodeNormalization;
use unicode_width::UnicodeWidthChar;

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=build.rs");
    let folder = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    fs::write(folder.join("widths.rs"), format!("{:?}", width_runs()))?;
    fs::write(folder.join("decompositions.rs"), format!("{:?}", decompositions()))
}

/// The first character of each run of one width, as `character << 2 | columns`.
fn width_runs() -> Vec<u32> {
    let mut runs: Vec<u32> =
        ('\0'..='\u{3FFFF}').map(|c| u32::from(c) << 2 | c.width().unwrap_or(1) as u32).collect();
    runs.dedup_by_key(|run| *run & 3);
    runs
}

/// `[letter, base, mark]`, where the mark may be 0. Hangul is left to arithmetic.
fn decompositions() -> Vec<[u32; 3]> {
    let split = |letter: char| {
        let parts: Vec<char> = letter.nfd().collect();
        let (base, mark) = match parts[..] {
            [only] => (only, '\0'),
            [ref base @ .., mark] => (base.iter().copied().nfc().next()?, mark),
            [] => return None,
        };
        (base != letter).then(|| [letter, base, mark].map(u32::from))
    };
    ('\u{C0}'..'\u{3100}').filter(|c| c.is_alphabetic()).filter_map(split).collect()
}
