//! How this program's values are represented: symbol numbers, flattened types and the board.

use crate::ir::Grid;
use crate::ir::{Field, Ty, Value};
use boglc_frontend::typed::{Body, ExprKind, Position, Program};
use boglc_frontend::types::{Base, SymbolId, TypeId};
use cranelift_entity::SecondaryMap;

/// Sixteen symbols. More planes would make each `place` dearer than a store.
const MOST_PLANES: u32 = 4;

pub struct Layout<'a> {
    program: &'a Program,
    /// The symbols of `Content` come first, so a cell holds a symbol's number as it is.
    pub symbols_by_number: Vec<SymbolId>,
    numbers: SecondaryMap<SymbolId, i64>,
    pub board: BoardLayout,
}

#[derive(Clone, Copy)]
pub enum BoardLayout {
    Planes(Planes),
    /// A reference-counted block with an array for each scalar of `Content`.
    Block,
}

/// A word for each plane. Plane `k` holds binary digit `k` of each cell's number.
#[derive(Clone, Copy)]
pub struct Planes {
    pub grid: Grid,
    pub count: usize,
    /// `Ty::Tag` or `Ty::Bool`.
    pub content: Ty,
    pub symbols: u32,
}

impl<'a> Layout<'a> {
    pub fn new(program: &'a Program) -> Self {
        let content = &program.types[program.board.content].symbols;
        let background = background(program);
        let mut symbols_by_number: Vec<SymbolId> = program.symbols.keys().collect();
        symbols_by_number.sort_by_key(|symbol| {
            (content.binary_search(symbol).is_err(), Some(*symbol) != background)
        });
        let mut numbers = SecondaryMap::new();
        symbols_by_number.iter().zip(0..).for_each(|(&symbol, number)| numbers[symbol] = number);
        let board = planes(program).map_or(BoardLayout::Block, BoardLayout::Planes);
        Self { program, symbols_by_number, numbers, board }
    }

    pub fn number(&self, symbol: SymbolId) -> i64 {
        self.numbers[symbol]
    }

    pub fn tag(&self, symbol: SymbolId) -> Value {
        Value::tag(self.number(symbol))
    }

    /// The tag of a value that is not a symbol.
    pub fn base_tag(&self) -> Value {
        Value::tag(self.symbols_by_number.len() as i64)
    }

    /// A tag if the type has symbols, then the scalars of its base.
    pub fn scalars(&self, ty: TypeId) -> Vec<Ty> {
        let ty = &self.program.types[ty];
        let tag = (!ty.symbols.is_empty()).then_some(Ty::Tag);
        tag.into_iter().chain(ty.base.iter().flat_map(|base| self.base_scalars(base))).collect()
    }

    pub fn base_scalars(&self, base: &Base) -> Vec<Ty> {
        match (base, self.board) {
            (Base::Int, _) => vec![Ty::Int],
            (Base::Bool, _) => vec![Ty::Bool],
            (Base::Board, BoardLayout::Block) => vec![Ty::Board],
            (Base::Board, BoardLayout::Planes(planes)) => vec![Ty::Int; planes.count],
            (Base::Tuple(elements), _) => elements.iter().flat_map(|&e| self.scalars(e)).collect(),
        }
    }

    pub fn zeros(&self, ty: TypeId) -> impl Iterator<Item = Value> + use<> {
        self.scalars(ty).into_iter().map(Value::zero)
    }

    /// Splits a tuple's scalars among its elements.
    pub fn split<'v>(&self, elements: &[TypeId], mut values: &'v [Value]) -> Vec<&'v [Value]> {
        let take = |&element: &TypeId| {
            let (own, rest) = values.split_at(self.scalars(element).len());
            values = rest;
            own
        };
        elements.iter().map(take).collect()
    }

    /// A value's tag, if its type has one, and its payload.
    pub fn untag<'v>(&self, ty: TypeId, values: &'v [Value]) -> (Option<Value>, &'v [Value]) {
        match self.program.types[ty].symbols.is_empty() {
            true => (None, values),
            false => (Some(values[0]), &values[1..]),
        }
    }

    /// Range analysis narrows them.
    pub fn fields(&self) -> Vec<Field> {
        let field = |ty: Ty| match ty {
            Ty::Bool => Field { ty, least: 0, greatest: 1 },
            Ty::Tag => Field { ty, least: 0, greatest: self.symbols_by_number.len() as i64 },
            _ => Field { ty, least: i64::MIN, greatest: i64::MAX },
        };
        let scalars = self.scalars(self.program.board.content).into_iter();
        match self.board {
            BoardLayout::Block => scalars.map(field).collect(),
            BoardLayout::Planes(_) => Vec::new(),
        }
    }
}

/// The symbol that boards start out filled with. Numbering it 0 gives each of two players a
/// plane of their own.
fn background(program: &Program) -> Option<SymbolId> {
    program.definitions.values().find_map(|definition| {
        let Body::Board(equations) = &definition.body else { return None };
        let first = equations.first()?;
        match (first.column, first.row, &first.value.kind) {
            (Position::Every(_), Position::Every(_), &ExprKind::Symbol(symbol)) => Some(symbol),
            _ => None,
        }
    })
}

fn planes(program: &Program) -> Option<Planes> {
    let ty = &program.types[program.board.content];
    let (content, symbols) = match (&ty.base, ty.symbols.len()) {
        (None, symbols) => (Ty::Tag, symbols as u32),
        (Some(Base::Bool), 0) => (Ty::Bool, 2),
        _ => return None,
    };
    let count = symbols.next_power_of_two().ilog2().max(1);
    let tight = Grid::tight(program.board.width, program.board.height);
    let grid = [tight.padded(), tight].into_iter().find(|grid| grid.words() == 1)?;
    (count <= MOST_PLANES).then_some(Planes { grid, count: count as usize, content, symbols })
}
