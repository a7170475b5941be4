//! What went wrong with a program.

use crate::variant::Variant;
use std::cell::RefCell;
use std::fmt::{self, Display};
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

/// Shrinking keeps the kind, so that it does not drift from one fault to another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// The checker or the evaluator would not take the program.
    Refused,
    Panicked,
    InvalidIr,
    NotCompiled,
    Crashed,
    WrongOutput,
    WrongError,
    /// The optimised game does far more work than the plain one.
    Slower,
}

#[derive(Clone, Debug)]
pub struct Failure {
    pub kind: Kind,
    pub detail: String,
    /// `None` if the fault came before compiling.
    pub variant: Option<Variant>,
}

impl Failure {
    pub fn new(kind: Kind, detail: impl Display) -> Self {
        Self { kind, detail: detail.to_string(), variant: None }
    }
}

impl Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{:?}", self.kind)?;
        if let Some(variant) = self.variant {
            write!(f, " with {variant}")?;
        }
        write!(f, "\n{}", self.detail)
    }
}

thread_local! {
    /// `Some` while panics are being caught; then it gets the message and its place in the code.
    static CAUGHT: RefCell<Option<String>> = const { RefCell::new(None) };
}

pub fn catching_panics<T>(work: impl FnOnce() -> Result<T, Failure>) -> Result<T, Failure> {
    static HOOK: Once = Once::new();
    HOOK.call_once(|| {
        let print = panic::take_hook();
        panic::set_hook(Box::new(move |info| match CAUGHT.take() {
            Some(_) => CAUGHT.set(Some(info.to_string())),
            None => print(info),
        }));
    });
    CAUGHT.set(Some(String::new()));
    let result = panic::catch_unwind(AssertUnwindSafe(work));
    let message = CAUGHT.take().unwrap_or_default();
    result.unwrap_or_else(|_| Err(Failure::new(Kind::Panicked, message)))
}
