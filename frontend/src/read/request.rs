//! What a caller asks to have checked.

use crate::source::FileId;

#[derive(Clone, Copy, Debug)]
pub struct Request {
    pub program: FileId,
    pub prelude: Option<FileId>,
    pub entry: Entry,
    /// Accept the thesis's language alone.
    pub strict: bool,
}

impl Request {
    pub fn new(program: FileId) -> Self {
        Self { program, prelude: None, entry: Entry::None, strict: false }
    }

    /// The texts that it is about.
    pub(crate) fn files(&self) -> impl Iterator<Item = FileId> {
        let entry = match self.entry {
            Entry::Expression(file) | Entry::TypeOf(file) => Some(file),
            Entry::None | Entry::Default => None,
        };
        self.prelude.into_iter().chain([self.program]).chain(entry)
    }
}

/// What the game runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Entry {
    None,
    /// The value `main`, `play` or `result`, or else the function `main` or `play`.
    Default,
    Expression(FileId),
    /// Only find the type of an expression, or of a function given by its name.
    TypeOf(FileId),
}
