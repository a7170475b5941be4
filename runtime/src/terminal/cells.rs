//! The text and colour of each cell of a board.

use alloc::{string::String, vec::Vec};

use super::{Abilities, BOLD, PLAIN, QUIET, Style};
use crate::{
    literal::{has_name, names, write},
    schema::Ty,
    text::{Sink, unicode::width},
    value::{Head, Value},
};

const GREEN: Style = "1;32";
const YELLOW: Style = "1;33";
/// Unlike the standard blue and cyan, it can be read on both light and dark backgrounds.
const BLUE: Style = "1;38;5;33";

/// In the order that symbols get them. A symbol that is named here gets its own.
const COLOURS: [(&str, Style); 13] = [
    ("Red", "1;31"),
    ("Blue", BLUE),
    ("Yellow", YELLOW),
    ("Green", GREEN),
    ("Purple", "1;35"),
    ("Cyan", "1;36"),
    ("Orange", "1;38;5;208"),
    // One of these two is the terminal's background, so both stand on grey.
    ("Black", "1;38;5;16;48;5;244"),
    ("White", "1;38;5;231;48;5;244"),
    ("Grass", GREEN),
    ("Slime", GREEN),
    ("Water", BLUE),
    ("Light", YELLOW),
];
const SHARED_COLOURS: usize = 7;

pub struct Cell {
    pub text: String,
    pub style: Style,
    pub is_number: bool,
    pub has_changed: bool,
}

pub struct Cells {
    /// Row by row.
    pub all: Vec<Cell>,
    /// Enough for any symbol, so that the grid keeps its size from move to move.
    pub width: usize,
    /// Numbers are aligned right within this much of a cell's middle.
    pub number_width: usize,
    /// What any shortened names stand for.
    pub legend: String,
}

struct Look<'a> {
    head: Head,
    text: &'a str,
    style: Style,
}

impl Cells {
    pub fn new(board: Value, earlier: Option<Value>, abilities: Abilities, shorten: bool) -> Self {
        let mut legend = String::new();
        let looks = looks(board.ty.schema.content(), abilities, shorten.then_some(&mut legend));
        let mut widest = looks.iter().map(|look| width(look.text)).max().unwrap_or(1);
        let mut number_width = 0;
        let mut earlier_cells = earlier.map(Value::parts);
        let mut all = Vec::with_capacity(board.ty.schema.cell_count());
        for value in board.parts() {
            let (head, mut text) = (value.head(), String::new());
            let look = looks.iter().find(|look| look.head == head);
            match look {
                Some(look) => text.put(look.text),
                None => write::literal(&mut text, value.ty, &mut value.reader()),
            }
            widest = widest.max(width(&text));
            let is_number = matches!(head, Head::Int(_));
            if is_number {
                number_width = number_width.max(text.len());
            }
            let style = look.map_or(PLAIN, |look| look.style);
            let has_changed = match earlier_cells.as_mut().and_then(Iterator::next) {
                Some(earlier) => earlier.bytes != value.bytes,
                None => style != QUIET,
            };
            all.push(Cell { text, style, is_number, has_changed });
        }
        // Marks on most of a board say nothing; nor do they on a first board that was set up.
        let most_marks = if earlier.is_some() { (all.len() / 2).max(2) } else { 2 };
        if all.iter().filter(|cell| cell.has_changed).count() > most_marks {
            all.iter_mut().for_each(|cell| cell.has_changed = false);
        }
        Self { all, width: widest, number_width, legend }
    }
}

/// With a legend to write in, names are cut as short as tells them apart.
fn looks<'a>(
    content: Ty<'a>,
    abilities: Abilities,
    mut legend: Option<&mut String>,
) -> Vec<Look<'a>> {
    let is_taken =
        |style| COLOURS.iter().any(|named| named.1 == style && has_name(content, named.0));
    let mut free = COLOURS[..SHARED_COLOURS].iter().filter(|colour| !is_taken(colour.1)).cycle();
    let mut looks = Vec::new();
    for (head, name) in names(content) {
        let style = match name {
            "Empty" | "False" => QUIET,
            _ => COLOURS
                .iter()
                .find(|colour| colour.0 == name)
                .or_else(|| free.next())
                .map_or(BOLD, |colour| colour.1),
        };
        let text = match (name, legend.as_deref_mut()) {
            ("Empty", _) if abilities.unicode => "·",
            ("Empty", _) => ".",
            (_, Some(legend)) => shortened(name, content, legend),
            (_, None) => name,
        };
        looks.push(Look { head, text, style });
    }
    looks
}

fn shortened<'a>(name: &'a str, content: Ty, legend: &mut String) -> &'a str {
    let shared = |other: &str| name.bytes().zip(other.bytes()).take_while(|(a, b)| a == b).count();
    let mut longest_shared = 0;
    for (_, other) in names(content) {
        if other != name && other != "Empty" {
            longest_shared = longest_shared.max(shared(other));
        }
    }
    let short = &name[..name.ceil_char_boundary(longest_shared + 1)];
    if short != name {
        write!(legend, "{}{short}={name}", if legend.is_empty() { "" } else { "  " });
    }
    short
}
