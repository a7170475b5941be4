//! Guessing which name was meant.

/// Edit distance takes quadratic time, and nobody misspells a name this long.
const LONGEST: usize = 60;

/// The first of the candidates most like `written`, if any is like it. Capitals cost nothing.
pub fn closest<'a>(
    written: &str,
    candidates: impl IntoIterator<Item = &'a str>,
) -> Option<&'a str> {
    if written.len() > LONGEST {
        return None;
    }
    let small = written.to_lowercase();
    let allowed = (small.chars().count() / 3).min(3);
    let near = |name: &&str| *name != written && name.len().abs_diff(written.len()) <= 2 * allowed;
    let distances = candidates
        .into_iter()
        .filter(near)
        .map(|name| (strsim::osa_distance(&small, &name.to_lowercase()), name));
    distances
        .filter(|&(distance, _)| distance <= allowed)
        .min_by_key(|pair| pair.0)
        .map(|pair| pair.1)
}

/// `name` with its first letter in the other case.
pub fn flip_case(name: &str) -> String {
    let mut letters = name.chars();
    match letters.next() {
        Some(first) if first.is_lowercase() => first.to_uppercase().chain(letters).collect(),
        Some(first) => first.to_lowercase().chain(letters).collect(),
        None => String::new(),
    }
}

/// The keyword that `written` is one slip of the finger away from.
pub fn keyword_like(written: &str) -> Option<&'static str> {
    const KEYWORDS: [&str; 13] = [
        "if", "in", "of", "do", "let", "then", "else", "while", "type", "game", "show", "Array",
        "typecase",
    ];
    let small = Some(written).filter(|written| (2..10).contains(&written.len()))?.to_lowercase();
    let distances =
        KEYWORDS.map(|keyword| (strsim::osa_distance(&small, &keyword.to_lowercase()), keyword));
    let (distance, keyword) = distances.into_iter().min_by_key(|pair| pair.0)?;
    (distance <= 1 && keyword != written).then_some(keyword)
}

/// `word` with its first letter a capital.
pub fn capitalised(word: &str) -> String {
    if word.starts_with(char::is_lowercase) { flip_case(word) } else { word.into() }
}
