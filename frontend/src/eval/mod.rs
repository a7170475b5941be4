//! The reference evaluator: a plain big-step semantics that defines what a program means.
//!
//! It shares nothing with the compiler's back end, so that each can be tested against the other.

mod literal;
mod machine;
mod primitives;
mod value;

pub use literal::parse_literal;
pub use value::Value;

use crate::source::Span;
use crate::typed::{Expr, Program};
use std::fmt;

#[derive(Clone, Copy, Debug)]
pub struct Limits {
    /// Steps: one for each expression, and one for each cell that an operation looks at
    /// and each byte that is shown.
    pub fuel: Option<u64>,
    /// Calls that are not in tail position.
    pub depth: u32,
}

impl Default for Limits {
    fn default() -> Self {
        Self { fuel: None, depth: 2_000_000 }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Outcome {
    pub result: Result<Value, Error>,
    pub events: Vec<Event>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Event {
    Placed(Value),
    /// It comes before the value is taken, so also when none is left.
    Read,
    /// A `show` of a board.
    ShownBoard(Value),
    /// The line of a `show` of a text or of any other value, with no line break.
    ShownText(String),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Error {
    pub kind: ErrorKind,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ErrorKind {
    ZeroDivisor,
    Overflow,
    OutsideBoard {
        x: i64,
        y: i64,
    },
    Hole,
    OutOfInput,
    Recursion,
    OutOfFuel,
    /// `random` was given a number below 1.
    Random {
        bound: i64,
    },
}

/// The seed of examples and derivations, unless another is asked for.
pub const DEFAULT_SEED: u64 = 1;

/// Evaluates the entry. `arguments` has a value for each of its parameters.
///
/// # Panics
/// If the program has no entry, or if evaluation is stuck, which the checker rules out.
pub fn run(program: &Program, arguments: &[Value], inputs: &[Value], limits: Limits) -> Outcome {
    run_seeded(program, arguments, inputs, limits, DEFAULT_SEED)
}

/// Like [`run`], with the seed from which `random` draws.
pub fn run_seeded(
    program: &Program,
    arguments: &[Value],
    inputs: &[Value],
    limits: Limits,
    seed: u64,
) -> Outcome {
    let mut events = Vec::new();
    let result = observe(program, arguments, inputs, limits, seed, &mut events);
    Outcome { result, events }
}

pub(crate) use machine::observe;

/// Watches an evaluation. The methods that an observer leaves out cost nothing.
pub(crate) trait Observer {
    fn event(&mut self, event: Event);
    /// Starts on an expression.
    fn enter(&mut self, _expr: &Expr) {}
    /// Starts on one round of a loop, which tests its condition and perhaps runs its body.
    fn enter_round(&mut self, _start: &Expr, _state: &Value) {}
    /// Ends the innermost `count` expressions or rounds. Those in tail position end together.
    fn leave(&mut self, _count: u64, _result: Result<&Value, &Error>) {}
}

impl Observer for Vec<Event> {
    fn event(&mut self, event: Event) {
        self.push(event);
    }
}

impl Outcome {
    pub fn inputs_consumed(&self) -> usize {
        let ran_out = self.result.as_ref().is_err_and(|error| error.kind == ErrorKind::OutOfInput);
        self.events.iter().filter(|event| **event == Event::Read).count() - usize::from(ran_out)
    }

    /// The placed boards, which `--boards each` shows.
    pub fn boards_each(&self) -> Vec<&Value> {
        self.events.iter().filter_map(Event::board).collect()
    }

    /// What `--boards last` shows: the last board placed before each read, and before the result.
    pub fn boards_last(&self) -> Vec<&Value> {
        let mut stretches: Vec<_> = self.events.split(|event| *event == Event::Read).collect();
        if self.result.is_err() {
            stretches.pop();
        }
        stretches
            .into_iter()
            .filter_map(|placed| placed.iter().rev().find_map(Event::board))
            .collect()
    }
}

impl Event {
    fn board(&self) -> Option<&Value> {
        if let Event::Placed(board) = self { Some(board) } else { None }
    }
}

impl fmt::Display for ErrorKind {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Self::ZeroDivisor => "division by zero",
            Self::Overflow => "overflow: the least Int was divided by -1",
            Self::OutsideBoard { x, y } => return write!(out, "({x}, {y}) is outside the board"),
            Self::Random { bound } => {
                return write!(out, "`random` needs a number of 1 or more, but got {bound}");
            }
            Self::Hole => "a hole was reached",
            Self::OutOfInput => "the input ran out",
            Self::Recursion => "the recursion is too deep",
            Self::OutOfFuel => "the evaluation took too many steps",
        })
    }
}
