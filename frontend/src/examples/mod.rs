//! Examples written in comments, and whether an outcome is the one that they expect.
//!
//! ```text
//! -- >>> sum(2)      an expression
//! -- <<< 10          its inputs, if any
//! -- 12              the result, or `error: WORD`
//! ```

mod literal;
mod near_misses;

pub use near_misses::near_misses;

use crate::lex::lex;
use crate::source::FileId;
use crate::wording::{printable, shorten};
use std::fmt;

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

/// The comment on each line.
fn line_comments(text: &str) -> impl Iterator<Item = Option<&str>> {
    uncommented_lines(text).map(|(_, line)| comment(line?))
}

/// Each line and where it starts. A `{- -}` comment hides the examples of the code that it holds.
fn uncommented_lines(text: &str) -> impl Iterator<Item = (u32, Option<&str>)> {
    let lexed = lex(FileId::from_u32(0), text);
    let closed = lexed.comments.into_iter().filter(move |&span| Some(span) != lexed.unread);
    let (mut comments, mut line_end) = (closed.peekable(), 0);
    text.split_inclusive('\n').map(move |line| {
        let start = line_end;
        line_end += line.len() as u32;
        while comments.next_if(|span| span.end <= start).is_some() {}
        let is_hidden = comments.peek().is_some_and(|span| span.start < start);
        (start, Some(line).filter(|_| !is_hidden))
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
        match text.split_once(':').filter(|(word, _)| trim(word).eq_ignore_ascii_case("error")) {
            Some((_, word)) => {
                Self::Error(trim(word.split(" -- ").next().unwrap_or(word)).to_owned())
            }
            None if text.is_empty() => Self::Missing,
            None => Self::Value(text.to_owned()),
        }
    }

    /// Why no program could give this result, so that the example is to blame.
    pub fn fault(&self) -> Option<String> {
        match self {
            Self::Value(text) => (!literal::is_literal(text)).then(|| {
                let text = printable(&shorten(text, 40));
                format!("the expected result `{text}` is not a value such as `6`, `True`, `X` or `(1, 2)`")
            }),
            Self::Error(_) => None,
            Self::Missing => Some("the expected result is missing: write it on the next line, after `--`".into()),
        }
    }

    /// Whether a result's literal, or an error's message, is the expected one.
    /// Spacing does not matter in a literal, nor letter case in a message.
    pub fn accepts(&self, outcome: Result<&str, &str>) -> bool {
        match (self, outcome) {
            (Self::Value(expected), Ok(actual)) => literal::are_same(expected, actual),
            (Self::Error(word), Err(message)) => {
                message.to_lowercase().contains(&word.to_lowercase())
            }
            _ => false,
        }
    }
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
    fn a_literal_is_understood_as_people_type_it() {
        for (written, meant) in [
            ("true", "True"),
            ("(FALSE, −3)", "(False, -3)"),
            ("–3 – a loss", "-3"),
            ("+0x1F -- days", "31"),
            ("(06) # six", "6"),
            ("[X,O;O,X] {- a draw -}", "[X, O; O, X]"),
        ] {
            assert!(value(written).accepts(Ok(meant)), "{written}");
            assert_eq!(value(written).fault(), None);
        }
        for written in
            ["six", "2 + 4", "(1, 2", "6.", "5 - 3", "1, 2", "\"X\"", "9223372036854775808"]
        {
            assert!(
                value(written).fault().is_some_and(|fault| fault.contains(written)),
                "{written}"
            );
        }
    }

    #[test]
    fn an_expected_error_needs_an_error_with_the_word() {
        let zero = Expected::parse("error: Zero");
        assert!(zero.accepts(Err("division by zero")));
        assert!(!zero.accepts(Err("outside the board")));
        assert!(!zero.accepts(Ok("Zero")));
    }
}
