//! The lines of an input file, of which a saved game is one kind.
//!
//! ```text
//! -- BoGL saved game, version 2: Guess
//! -- seed: 42
//! -- argument secret: 7
//! 5
//! ```
//!
//! Version 1 has no seed, and is still what a game that never draws writes.

use alloc::string::String;

use crate::{text::Sink, value::Value};

pub const HEADER: &str = "-- BoGL saved game, version ";
pub const UNSEEDED_VERSION: &str = "1";
pub const SEEDED_VERSION: &str = "2";
const SEED: &str = "-- seed:";
const ARGUMENT: &str = "-- argument ";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Line<'a> {
    Blank,
    Header { version: &'a str, game: &'a str },
    Seed(&'a str),
    Argument { name: &'a str, literal: &'a str },
    Literal(&'a str),
}

impl<'a> Line<'a> {
    pub fn classify(line: &'a str) -> Self {
        let line = line.trim();
        let Some(comment) = comment_start(line) else {
            return if line.is_empty() { Self::Blank } else { Self::Literal(line) };
        };
        let field = |prefix: &str| {
            let rest = line.strip_prefix(prefix)?;
            let (key, value) = rest.split_once(':').unwrap_or((rest, ""));
            Some((key.trim(), value.trim()))
        };
        if let Some((version, game)) = field(HEADER) {
            return Self::Header { version, game };
        }
        if let Some(seed) = line.strip_prefix(SEED) {
            return Self::Seed(seed.trim());
        }
        if let Some((name, literal)) = field(ARGUMENT) {
            return Self::Argument { name, literal };
        }
        match line[..comment].trim() {
            "" => Self::Blank,
            literal => Self::Literal(literal),
        }
    }
}

/// `--3` is more likely a slip than a comment, so it is left to be refused.
fn comment_start(line: &str) -> Option<usize> {
    let mut rest = line.as_bytes();
    loop {
        match rest {
            [b'-', b'-', b'0'..=b'9', later @ ..] => rest = later,
            [b'-', b'-', ..] => return Some(line.len() - rest.len()),
            [_, later @ ..] => rest = later,
            [] => return None,
        }
    }
}

/// The text of a saved game. An answer with a name is an argument.
pub fn write<'a>(
    game: &str,
    seed: Option<u64>,
    answers: impl Iterator<Item = (Option<&'a str>, Value<'a>)>,
) -> String {
    let mut text = String::new();
    match seed {
        Some(seed) => writeln!(text, "{HEADER}{SEEDED_VERSION}: {game}\n{SEED} {seed}"),
        None => writeln!(text, "{HEADER}{UNSEEDED_VERSION}: {game}"),
    }
    for (parameter, value) in answers {
        if let Some(name) = parameter {
            write!(text, "{ARGUMENT}{name}: ");
        }
        writeln!(text, "{value}");
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn comments_are_skipped_but_a_doubled_sign_is_not_one() {
        assert_eq!(Line::classify("  -- opening"), Line::Blank);
        assert_eq!(Line::classify("(1, -2) --the corner"), Line::Literal("(1, -2)"));
        assert_eq!(Line::classify("--3"), Line::Literal("--3"));
    }
}
