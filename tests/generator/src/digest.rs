//! Folding a value of any type into an Int, so that a wrong value changes the result.

use crate::Generator;
use crate::code::Code;
use crate::definitions::Callee;
use crate::scope::Variable;
use crate::types::{Base, Type};
use crate::world::FEW_SYMBOLS;

impl Generator {
    pub(crate) fn digested_variable(&mut self, ty: &Type, _size: u32) -> Option<Code> {
        let range = ty.range()?;
        let variable = self.variable_where(|ty| ty.range().is_none())?;
        let digest = self.digest(variable.code(), &variable.declared);
        Some(self.fit(digest, range))
    }

    pub(crate) fn digest(&mut self, value: Code, ty: &Type) -> Code {
        if ty.range().is_some() {
            return value;
        }
        if *ty == Type::BOOL {
            return Code::conditional(value, Code::int(1), Code::int(0));
        }
        let parameter = Some(ty.without_ranges());
        let known = self.digests.iter().find(|digest| digest.parameter == parameter).cloned();
        let digest = known.unwrap_or_else(|| self.define_digest(ty.without_ranges()));
        self.budget.spend(digest.cost);
        Code::call(&digest.name, [value])
    }

    fn define_digest(&mut self, ty: Type) -> Callee {
        let (name, whole) = (self.new_name("digest"), Variable::new("it", ty.clone()));
        let (body, cost) = self.definition(|g| g.digest_cases(&whole.code(), &ty));
        self.write_function(&name, &[whole], &Type::INT, &body);
        let digest = Callee { name, parameter: Some(ty), result: Type::INT, cost };
        self.digests.push(digest.clone());
        digest
    }

    fn digest_cases(&mut self, value: &Code, ty: &Type) -> Code {
        let mut digest = match &ty.base {
            None => Code::int(0),
            Some(Base::Board) => {
                let (measure, cell) = (self.measure(value.clone(), 0), self.get(value.clone(), 0));
                mix(measure, self.digest(cell, &self.world.content.clone()))
            }
            Some(Base::Tuple(elements)) => {
                let part = |(at, ty)| self.digest(value.clone().project(&[at]), ty);
                elements.iter().enumerate().map(part).reduce(mix).expect("tuples have elements")
            }
            Some(base) => self.digest(value.clone(), &Type::of(base.clone())),
        };
        // Without a base, one symbol needs no test.
        for &symbol in ty.symbols.iter().rev().skip(ty.base.is_none().into()).take(FEW_SYMBOLS) {
            let test = value.clone().binary("==", Code::atom(&self.world.symbols[symbol]));
            digest = Code::conditional(test, Code::int(symbol as i64 + 2), digest);
        }
        digest
    }
}

pub fn mix(old: Code, new: Code) -> Code {
    old.binary("*", Code::int(31)).binary("+", new)
}
