//! Small changes to a program, of the kind that a person makes by mistake.

use crate::dice::Dice;

/// Words that can stand for each other and leave a program that parses.
const FAMILIES: [&[&str]; 5] = [
    &["+", "-", "*", "/", "%", "!"],
    &["<", "<=", ">", ">=", "==", "/="],
    &["and", "or"],
    &["count", "longestRow", "countRow", "countCol", "countDiag"],
    &["True", "False", "input", "?", "start", "width", "0", "(1, 2)"],
];

const KEYWORDS: [&str; 14] = [
    "game", "type", "Array", "of", "let", "in", "if", "then", "else", "while", "do", "is",
    "typecase", "show",
];

/// Replaces one word with another of its kind. The result may be ill typed, and may never end.
/// The board keeps its size.
pub fn mutate(source: &str, seed: u64) -> String {
    let mut dice = Dice::new(seed);
    let mut words = words(source);
    let changeable = |&at: &usize| {
        let is_size = words[at.saturating_sub(6)..at].contains(&"Array");
        !is_size && !KEYWORDS.contains(&words[at]) && !words[at].contains(is_punctuation)
    };
    let places: Vec<_> = (0..words.len()).filter(changeable).collect();
    let Some(&at) = dice.any(&places) else { return source.into() };
    let old = words[at];
    let number = dice.edge().to_string();
    let nearby = places.iter().filter(|place| place.abs_diff(at) < 150).map(|&place| words[place]);
    let alike = dice.any(nearby.filter(|&new| new != old && kind(new) == kind(old)));
    words[at] = match FAMILIES.iter().find(|family| family.contains(&old)) {
        Some(family) => dice.pick(family),
        None if dice.percent(10) => dice.pick(FAMILIES[4]),
        None if old.parse::<u64>().is_ok() && dice.percent(30) => &number,
        None => alike.unwrap_or(old),
    };
    words.concat()
}

fn is_punctuation(c: char) -> bool {
    c.is_whitespace() || "(){},:&".contains(c)
}

/// Every character of the source is in one of them.
fn words(source: &str) -> Vec<&str> {
    let mut words = Vec::new();
    for piece in source.split_inclusive(is_punctuation) {
        let word = piece.trim_end_matches(is_punctuation);
        words.extend([word, &piece[word.len()..]].into_iter().filter(|part| !part.is_empty()));
    }
    words
}

fn kind(word: &str) -> [bool; 4] {
    let tests: [fn(char) -> bool; 4] =
        [char::is_lowercase, char::is_numeric, |c| c == 'S', char::is_uppercase];
    tests.map(|test| word.starts_with(test))
}
