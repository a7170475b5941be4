//! Values as text.

use alloc::string::String;
use core::fmt::{self, Display};

use boglc_abi::Base;

use crate::{
    schema::Ty,
    text::Sink,
    value::{Head, Reader, Value, part_types},
};

/// Writes the next value of `words` as a literal.
pub fn literal(out: &mut dyn Sink, ty: Ty, words: &mut Reader) {
    match words.head(ty) {
        Head::Symbol(number) => out.put(ty.schema.symbol(number)),
        Head::Int(number) => write!(out, "{number}"),
        Head::Bool(truth) => out.put(if truth { "True" } else { "False" }),
        head @ (Head::Tuple | Head::Board) => {
            out.put(if head == Head::Tuple { "(" } else { "[" });
            for (index, part) in part_types(ty, head).enumerate() {
                out.put(separator(ty, head, index));
                literal(out, part, words);
            }
            out.put(if head == Head::Tuple { ")" } else { "]" });
        }
    }
}

/// What stands before a part of a tuple or a board.
pub fn separator(ty: Ty, head: Head, index: usize) -> &'static str {
    match index {
        0 => "",
        _ if head == Head::Board && index.is_multiple_of(ty.schema.board_width) => "; ",
        _ => ", ",
    }
}

/// Writes a line for each row, with a space between cells.
pub fn rows(out: &mut impl Sink, board: Value) {
    let (schema, mut words) = (board.ty.schema, board.reader());
    let content = schema.content();
    let is_enumeration = content.base() == Base::None;
    for _ in 0..schema.board_height {
        for column in 1..=schema.board_width {
            if is_enumeration {
                out.put(schema.symbol(words.word()));
            } else {
                literal(out, content, &mut words);
            }
            out.put(if column == schema.board_width { "\n" } else { " " });
        }
    }
}

impl Display for Value<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let mut text = String::new();
        literal(&mut text, self.ty, &mut self.reader());
        f.write_str(&text)
    }
}
