//! Examples written in comments, and whether an outcome is the one that they expect.
//!
//! ```text
//! -- >>> sum(2)      an expression
//! -- <<< 10          its inputs, if any
//! -- 12              the result, or `error: WORD`
//! ```

use crate::lex::lex;
use crate::source::FileId;
use std::fmt;
use unicode_normalization::UnicodeNormalization;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Example {
    /// The line of the expression, from 1.
    pub line: usize,
    pub expression: String,
    pub inputs: Vec<String>,
    pub expected: Expected,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Expected {
    /// A literal.
    Value(String),
    /// A run-time error whose message contains this text.
    Error(String),
    /// The author left the result out, so no outcome is right.
    Missing,
}

/// Every example of a decoded source text, in order.
pub fn find(text: &str) -> Vec<Example> {
    let mut examples = Vec::new();
    let mut lines = (1..).zip(line_comments(text)).peekable();
    while let Some((line, text)) = lines.next() {
        let Some(expression) = marked(text, ">>>") else { continue };
        let mut inputs = Vec::new();
        while let Some(input) = lines.peek().and_then(|&(_, text)| marked(text, "<<<")) {
            inputs.push(input);
            lines.next();
        }
        let result = lines.next_if(|&(_, text)| marked(text, ">>>").is_none());
        let expected = Expected::parse(result.and_then(|(_, text)| text).unwrap_or_default());
        examples.push(Example { line, expression, inputs, expected });
    }
    examples
}

/// The comment on each line. A `{- -}` comment hides the examples of the code that it holds.
fn line_comments(text: &str) -> impl Iterator<Item = Option<&str>> {
    let lexed = lex(FileId::from_u32(0), text);
    let closed = lexed.comments.into_iter().filter(move |&span| Some(span) != lexed.unread);
    let (mut comments, mut line_end) = (closed.peekable(), 0);
    text.split_inclusive('\n').map(move |line| {
        let start = line_end;
        line_end += line.len() as u32;
        while comments.next_if(|span| span.end <= start).is_some() {}
        let is_hidden = comments.peek().is_some_and(|span| span.start < start);
        comment(line).filter(|_| !is_hidden)
    })
}

/// The text of a line that holds only a comment.
fn comment(line: &str) -> Option<&str> {
    trim(line).strip_prefix("--").map(trim)
}

fn marked(comment: Option<&str>, mark: &str) -> Option<String> {
    Some(trim(comment?.strip_prefix(mark)?).to_owned())
}

fn trim(text: &str) -> &str {
    text.trim_matches(is_space)
}

/// Word processors add spaces without width.
fn is_space(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\u{200B}' | '\u{2060}' | '\u{FEFF}')
}

impl Example {
    /// The inputs as a game reads them.
    pub fn input_text(&self) -> String {
        self.inputs.iter().flat_map(|input| [input, "\n"]).collect()
    }
}

impl Expected {
    fn parse(text: &str) -> Self {
        match text.strip_prefix("error:") {
            Some(word) => Self::Error(trim(word).to_owned()),
            None if text.is_empty() => Self::Missing,
            None => Self::Value(text.to_owned()),
        }
    }

    /// Whether a result's literal, or an error's message, is the expected one.
    /// Spacing does not matter in a literal, nor letter case in a message.
    pub fn accepts(&self, outcome: Result<&str, &str>) -> bool {
        match (self, outcome) {
            (Self::Value(expected), Ok(actual)) => tokens(expected) == tokens(actual),
            (Self::Error(word), Err(message)) => {
                message.to_lowercase().contains(&word.to_lowercase())
            }
            _ => false,
        }
    }
}

fn tokens(literal: &str) -> Vec<String> {
    let spaced = ["(", ")", "[", "]", ",", ";"]
        .into_iter()
        .fold(literal.to_owned(), |text, mark| text.replace(mark, &format!(" {mark} ")));
    let words = spaced.split(is_space).filter(|word| !word.is_empty());
    words.map(|word| word.nfc().collect()).collect()
}

impl fmt::Display for Expected {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Value(literal) => formatter.write_str(literal),
            Self::Error(word) => write!(formatter, "an error that mentions `{word}`"),
            Self::Missing => formatter.write_str("nothing: write the result on the next line"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn value(literal: &str) -> Expected {
        Expected::Value(literal.into())
    }

    #[test]
    fn an_example_has_an_expression_inputs_and_a_result() {
        let found = find("game G\n  -->>> sum(2) \n-- <<< 10\n--\u{A0}<<< 1\n-- 13\n-- prose");
        let inputs = vec!["10".into(), "1".into()];
        let sum = Example { line: 2, expression: "sum(2)".into(), inputs, expected: value("13") };
        assert_eq!(sum.input_text(), "10\n1\n");
        assert_eq!(found, [sum]);
    }

    #[test]
    fn a_missing_result_does_not_swallow_the_next_example() {
        let found = find("-- >>> a\n-- >>> b\n-- -1\n-- >>> c\nc : Int\n-- >>> d");
        let results: Vec<_> = found.into_iter().map(|example| example.expected).collect();
        assert_eq!(results, [Expected::Missing, value("-1"), Expected::Missing, Expected::Missing]);
    }

    #[test]
    fn a_closed_block_comment_hides_its_examples() {
        let text = "-- >>> a\n-- {- 1\n{- {- -}\n-- >>> b\n-- 2 -}\n-- >>> c\n{-\n-- >>> d";
        let found: Vec<_> =
            find(text).into_iter().map(|each| (each.line, each.expression)).collect();
        assert_eq!(found, [(1, "a".into()), (6, "c".into()), (8, "d".into())]);
    }

    #[test]
    fn literals_are_compared_token_by_token() {
        assert!(value("( 1,(X ,Cafe\u{301}))").accepts(Ok("(1, (X, Café))")));
        assert!(!value("1 2").accepts(Ok("12")));
        assert!(!value("x").accepts(Ok("X")));
        assert!(!value("1").accepts(Err("1")));
    }

    #[test]
    fn an_expected_error_needs_an_error_with_the_word() {
        let zero = Expected::parse("error: Zero");
        assert!(zero.accepts(Err("division by zero")));
        assert!(!zero.accepts(Err("outside the board")));
        assert!(!zero.accepts(Ok("Zero")));
    }
}
