//! boglc for the playground: each question is a JSON object, and so is its answer.
//!
//! `site/protocol.ts` gives the same messages as TypeScript types.

mod compiling;
mod editing;
mod examples;
mod offsets;
mod problem;
#[cfg(any(target_family = "wasm", clippy))]
mod worker;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use serde::{Deserialize, Serialize, de};
use serde_json::{Value, json};

/// A program with its prelude.
#[derive(Deserialize)]
struct Work {
    name: String,
    program: String,
    prelude: String,
}

const PRELUDE_FILE: &str = "prelude.bgl";

#[derive(Clone, Copy, PartialEq, Eq, Deserialize, Serialize)]
#[serde(rename_all = "camelCase")]
enum Part {
    Program,
    Prelude,
}

impl Work {
    fn file_name(&self) -> String {
        format!("{}.bgl", self.name)
    }

    fn text(&self, part: Part) -> &str {
        match part {
            Part::Program => &self.program,
            Part::Prelude => &self.prelude,
        }
    }
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
enum Question {
    Analyse {
        work: Work,
    },
    Hover {
        work: Work,
        part: Part,
        at: u32,
    },
    Complete {
        work: Work,
        part: Part,
        at: u32,
    },
    Format {
        text: String,
    },
    Decode {
        base64: String,
    },
    Examples {
        text: String,
    },
    Judge {
        text: String,
        line: usize,
        outcome: Result<String, String>,
    },
    TypeOf {
        work: Work,
        expression: String,
    },
    Module {
        work: Work,
        expression: Option<String>,
    },
    Page {
        work: Work,
    },
    #[cfg(any(target_family = "wasm", clippy))]
    Playtest {
        work: Work,
        seed: u32,
    },
}

/// Answers one question.
///
/// # Errors
///
/// If it is not a question of the protocol.
pub fn answer(question: &[u8]) -> serde_json::Result<Value> {
    Ok(match serde_json::from_slice(question)? {
        Question::Analyse { work } => editing::analyse(&work),
        Question::Hover { work, part, at } => editing::hover(&work, part, at),
        Question::Complete { work, part, at } => editing::complete(&work, part, at),
        Question::Format { text } => editing::format(&text),
        Question::Decode { base64 } => {
            editing::decode(&STANDARD.decode(base64).map_err(de::Error::custom)?)
        }
        Question::Examples { text } => examples::find(&text),
        Question::Judge { text, line, outcome } => examples::judge(&text, line, &outcome),
        Question::TypeOf { work, expression } => either(compiling::type_of(&work, &expression)),
        Question::Module { work, expression } => {
            either(compiling::module(&work, expression.as_deref()))
        }
        Question::Page { work } => either(compiling::page(&work)),
        #[cfg(any(target_family = "wasm", clippy))]
        Question::Playtest { work, seed } => either(worker::playtest(&work, seed)),
    })
}

fn either(answer: Result<Value, compiling::Refusal>) -> Value {
    answer.unwrap_or_else(|refusal| json!({ "refusal": refusal }))
}
