//! Mistakes in board equations and positions.

use super::counted;
use crate::diagnostic::{Code, Diagnostic};
use crate::source::Span;
use crate::syntax::Name;
use std::ops::RangeInclusive;

pub const NO_DIAGONALS: &str =
    "a name as a position means every column or every row, never a diagonal";

/// The most columns, and rows, that a drawing shows.
const DRAWN: u32 = 20;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Axis {
    Column,
    Row,
}

impl Axis {
    pub(super) fn noun(self) -> &'static str {
        if self == Axis::Column { "column" } else { "row" }
    }
}

#[derive(Clone, Copy)]
pub struct Size {
    pub width: u32,
    pub height: u32,
    pub definition: Option<Span>,
}

pub fn not_a_board(name: &Name, signature: Span) -> Diagnostic {
    let message = format!("this equation fills cells, but `{}` is not a `Board`", name.text);
    Diagnostic::new(Code::BoardEquation, name.span, message)
        .related(signature, "its signature")
        .help(format!(
            "write `{} : Board`; to change a board that a function is given, use `place`",
            name.text
        ))
}

pub fn outside(span: Span, coordinate: i64, axis: Axis, size: Size) -> Diagnostic {
    let (noun, last) = (axis.noun(), if axis == Axis::Column { size.width } else { size.height });
    let shape = format!("{} and {}", counted(size.width, "column"), counted(size.height, "row"));
    let diagnostic = Diagnostic::new(
        Code::OutsideBoard,
        span,
        format!("{noun} {coordinate} is outside the board"),
    )
    .label(format!("its {noun}s go from 1 to {last}"))
    .help("a position is `(column, row)`, and `(1, 1)` is the top left cell");
    match size.definition {
        Some(definition) => diagnostic.related(definition, shape),
        None => diagnostic
            .note("with no `type Board = Array (...) of ...` line, a board has just one cell"),
    }
}

pub fn uncovered(
    name: &Name,
    size: Size,
    gaps: u64,
    first: (u32, u32),
    is_covered: &dyn Fn(u32, u32) -> bool,
    filler: &str,
) -> Diagnostic {
    let have = if gaps == 1 { "has" } else { "have" };
    let message = format!("{} of `{}` {have} no value", counted(gaps, "cell"), name.text);
    let (columns, rows) = (window(first.0, size.width), window(first.1, size.height));
    let part = if size.width.max(size.height) > DRAWN { " in this part of the board" } else { "" };
    Diagnostic::new(Code::UncoveredCells, name.span, message)
        .label(format!("no equation covers ({}, {})", first.0, first.1))
        .note(format!("each `?` is a gap{part}:\n{}", drawing(columns, rows, is_covered)))
        .help("fill the whole board first; later equations go over earlier ones")
        .edit(name.span.before(), format!("{}!(x, y) = {filler}\n", name.text))
}

/// The columns or rows to draw, among them `focus`.
fn window(focus: u32, last: u32) -> RangeInclusive<u32> {
    let end = (focus + DRAWN / 2).max(DRAWN).min(last);
    end.saturating_sub(DRAWN) + 1..=end
}

fn drawing(
    columns: RangeInclusive<u32>,
    rows: RangeInclusive<u32>,
    is_covered: &dyn Fn(u32, u32) -> bool,
) -> String {
    let (margin, width) = (rows.end().to_string().len(), columns.end().to_string().len());
    let line = |label: String, cell: &dyn Fn(u32) -> String| {
        let cells: String = columns.clone().map(|x| format!(" {:>width$}", cell(x))).collect();
        format!("{label:>margin$}{cells}")
    };
    let row = |y: u32| line(y.to_string(), &|x| if is_covered(x, y) { "." } else { "?" }.into());
    let lines = std::iter::once(line(String::new(), &|x| x.to_string())).chain(rows.map(row));
    lines.collect::<Vec<_>>().join("\n")
}
