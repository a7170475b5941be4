//! Windows gives a program one line, which it splits into arguments itself.

use alloc::{string::String, vec::Vec};

/// By the rules of Microsoft's C library. The first word, the program's name, is always there.
pub fn split(line: &str) -> Vec<String> {
    let (mut words, mut word) = (Vec::new(), Some(String::new()));
    let (mut is_quoted, mut backslashes) = (false, 0);
    let mut characters = line.chars().peekable();
    while let Some(c) = characters.next() {
        if matches!(c, ' ' | '\t') && !is_quoted {
            words.extend(word.take());
        } else if c != '"' {
            word.get_or_insert_default().push(c);
        } else {
            // Before a quote, backslashes count in pairs, and an odd one makes it plain.
            let word = word.get_or_insert_default();
            word.truncate(word.len() - usize::div_ceil(backslashes, 2));
            if backslashes % 2 == 1 || is_quoted && characters.next_if_eq(&'"').is_some() {
                word.push('"');
            } else {
                is_quoted = !is_quoted;
            }
        }
        backslashes = if c == '\\' && !words.is_empty() { backslashes + 1 } else { 0 };
    }
    words.extend(word);
    words
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn quotes_group_and_backslashes_matter_only_before_them() {
        assert_eq!(
            split(r#""C:\my games\g.exe"  "(1, 2)" a\\b"#),
            [r"C:\my games\g.exe", "(1, 2)", r"a\\b"]
        );
        assert_eq!(
            split(r#"g a\\\"b "c\\" d"e f"g "" "h""i"#),
            ["g", r#"a\"b"#, r"c\", "de fg", "", "h\"i"]
        );
        assert_eq!(split(""), [""]);
    }
}
