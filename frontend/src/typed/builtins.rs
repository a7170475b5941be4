//! The built-in values and functions (thesis 7.2, and the classroom dialect's).

use crate::typed::Builtin;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Meaning {
    Input,
    Width,
    Height,
    Function(Builtin),
}

/// When the thesis's language has the name (Figure 16).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum InThesis {
    Always,
    WithBoard,
    WithInput,
    Never,
}

#[derive(Debug)]
pub struct Entry {
    pub name: &'static str,
    pub meaning: Meaning,
    pub in_thesis: InThesis,
    pub signature: &'static str,
}

const fn entry(
    name: &'static str,
    meaning: Meaning,
    in_thesis: InThesis,
    signature: &'static str,
) -> Entry {
    Entry { name, meaning, in_thesis, signature }
}

#[rustfmt::skip]
pub const ALL: [Entry; 16] = {
    use {Builtin::*, InThesis::*, Meaning::*};
    const MEASURE: &str = "(Content, Board) -> Int";
    [
        entry("input", Input, WithInput, "Input"),
        entry("width", Width, WithBoard, "Int"),
        entry("height", Height, WithBoard, "Int"),
        entry("not", Function(Not), Always, "Bool -> Bool"),
        entry("and", Function(And), Always, "(Bool, Bool) -> Bool"),
        entry("or", Function(Or), Always, "(Bool, Bool) -> Bool"),
        entry("place", Function(Place), WithBoard, "(Content, Board, (Int, Int)) -> Board"),
        entry("count", Function(Count), WithBoard, MEASURE),
        entry("longestRow", Function(LongestRow), WithBoard, MEASURE),
        entry("countBoard", Function(Count), Never, MEASURE),
        entry("countRow", Function(CountRow), Never, MEASURE),
        entry("countCol", Function(CountColumn), Never, MEASURE),
        entry("countDiag", Function(CountDiagonal), Never, MEASURE),
        entry("inARow", Function(InARow), Never, "(Int, Content, Board) -> Bool"),
        entry("isFull", Function(IsFull), Never, "Board -> Bool"),
        entry("random", Function(Random), Never, "Int -> Int"),
    ]
};

pub fn find(name: &str) -> Option<&'static Entry> {
    ALL.iter().find(|entry| entry.name == name)
}

pub fn name(builtin: Builtin) -> &'static str {
    ALL.iter()
        .find(|entry| entry.meaning == Meaning::Function(builtin))
        .map_or("", |entry| entry.name)
}

impl Entry {
    pub fn is_function(&self) -> bool {
        matches!(self.meaning, Meaning::Function(_))
    }

    /// Whether the classroom dialect lets a program's own definition take the name.
    pub fn may_be_hidden(&self) -> bool {
        !matches!(self.name, "input" | "not" | "and" | "or" | "place")
    }
}
