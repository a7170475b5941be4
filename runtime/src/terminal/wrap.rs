//! Breaking sentences into lines, so that the number of lines on the screen is known.

use crate::text::unicode::char_width;

/// Takes as many whole words of `text` as fit in `columns`, and at least one character.
pub fn take_line<'a>(text: &mut &'a str, columns: usize) -> &'a str {
    let (mut used, mut last_space, mut end) = (0, None, text.len());
    for (at, c) in text.char_indices() {
        if c == ' ' && at > 0 {
            last_space = Some(at);
        }
        used += char_width(c);
        if c == '\n' || used > columns && at > 0 {
            end = if c == '\n' { at } else { last_space.unwrap_or(at) };
            break;
        }
    }
    let (line, rest) = text.split_at(end);
    *text = rest.strip_prefix([' ', '\n']).unwrap_or(rest);
    line
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lines_break_at_spaces_and_long_words_are_cut() {
        let mut text = "one two three\n  王王王王王";
        let lines = [(); 5].map(|()| take_line(&mut text, 7));
        assert_eq!(lines, ["one two", "three", " ", "王王王", "王王"]);
    }
}
