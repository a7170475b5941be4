//! From a game's words to values.

use crate::wire::Reader;
use boglc_frontend::eval::Value;
use boglc_frontend::typed::Program;
use boglc_frontend::types::{Base, SymbolId, TypeId};
use boglc_lower::ir::Interface;
use rustc_hash::FxHashMap;
use std::sync::Arc;

pub struct Decoder<'a> {
    program: &'a Program,
    /// By their numbers in the game.
    symbols: Vec<SymbolId>,
}

impl<'a> Decoder<'a> {
    pub fn new(program: &'a Program, interface: &Interface) -> Self {
        let ids: FxHashMap<_, _> = program.symbols.iter().map(|(id, name)| (name, id)).collect();
        Self { program, symbols: interface.symbols.iter().map(|name| ids[name]).collect() }
    }

    pub fn literal(&self, ty: TypeId, words: &[u8]) -> String {
        self.value(ty, &mut Reader(words)).display(self.program).to_string()
    }

    /// The words of the next value.
    pub fn skip<'w>(&self, ty: TypeId, words: &mut Reader<'w>) -> &'w [u8] {
        let before = words.0;
        self.value(ty, words);
        &before[..before.len() - words.0.len()]
    }

    fn value(&self, ty: TypeId, words: &mut Reader) -> Value {
        let (ty, board) = (&self.program.types[ty], self.program.board);
        if !ty.symbols.is_empty()
            && let Some(&symbol) = self.symbols.get(words.word() as usize)
        {
            return Value::Symbol(symbol);
        }
        match ty.base.as_ref().expect("a value that is no symbol has a base") {
            Base::Int => Value::Int(words.word() as i64),
            Base::Bool => Value::Bool(words.word() != 0),
            Base::Tuple(elements) => {
                Value::Tuple(Arc::new(elements.iter().map(|&ty| self.value(ty, words)).collect()))
            }
            Base::Board => {
                let cells =
                    (0..board.width * board.height).map(|_| self.value(board.content, words));
                Value::Board(Arc::new(cells.collect()))
            }
        }
    }
}
