//! Tags: coercions between types, tests of membership, and equality.
//!
//! The payload of a symbol is all zeros, so values are equal exactly when their scalars are.

use super::Translator;
use crate::ir::builder::Emit;
use crate::ir::{Binary, Comparison, Op, Ty, Value, Values};
use boglc_frontend::types::{Base, SymbolId, TypeId};

impl Translator<'_> {
    pub(super) fn symbol(&self, symbol: SymbolId, ty: TypeId) -> Values {
        std::iter::once(self.layout.tag(symbol)).chain(self.layout.zeros(ty).skip(1)).collect()
    }

    /// Widens, or narrows a value that is known to belong to `to`.
    pub(super) fn coerce(&mut self, values: &[Value], from: TypeId, to: TypeId) -> Values {
        self.coerce_within(values, from, to, self.layout.base_tag())
    }

    /// Takes a tuple apart, coercing each element.
    pub(super) fn coerce_elements(
        &mut self,
        values: &[Value],
        from: TypeId,
        to: &[TypeId],
    ) -> Vec<Values> {
        match &self.program.types[from].base {
            Some(Base::Tuple(elements)) => {
                let parts = self.layout.split(elements, values).into_iter().zip(elements).zip(to);
                parts.map(|((part, &from), &to)| self.coerce(part, from, to)).collect()
            }
            _ => to.iter().map(|&ty| self.layout.zeros(ty).collect()).collect(),
        }
    }

    /// `new_tag` is the base tag, or zero when the value is the unused payload of a symbol.
    fn coerce_within(
        &mut self,
        values: &[Value],
        from: TypeId,
        to: TypeId,
        new_tag: Value,
    ) -> Values {
        if self.is_same_representation(from, to) {
            return values.into();
        }
        let (source, target) = (&self.program.types[from], &self.program.types[to]);
        let (tag, payload) = self.layout.untag(from, values);
        let mut result = Values::new();
        if !target.symbols.is_empty() {
            result.push(tag.unwrap_or(new_tag));
        }
        match (&source.base, &target.base) {
            (Some(Base::Tuple(from)), Some(Base::Tuple(to))) if from.len() == to.len() => {
                let new_tag = tag.map_or(new_tag, |tag| {
                    let is_base = self.is_base(tag);
                    self.code.select(is_base, self.layout.base_tag(), Value::tag(0))
                });
                for ((part, &from), &to) in
                    self.layout.split(from, payload).iter().zip(from).zip(to)
                {
                    result.extend(self.coerce_within(part, from, to, new_tag));
                }
            }
            (from, to) if from == to => result.extend_from_slice(payload),
            (_, to) => {
                let scalars = to.iter().flat_map(|base| self.layout.base_scalars(base));
                result.extend(scalars.map(Value::zero));
            }
        }
        result
    }

    /// Whether a coercion would leave the scalars as they are.
    pub(super) fn is_same_representation(&self, from: TypeId, to: TypeId) -> bool {
        let (source, target) = (&self.program.types[from], &self.program.types[to]);
        let is_same_base = || match (&source.base, &target.base) {
            (Some(Base::Tuple(from)), Some(Base::Tuple(to))) => {
                from.len() == to.len()
                    && from.iter().zip(to).all(|(&a, &b)| self.is_same_representation(a, b))
            }
            (from, to) => from == to,
        };
        from == to || source.symbols.is_empty() == target.symbols.is_empty() && is_same_base()
    }

    pub(super) fn is_base(&mut self, tag: Value) -> Value {
        self.code.equal(tag, self.layout.base_tag())
    }

    /// Whether a value of type `ty` belongs to `test`.
    pub(super) fn belongs(&mut self, values: &[Value], ty: TypeId, test: TypeId) -> Value {
        let (source, target) = (&self.program.types[ty], &self.program.types[test]);
        let (tag, payload) = self.layout.untag(ty, values);
        let base_belongs = match (&source.base, &target.base) {
            (Some(Base::Tuple(own)), Some(Base::Tuple(tests))) if own.len() == tests.len() => {
                let parts = self.layout.split(own, payload).into_iter().zip(own).zip(tests);
                let each: Values = parts.map(|((part, &a), &b)| self.belongs(part, a, b)).collect();
                self.code.combine(Binary::And, &each, Value::TRUE)
            }
            (own, tested) => Value::bool(own.is_some() && own == tested),
        };
        let Some(tag) = tag else { return base_belongs };
        let shared = source.symbols.iter().filter(|s| target.symbols.binary_search(s).is_ok());
        let mut numbers: Vec<i64> = shared.map(|&symbol| self.layout.number(symbol)).collect();
        numbers.sort_unstable();
        let runs = numbers.chunk_by(|a, b| a + 1 == *b);
        let mut ways: Values = runs.map(|run| self.is_among(tag, run)).collect();
        let is_base = self.is_base(tag);
        ways.push(self.code.binary(Binary::And, is_base, base_belongs));
        self.code.combine(Binary::Or, &ways, Value::FALSE)
    }

    fn is_among(&mut self, tag: Value, consecutive: &[i64]) -> Value {
        if let [only] = *consecutive {
            return self.code.equal(tag, Value::tag(only));
        }
        let number = self.code.emit(Op::Number, &[tag]);
        let offset = self.code.with_int(Binary::Add, number, -consecutive[0]);
        self.code.compare(Comparison::Below, offset, Value::int(consecutive.len() as i64))
    }

    pub(super) fn equal(&mut self, left: &[Value], right: &[Value], ty: TypeId) -> Value {
        let is_symbol = |values: &[Value]| {
            let tag = self.layout.untag(ty, values).0;
            tag.is_some_and(|tag| tag.constant().is_some() && tag != self.layout.base_tag())
        };
        // A symbol is told by its tag alone.
        let compared = if is_symbol(left) || is_symbol(right) { 1 } else { left.len() };
        let pairs = left.iter().zip(right).take(compared);
        let each: Values = pairs
            .map(|(&a, &b)| match self.code.function.type_of(a) {
                Ty::Board => self.code.emit(Op::SameCells, &[a, b]),
                _ => self.code.equal(a, b),
            })
            .collect();
        self.code.combine(Binary::And, &each, Value::TRUE)
    }
}
