//! The examples in comments. The page runs them, and asks here how they did.

use boglc_frontend::examples;
use serde_json::{Value, json};

pub fn find(text: &str) -> Value {
    let examples = examples::find(text).into_iter().map(|example| {
        json!({
            "line": example.line,
            "expression": example.expression,
            "inputs": example.inputs,
            "expected": example.expected.to_string(),
        })
    });
    examples.collect()
}

/// Whether a result, or an error's message, is what the example on `line` expects.
pub fn judge(text: &str, line: usize, outcome: &Result<String, String>) -> Value {
    let outcome = outcome.as_deref().map_err(String::as_str);
    examples::find(text)
        .iter()
        .any(|each| each.line == line && each.expected.accepts(outcome))
        .into()
}
