//! What an editor needs to know about a program, whether or not it has errors.

use crate::diagnostic::Diagnostic;
use crate::source::Span;

#[derive(Clone, Debug, Default)]
pub struct Analysis {
    pub diagnostics: Vec<Diagnostic>,
    /// Every name that could be resolved, where it is defined and where it is used, by span.
    pub occurrences: Vec<Occurrence>,
    /// The keyword of each `while`, with its state: `(n, total) : (Int, Int)`.
    pub loops: Vec<(Span, String)>,
    /// Each hole, with what fits there.
    pub holes: Vec<(Span, String)>,
    /// The built-in names that the program may use, with their types.
    pub builtins: Vec<(&'static str, &'static str)>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Occurrence {
    pub span: Span,
    pub kind: NameKind,
    /// The name where it is introduced: for a value or a function, in its signature.
    /// `None` for what is built in, and for `Board` and `Content`, which cannot be renamed.
    pub definition: Option<Span>,
    /// Its type here, after narrowing. For a type, what it stands for.
    pub ty: String,
    /// Where a local name is introduced: the expression in which it can be used.
    pub scope: Option<Span>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NameKind {
    Type,
    Symbol,
    Value,
    Function,
    Parameter,
    Variable,
}
