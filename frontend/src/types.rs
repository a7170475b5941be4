//! Expanded types (thesis 4.2.2), interned so that equal types have equal ids.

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

#[derive(Clone, Debug)]
pub struct Types {
    types: PrimaryMap<TypeId, Type>,
    ids: FxHashMap<Type, TypeId>,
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
        let id = self.types.push(ty.clone());
        self.ids.insert(ty, id);
        id
    }
}

impl Default for Types {
    fn default() -> Self {
        let mut types = Self { types: PrimaryMap::new(), ids: FxHashMap::default() };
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
