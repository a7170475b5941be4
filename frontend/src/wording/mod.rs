//! The words of every error and warning, apart from the checks that find them.
//!
//! The reader may be twelve years old. A message says what is wrong in plain words and in the
//! program's own names, and its help says what to type.

pub mod boards;
pub mod calls;
pub mod definitions;
pub mod expressions;
pub mod guesses;
pub mod limits;
pub mod loops;
pub mod mismatch;
pub mod names;
pub mod shown;
pub mod spelling;
pub mod strict;
pub mod syntax;
pub mod text;
pub mod types;
pub mod warnings;

/// `text` on one line, and cut short after `longest` characters.
pub fn shorten(text: &str, longest: usize) -> String {
    let words = text.split_whitespace().flat_map(|word| std::iter::once(' ').chain(word.chars()));
    let mut characters = words.skip(1);
    let short: String = characters.by_ref().take(longest).collect();
    if characters.next().is_some() { short + "..." } else { short }
}

/// Source text, short enough to quote in a sentence.
fn excerpt(text: &str) -> String {
    shorten(text, 40)
}

/// "`a`, `b` or `c`"
fn listed(items: &[impl AsRef<str>], conjunction: &str) -> String {
    const MOST: usize = 8;
    let mut quoted: Vec<_> =
        items.iter().take(MOST).map(|item| format!("`{}`", item.as_ref())).collect();
    let last = if items.len() > MOST { Some("others".into()) } else { quoted.pop() };
    match quoted.is_empty() {
        true => last.unwrap_or_default(),
        false => format!("{} {conjunction} {}", quoted.join(", "), last.unwrap_or_default()),
    }
}

/// "1 part", "2 parts"
fn counted<N: std::fmt::Display>(count: N, noun: &str) -> String {
    let count = count.to_string();
    format!("{count} {noun}{}", if count == "1" { "" } else { "s" })
}

/// "an `Int`", "a `Player`"
fn a(ty: &str) -> String {
    if ty.starts_with('(') && ty.ends_with(')') {
        return format!("a tuple `{ty}`");
    }
    format!(
        "{} `{ty}`",
        if ty.starts_with(['A', 'E', 'I', 'O']) || ty.len() == 1 && "FHLMNRSX".contains(ty) {
            "an"
        } else {
            "a"
        }
    )
}

/// `text` without the characters that steer a terminal, other than line breaks.
pub fn printable(text: &str) -> String {
    let steers =
        |c: char| c.is_control() || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    text.replace(|c| c != '\n' && steers(c), "\u{fffd}")
}
