//! Expanded types (thesis 4.2.2), interned so that equal types have equal ids.

mod subtyping;

use cranelift_entity::{PrimaryMap, entity_impl};
use rustc_hash::FxHashMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TypeId(u32);
entity_impl!(TypeId);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SymbolId(u32);
entity_impl!(SymbolId);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Base {
    Int,
    Bool,
    Board,
    Tuple(Vec<TypeId>),
}

/// At most one base plus a set of symbols. With neither, the type is empty.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Type {
    pub base: Option<Base>,
    /// Sorted, without repeats.
    pub symbols: Vec<SymbolId>,
}

impl Type {
    /// The elements of the base, if that is a tuple.
    pub fn elements(&self) -> Option<&[TypeId]> {
        match &self.base {
            Some(Base::Tuple(elements)) => Some(elements),
            _ => None,
        }
    }

    pub fn has(&self, symbol: SymbolId) -> bool {
        self.symbols.binary_search(&symbol).is_ok()
    }
}

#[derive(Clone, Debug)]
pub struct Types {
    types: PrimaryMap<TypeId, Type>,
    ids: FxHashMap<Type, TypeId>,
    scalars: PrimaryMap<TypeId, u32>,
    parts: usize,
}

impl Types {
    pub const EMPTY: TypeId = TypeId(0);
    pub const INT: TypeId = TypeId(1);
    pub const BOOL: TypeId = TypeId(2);
    pub const BOARD: TypeId = TypeId(3);
    /// `(Int, Int)`
    pub const POSITION: TypeId = TypeId(4);

    pub fn intern(&mut self, ty: Type) -> TypeId {
        if let Some(&id) = self.ids.get(&ty) {
            return id;
        }
        let elements = ty.elements().unwrap_or_default();
        let base = match &ty.base {
            Some(Base::Tuple(_)) => {
                elements.iter().map(|&id| self.scalars(id)).fold(0, u32::saturating_add)
            }
            base => u32::from(base.is_some()),
        };
        self.scalars.push(base.saturating_add(u32::from(!ty.symbols.is_empty())).max(1));
        self.parts += elements.len() + ty.symbols.len();
        let id = self.types.push(ty.clone());
        self.ids.insert(ty, id);
        id
    }

    pub fn tuple(&mut self, elements: Vec<TypeId>) -> TypeId {
        self.intern(Type { base: Some(Base::Tuple(elements)), symbols: Vec::new() })
    }

    pub fn enumeration(&mut self, mut symbols: Vec<SymbolId>) -> TypeId {
        symbols.sort_unstable();
        symbols.dedup();
        self.intern(Type { base: None, symbols })
    }

    /// The elements of a type that is a tuple and nothing else.
    pub fn elements(&self, id: TypeId) -> Option<&[TypeId]> {
        self[id].elements().filter(|_| self[id].symbols.is_empty())
    }

    /// The flattened size: an `Int`, a `Bool`, a `Board` and a tag count one each.
    pub fn scalars(&self, id: TypeId) -> u32 {
        self.scalars[id]
    }

    pub fn holds_board(&self, id: TypeId) -> bool {
        match &self[id].base {
            Some(Base::Tuple(elements)) => elements.iter().any(|&id| self.holds_board(id)),
            base => base == &Some(Base::Board),
        }
    }

    /// The symbols and tuple elements of all types together.
    pub(crate) fn parts(&self) -> usize {
        self.parts
    }
}

impl Default for Types {
    fn default() -> Self {
        let (types, ids, scalars) = Default::default();
        let mut types = Self { types, ids, scalars, parts: 0 };
        let position = Base::Tuple(vec![Self::INT, Self::INT]);
        for base in [None, Some(Base::Int), Some(Base::Bool), Some(Base::Board), Some(position)] {
            types.intern(Type { base, symbols: Vec::new() });
        }
        types
    }
}

impl std::ops::Index<TypeId> for Types {
    type Output = Type;

    fn index(&self, id: TypeId) -> &Type {
        &self.types[id]
    }
}
