//! Expanded types whose Ints carry a range.
//!
//! The checker may give an expression a narrower type than the generator does, never a wider one.

use crate::range::Range;
use std::collections::BTreeSet;

pub type Symbol = usize;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Base {
    Int(Range),
    Bool,
    Board,
    Tuple(Vec<Type>),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Type {
    pub base: Option<Base>,
    pub symbols: BTreeSet<Symbol>,
}

impl Type {
    pub const INT: Self = Self::int(Range::ANY);
    pub const BOOL: Self = Self::of(Base::Bool);
    pub const BOARD: Self = Self::of(Base::Board);

    pub const fn of(base: Base) -> Self {
        Self { base: Some(base), symbols: BTreeSet::new() }
    }

    pub const fn int(range: Range) -> Self {
        Self::of(Base::Int(range))
    }

    /// One element stands for itself.
    pub fn tuple(mut elements: Vec<Self>) -> Self {
        if elements.len() == 1 { elements.remove(0) } else { Self::of(Base::Tuple(elements)) }
    }

    pub fn enumeration(symbols: impl IntoIterator<Item = Symbol>) -> Self {
        Self { base: None, symbols: symbols.into_iter().collect() }
    }

    pub fn extended(&self, by: &Self) -> Self {
        Self { base: self.base.clone(), symbols: &self.symbols | &by.symbols }
    }

    pub fn is_empty(&self) -> bool {
        self.base.is_none() && self.symbols.is_empty()
    }

    /// The range, if this is Int and nothing more.
    pub fn range(&self) -> Option<Range> {
        match self.base {
            Some(Base::Int(range)) if self.symbols.is_empty() => Some(range),
            _ => None,
        }
    }

    /// The elements, if this is a tuple and nothing more.
    pub fn elements(&self) -> Option<&[Self]> {
        match &self.base {
            Some(Base::Tuple(elements)) if self.symbols.is_empty() => Some(elements),
            _ => None,
        }
    }

    /// How many scalars and boards a value may hold.
    pub fn leaves(&self) -> usize {
        match &self.base {
            Some(Base::Tuple(elements)) => elements.iter().map(Self::leaves).sum(),
            _ => 1,
        }
    }

    pub fn holds_board(&self) -> bool {
        match &self.base {
            Some(Base::Tuple(elements)) => elements.iter().any(Self::holds_board),
            base => *base == Some(Base::Board),
        }
    }

    pub fn includes(&self, other: &Self) -> bool {
        let bases = match (&self.base, &other.base) {
            (_, None) => true,
            (Some(Base::Int(ours)), Some(Base::Int(theirs))) => ours.includes(*theirs),
            (Some(Base::Tuple(ours)), Some(Base::Tuple(theirs))) => {
                ours.len() == theirs.len() && ours.iter().zip(theirs).all(|(a, b)| a.includes(b))
            }
            (ours, theirs) => ours == theirs,
        };
        bases && self.symbols.is_superset(&other.symbols)
    }

    pub fn meet(&self, other: &Self) -> Self {
        let base = match (&self.base, &other.base) {
            (Some(Base::Int(ours)), Some(Base::Int(theirs))) => {
                Some(Base::Int(ours.meet(*theirs).unwrap_or(*ours)))
            }
            (Some(Base::Tuple(ours)), Some(Base::Tuple(theirs))) if ours.len() == theirs.len() => {
                let both: Vec<_> = ours.iter().zip(theirs).map(|(a, b)| a.meet(b)).collect();
                (!both.iter().any(Self::is_empty)).then_some(Base::Tuple(both))
            }
            (ours, theirs) => ours.clone().filter(|_| ours == theirs),
        };
        Self { base, symbols: &self.symbols & &other.symbols }
    }

    /// What is left when a test for `other` fails.
    pub fn without(&self, other: &Self) -> Self {
        let base = self.base.clone().filter(|base| !other.includes(&Self::of(base.clone())));
        Self { base, symbols: &self.symbols - &other.symbols }
    }

    pub fn with_ranges(&self, range: &mut impl FnMut() -> Range) -> Self {
        let base = self.base.as_ref().map(|base| match base {
            Base::Int(_) => Base::Int(range()),
            Base::Tuple(elements) => {
                Base::Tuple(elements.iter().map(|element| element.with_ranges(range)).collect())
            }
            other => other.clone(),
        });
        Self { base, symbols: self.symbols.clone() }
    }

    /// The type as BoGL knows it.
    pub fn without_ranges(&self) -> Self {
        self.with_ranges(&mut || Range::ANY)
    }
}
