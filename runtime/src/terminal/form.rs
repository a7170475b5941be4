//! A line as a row of fields, one for each word of a literal, so that arrows and clicks can fill
//! some while the player types the others. Two Ints in a row are a cell.

use alloc::{format, string::String, vec::Vec};

use boglc_abi::Base;

use super::grid::Position;
use crate::{
    literal::{Parser, has_name},
    schema::Ty,
    text::Sink,
    value::Words,
};

pub struct Form<'a> {
    ty: Ty<'a>,
    fields: Vec<Field<'a>>,
    /// The index of each cell's first field.
    cells: Vec<usize>,
    /// Whether all of the line has a place in the fields.
    pub is_faithful: bool,
}

struct Field<'a> {
    ty: Ty<'a>,
    /// A literal of the type, or empty.
    text: String,
}

impl<'a> Form<'a> {
    pub fn read(ty: Ty<'a>, line: &str) -> Self {
        let mut form = Self { ty, fields: Vec::new(), cells: Vec::new(), is_faithful: true };
        form.add_fields(ty);
        let (mut parser, mut words, mut index) = (Parser::default(), Words::new(), 0);
        parser.takes_starts = true;
        for piece in line.split(',') {
            let first = index;
            for word in piece.split([' ', '(', ')']).filter(|word| !word.is_empty()) {
                match form.fields.get_mut(index) {
                    Some(Field { ty, text }) if parser.parse(word, *ty, &mut words).is_ok() => {
                        write!(text, "{}", words.as_value(*ty));
                    }
                    _ => form.is_faithful = false,
                }
                index += 1;
            }
            index = index.max(first + 1);
        }
        let is_half =
            |&x: &usize| form.fields[x].text.is_empty() != form.fields[x + 1].text.is_empty();
        form.is_faithful &= !form.cells.iter().any(is_half);
        form
    }

    fn add_fields(&mut self, ty: Ty<'a>) {
        if ty.base() != Base::Tuple {
            return self.fields.push(Field { ty, text: String::new() });
        }
        let mut has_column = false;
        for element in ty.elements() {
            self.add_fields(element);
            let is_int = element.base() == Base::Int;
            if is_int && has_column {
                self.cells.push(self.fields.len() - 2);
            }
            has_column = is_int && !has_column;
        }
    }

    pub fn cell_count(&self) -> usize {
        self.cells.len()
    }

    /// Where one of the cells is, if it is on the board.
    pub fn cell(&self, cell: usize) -> Option<Position> {
        let coordinate = |index: usize, size: usize| {
            let number: u64 = self.fields[index].text.parse().ok()?;
            (number as usize).checked_sub(1).filter(|&from_zero| from_zero < size)
        };
        let (x, schema) = (self.cells[cell], self.ty.schema);
        Some((coordinate(x, schema.board_width)?, coordinate(x + 1, schema.board_height)?))
    }

    pub fn positions(&self) -> impl Iterator<Item = Position> {
        (0..self.cells.len()).filter_map(|cell| self.cell(cell))
    }

    pub fn set_cell(&mut self, cell: usize, (x, y): Position) {
        let first = self.cells[cell];
        self.fields[first].text = format!("{}", x + 1);
        self.fields[first + 1].text = format!("{}", y + 1);
    }

    pub fn first_empty_cell(&self) -> Option<usize> {
        self.cells.iter().position(|&x| self.fields[x + 1].text.is_empty())
    }

    /// Fills the first empty field with a symbol, and gives whether its type has it.
    pub fn put_symbol(&mut self, symbol: &str) -> bool {
        let next = self.fields.iter_mut().find(|field| field.text.is_empty());
        let next = next.filter(|field| has_name(field.ty, symbol));
        next.map(|field| field.text.put(symbol)).is_some()
    }

    pub fn is_complete(&self) -> bool {
        self.fields.iter().all(|field| !field.text.is_empty())
    }

    /// The line, and the byte at which its first empty field stands or it ends.
    pub fn line(&self) -> (String, usize) {
        let (mut line, mut gap) = (String::new(), None);
        write_fields(self.ty, &mut &self.fields[..], &mut line, &mut gap);
        let cursor = gap.unwrap_or(line.len());
        (line, cursor)
    }
}

fn write_fields(ty: Ty, fields: &mut &[Field], line: &mut String, gap: &mut Option<usize>) {
    if ty.base() == Base::Tuple && fields.iter().any(|field| !field.text.is_empty()) {
        for (index, element) in ty.elements().enumerate() {
            line.put(if index == 0 { "(" } else { ", " });
            write_fields(element, fields, line, gap);
        }
        return line.put(")");
    }
    match fields.split_off_first() {
        Some(field) if !field.text.is_empty() => line.put(&field.text),
        _ => _ = gap.get_or_insert(line.len()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::schema::{Schema, Type, sample::*};

    /// The sample schema, with a tuple as its last type.
    fn with_tuple(elements: &[u64]) -> Schema {
        let mut schema = schema();
        schema.types.push(Type { base: Base::Tuple, elements: elements.into(), symbols: vec![] });
        schema
    }

    fn picked(elements: &[u64], line: &str) -> String {
        let schema = with_tuple(elements);
        let mut form = Form::read(schema.ty(MOVE + 1), line);
        assert!(form.is_faithful);
        form.set_cell(form.first_empty_cell().unwrap(), (1, 0));
        let (mut line, cursor) = form.line();
        line.insert(cursor, '|');
        line
    }

    #[test]
    fn a_pick_fills_the_next_cell_and_leaves_the_cursor_at_the_next_gap() {
        assert_eq!(picked(&[INT, INT], ""), "(2, 1)|");
        assert_eq!(picked(&[WORD, INT, INT], ""), "(|, 2, 1)");
        assert_eq!(picked(&[WORD, INT, INT], "ro"), "(Rock, 2, 1)|");
        assert_eq!(picked(&[INT, INT, INT], ""), "(2, 1, |)");
        assert_eq!(picked(&[PAIR, PAIR], ""), "((2, 1), |)");
        assert_eq!(picked(&[PAIR, PAIR], "((1, 2), )"), "((1, 2), (2, 1))|");
        assert_eq!(picked(&[PAIR, WORD, PAIR], "1 1 rock"), "((1, 1), Rock, (2, 1))|");
    }

    #[test]
    fn a_line_that_is_something_else_is_not_taken_for_a_form() {
        let schema = with_tuple(&[WORD, INT, INT]);
        for line in ["undo", "Rock 1", "Rock 1 2 3", "1 2"] {
            assert!(!Form::read(schema.ty(MOVE + 1), line).is_faithful, "{line}");
        }
        assert_eq!(Form::read(with_tuple(&[INT, WORD, INT]).ty(MOVE + 1), "").cell_count(), 0);
    }
}
