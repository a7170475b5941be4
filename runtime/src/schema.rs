//! A game's types.

use alloc::{string::String, vec::Vec};

use boglc_abi::Base;

/// The safe form of the type tables in [`boglc_abi::Game`].
#[derive(Clone, Debug)]
pub struct Schema {
    pub symbols: Vec<String>,
    pub base_tag: u64,
    pub types: Vec<Type>,
    pub content_type: u64,
    pub board_width: usize,
    pub board_height: usize,
}

#[derive(Clone, Debug)]
pub struct Type {
    pub base: Base,
    pub elements: Vec<u64>,
    pub symbols: Vec<u64>,
}

/// One type of a schema.
#[derive(Clone, Copy, Debug)]
pub struct Ty<'a> {
    pub(crate) schema: &'a Schema,
    definition: &'a Type,
}

impl Schema {
    pub fn ty(&self, index: u64) -> Ty<'_> {
        Ty { schema: self, definition: &self.types[index as usize] }
    }

    pub(crate) fn content(&self) -> Ty<'_> {
        self.ty(self.content_type)
    }

    pub(crate) fn board(&self) -> Ty<'_> {
        static BOARD: Type = Type { base: Base::Board, elements: Vec::new(), symbols: Vec::new() };
        Ty { schema: self, definition: &BOARD }
    }

    pub(crate) fn cell_count(&self) -> usize {
        self.board_width * self.board_height
    }

    pub(crate) fn symbol(&self, number: u64) -> &str {
        &self.symbols[number as usize]
    }
}

impl PartialEq for Ty<'_> {
    fn eq(&self, other: &Self) -> bool {
        core::ptr::eq(self.definition, other.definition)
    }
}

impl<'a> Ty<'a> {
    pub(crate) fn base(self) -> Base {
        self.definition.base
    }

    pub(crate) fn elements(self) -> impl ExactSizeIterator<Item = Ty<'a>> {
        self.definition.elements.iter().map(|&index| self.schema.ty(index))
    }

    /// The numbers of its symbols.
    pub(crate) fn symbols(self) -> &'a [u64] {
        &self.definition.symbols
    }

    pub(crate) fn has_symbols(self) -> bool {
        !self.definition.symbols.is_empty()
    }
}

#[cfg(test)]
pub mod sample {
    use super::*;

    pub const INT: u64 = 0;
    pub const BOOL: u64 = 1;
    pub const CONTENT: u64 = 2;
    pub const BOARD: u64 = 3;
    pub const PAIR: u64 = 4;
    pub const WORD: u64 = 5;
    /// `((Int, Int), Word) & {Pass}`
    pub const MOVE: u64 = 6;

    /// A 2 by 2 board of `X`, `O` and `Empty`, and the types above.
    pub fn schema() -> Schema {
        let ty = |base, elements: &[u64], symbols: &[u64]| Type {
            base,
            elements: elements.to_vec(),
            symbols: symbols.to_vec(),
        };
        let symbols = ["X", "O", "Empty", "Rock", "Épée", "Ab", "AB", "Việt", "K한", "Pass"];
        Schema {
            symbols: symbols.map(String::from).to_vec(),
            base_tag: 10,
            types: vec![
                ty(Base::Int, &[], &[]),
                ty(Base::Bool, &[], &[]),
                ty(Base::None, &[], &[0, 1, 2]),
                ty(Base::Board, &[], &[]),
                ty(Base::Tuple, &[INT, INT], &[]),
                ty(Base::None, &[], &[3, 4, 5, 6, 7, 8]),
                ty(Base::Tuple, &[PAIR, WORD], &[9]),
            ],
            content_type: CONTENT,
            board_width: 2,
            board_height: 2,
        }
    }
}
