//! The words of every error and warning, apart from the checks that find them.
//!
//! The reader may be twelve years old. A message says what is wrong in plain words and in the
//! program's own names, and its help says what to type.

pub mod limits;
pub mod syntax;
pub mod text;

/// `text` on one line and cut short if it is long, for quoting in a sentence.
pub fn excerpt(text: &str) -> String {
    const LONGEST: usize = 40;
    let words = text.split_whitespace().flat_map(|word| std::iter::once(' ').chain(word.chars()));
    let mut characters = words.skip(1);
    let short: String = characters.by_ref().take(LONGEST).collect();
    if characters.next().is_some() { short + "..." } else { short }
}
