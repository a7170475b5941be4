//! Values, as the words that cross between the game and the runtime.

use alloc::vec::Vec;

use boglc_abi::{Base, leb128};

use crate::schema::Ty;

/// A sequence of words, stored as LEB128: a board of a million cells takes a megabyte, not eight.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Words(pub(crate) Vec<u8>);

impl Words {
    pub(crate) const MAX_BYTES_PER_WORD: usize = 10;

    pub const fn new() -> Self {
        Self(Vec::new())
    }

    pub fn push(&mut self, word: u64) {
        leb128::write(word, |byte| self.0.push(byte));
    }

    pub fn as_value<'a>(&'a self, ty: Ty<'a>) -> Value<'a> {
        Value { ty, bytes: &self.0 }
    }
}

/// The words of one value, with its type. It displays as a literal.
#[derive(Clone, Copy, Debug)]
pub struct Value<'a> {
    pub(crate) ty: Ty<'a>,
    pub(crate) bytes: &'a [u8],
}

impl<'a> Value<'a> {
    pub(crate) fn reader(self) -> Reader<'a> {
        Reader(self.bytes)
    }

    pub(crate) fn head(self) -> Head {
        self.reader().head(self.ty)
    }

    /// A tuple's elements, or a board's cells row by row; nothing for any other value.
    pub(crate) fn parts(self) -> impl Iterator<Item = Value<'a>> {
        let mut reader = self.reader();
        let head = reader.head(self.ty);
        part_types(self.ty, head).map(move |ty| reader.value(ty))
    }

    /// A board without the tag that a wider type gives it.
    pub(crate) fn as_board(self) -> Self {
        let mut reader = self.reader();
        reader.head(self.ty);
        Self { ty: self.ty.schema.board(), bytes: reader.0 }
    }

    pub(crate) fn to_words(self) -> Words {
        Words(self.bytes.to_vec())
    }
}

/// What a value's first words say that it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Head {
    Symbol(u64),
    Int(i64),
    Bool(bool),
    Tuple,
    Board,
}

pub struct Reader<'a>(pub &'a [u8]);

impl<'a> Reader<'a> {
    #[inline(always)]
    pub fn word(&mut self) -> u64 {
        leb128::read(&mut self.0)
    }

    /// Reads up to the value's parts, if it has any.
    pub fn head(&mut self, ty: Ty) -> Head {
        let tag = if ty.has_symbols() { self.word() } else { ty.schema.base_tag };
        match ty.base() {
            _ if tag != ty.schema.base_tag => Head::Symbol(tag),
            Base::Int => Head::Int(self.word() as i64),
            Base::Bool => Head::Bool(self.word() != 0),
            Base::Board => Head::Board,
            Base::Tuple | Base::None => Head::Tuple,
        }
    }

    pub fn value(&mut self, ty: Ty<'a>) -> Value<'a> {
        let start = self.0;
        for part in part_types(ty, self.head(ty)) {
            self.value(part);
        }
        Value { ty, bytes: &start[..start.len() - self.0.len()] }
    }
}

pub fn part_types(ty: Ty<'_>, head: Head) -> impl Iterator<Item = Ty<'_>> {
    let count = match head {
        Head::Tuple => ty.elements().len(),
        Head::Board => ty.schema.cell_count(),
        _ => 0,
    };
    let mut elements = ty.elements();
    (0..count).map(move |_| elements.next().unwrap_or_else(|| ty.schema.content()))
}
