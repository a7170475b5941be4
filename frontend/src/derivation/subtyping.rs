//! A proof of `t <: t'` by the rules of Figure 19, or the premise at which it fails.

use super::Derivation;
use crate::types::{SymbolId, TypeId, Types};
use crate::wording::shorten;

const LONGEST_TYPE: usize = 100;

pub struct Subtyping<'a> {
    pub types: &'a Types,
    /// A symbol's name, and a number for the enumeration that first lists it.
    pub symbol: &'a dyn Fn(SymbolId) -> (&'a str, usize),
    /// How many more rules may be applied.
    pub steps: usize,
}

/// One operand of the `&`s of an expanded type.
#[derive(Clone, Copy)]
enum Part<'a> {
    /// The base of this type.
    Base(TypeId),
    Enumeration(&'a [SymbolId]),
}

impl<'a> Subtyping<'a> {
    pub fn derive(&mut self, sub: TypeId, of: TypeId) -> Derivation {
        self.include(&self.parts(sub, of), &self.parts(of, sub))
    }

    /// Δ*(t), with enumerations split where `other` has only a part of one.
    pub fn expansion(&self, ty: TypeId, other: TypeId) -> String {
        self.text(&self.parts(ty, other))
    }

    fn parts(&self, ty: TypeId, other: TypeId) -> Vec<Part<'a>> {
        let group = |symbol| ((self.symbol)(symbol).1, self.types[other].has(symbol));
        let enumerations = self.types[ty].symbols.chunk_by(|&a, &b| group(a) == group(b));
        let base = self.types[ty].base.as_ref().map(|_| Part::Base(ty));
        base.into_iter().chain(enumerations.map(Part::Enumeration)).collect()
    }

    fn include(&mut self, sub: &[Part], of: &[Part]) -> Derivation {
        let conclusion = format!("{} <: {}", self.text(sub), self.text(of));
        let rule = |name, premises| Derivation::new(name, conclusion.clone(), premises);
        let holds = sub.iter().all(|&part| self.is_among(part, of));
        if self.steps == 0 {
            return if holds { Derivation::cut() } else { Derivation::failure(conclusion) };
        }
        self.steps -= 1;
        match (sub, of) {
            ([], _) => Derivation::fact(conclusion),
            _ if self.are_same(sub, of) => rule("S-REFL", Vec::new()),
            (_, [left @ .., _]) if self.are_same(sub, left) => rule("S-LEFT", Vec::new()),
            (_, [.., right]) if self.are_same(sub, &[*right]) => rule("S-RIGHT", Vec::new()),
            ([left @ .., right], _) if !left.is_empty() => {
                rule("S-AND", vec![self.include(left, of), self.include(&[*right], of)])
            }
            (&[Part::Base(sub)], &[Part::Base(of)])
                if let Some(pairs) = self.element_pairs(sub, of) =>
            {
                rule("S-TUPLE", pairs.map(|(sub, of)| self.derive(sub, of)).collect())
            }
            (_, [left @ .., _]) if !left.is_empty() && holds => {
                rule("S-TRANS", vec![self.include(sub, left), self.include(left, of)])
            }
            _ if holds => Derivation::fact(conclusion),
            _ => Derivation::failure(conclusion),
        }
    }

    fn element_pairs(
        &self,
        sub: TypeId,
        of: TypeId,
    ) -> Option<impl Iterator<Item = (TypeId, TypeId)> + use<'a>> {
        let (sub, of) = (self.types[sub].elements()?, self.types[of].elements()?);
        (sub.len() == of.len()).then(|| sub.iter().copied().zip(of.iter().copied()))
    }

    fn is_among(&self, part: Part, of: &[Part]) -> bool {
        match (part, of.first()) {
            (Part::Base(sub), Some(&Part::Base(of))) => {
                self.types.base_is_included(&self.types[sub], &self.types[of])
            }
            (Part::Base(_), _) => false,
            (Part::Enumeration(symbols), _) => {
                let starts_no_later = |part: &Part| !matches!(part, Part::Enumeration(other) if other[0] > symbols[0]);
                let nearest = of[..of.partition_point(starts_no_later)].last();
                matches!(nearest, Some(Part::Enumeration(other)) if other.contains(&symbols[0]))
            }
        }
    }

    fn are_same(&self, a: &[Part], b: &[Part]) -> bool {
        let same = |pair: (&Part, &Part)| match pair {
            (&Part::Base(a), &Part::Base(b)) => self.types[a].base == self.types[b].base,
            (Part::Enumeration(a), Part::Enumeration(b)) => a == b,
            _ => false,
        };
        a.len() == b.len() && a.iter().zip(b).all(same)
    }

    fn text(&self, parts: &[Part]) -> String {
        let part = |part: &Part| match *part {
            Part::Base(ty) => match (&self.types[ty].base, self.types[ty].elements()) {
                (_, Some(elements)) => {
                    let shown = elements
                        .iter()
                        .take(LONGEST_TYPE)
                        .map(|&element| self.expansion(element, element));
                    format!("({})", shown.collect::<Vec<_>>().join(", "))
                }
                (base, None) => base.as_ref().map_or(String::new(), |base| format!("{base:?}")),
            },
            Part::Enumeration(symbols) => {
                let names =
                    symbols.iter().take(LONGEST_TYPE).map(|&symbol| (self.symbol)(symbol).0);
                format!("{{{}}}", names.collect::<Vec<_>>().join(", "))
            }
        };
        let text = parts.iter().take(LONGEST_TYPE).map(part).collect::<Vec<_>>().join(" & ");
        if parts.is_empty() { "{}".into() } else { shorten(&text, LONGEST_TYPE) }
    }
}
