//! Expanded types as sets of values: inclusion (thesis Figure 19), union and their kin.

use crate::types::{Base, Type, TypeId, Types};

impl Types {
    /// S-REFL and S-TUPLE; on normal forms S-AND, S-LEFT, S-RIGHT and S-TRANS come to inclusion.
    pub fn is_subtype(&self, sub: TypeId, of: TypeId) -> bool {
        let (small, large) = (&self[sub], &self[of]);
        sub == of
            || small.symbols.len() <= large.symbols.len()
                && self.base_is_included(small, large)
                && small.symbols.iter().all(|&symbol| large.has(symbol))
    }

    pub(crate) fn base_is_included(&self, small: &Type, large: &Type) -> bool {
        match (small.elements(), large.elements()) {
            (Some(small), Some(large)) => {
                small.len() == large.len()
                    && small.iter().zip(large).all(|(&a, &b)| self.is_subtype(a, b))
            }
            _ => small.base.is_none() || small.base == large.base,
        }
    }

    /// The least type that includes both. There is none if their bases differ.
    pub fn union(&mut self, a: TypeId, b: TypeId) -> Option<TypeId> {
        // Trying inclusion at every level of a tuple would take quadratic time.
        if a == b || self[b].elements().is_none() && self.is_subtype(b, a) {
            return Some(a);
        }
        let (a, b) = (self[a].clone(), self[b].clone());
        let base = match (a.base, b.base) {
            (Some(Base::Tuple(a)), Some(Base::Tuple(b))) if a.len() == b.len() => {
                let elements = a.into_iter().zip(b).map(|(a, b)| self.union(a, b));
                Some(Base::Tuple(elements.collect::<Option<_>>()?))
            }
            (Some(a), Some(b)) if a != b => return None,
            (a, b) => a.or(b),
        };
        let mut symbols = [a.symbols, b.symbols].concat();
        // The stable sort merges two sorted runs in linear time.
        symbols.sort();
        symbols.dedup();
        Some(self.intern(Type { base, symbols }))
    }

    pub fn intersection(&mut self, a: TypeId, b: TypeId) -> TypeId {
        if a == b {
            return a;
        }
        let (few, many) =
            if self[a].symbols.len() < self[b].symbols.len() { (a, b) } else { (b, a) };
        let symbols = self[few].symbols.iter().copied().filter(|&s| self[many].has(s)).collect();
        let base = match (self[a].base.clone(), self[b].base.clone()) {
            (Some(Base::Tuple(a)), Some(Base::Tuple(b))) if a.len() == b.len() => {
                let elements: Vec<_> =
                    a.into_iter().zip(b).map(|(a, b)| self.intersection(a, b)).collect();
                (!elements.contains(&Self::EMPTY)).then_some(Base::Tuple(elements))
            }
            (a, b) => a.filter(|a| Some(a) == b.as_ref()),
        };
        self.intern(Type { base, symbols })
    }

    /// What is left of `ty` after a failed test for `test`: its symbols go, and the base goes
    /// only if `test` wholly includes it.
    pub fn without(&mut self, ty: TypeId, test: TypeId) -> TypeId {
        let (ty, test) = (&self[ty], &self[test]);
        let base = ty.base.clone().filter(|_| !self.base_is_included(ty, test));
        let symbols = ty.symbols.iter().copied().filter(|&symbol| !test.has(symbol)).collect();
        self.intern(Type { base, symbols })
    }

    /// `ty` without its symbols.
    pub(crate) fn base_of(&mut self, ty: TypeId) -> TypeId {
        self.intern(Type { base: self[ty].base.clone(), symbols: Vec::new() })
    }
}
