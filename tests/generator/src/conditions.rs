//! Bool expressions, and what each outcome shows about variables.

use crate::Generator;
use crate::code::Code;
use crate::range::Range;
use crate::scope::Facts;
use crate::types::Type;

/// Each comparison with its opposite.
const COMPARISONS: [(&str, &str); 6] =
    [("<", ">="), ("<=", ">"), (">", "<="), (">=", "<"), ("==", "/="), ("/=", "==")];

pub struct Condition {
    pub code: Code,
    pub if_true: Facts,
    pub if_false: Facts,
}

impl From<Code> for Condition {
    fn from(code: Code) -> Self {
        Self { code, if_true: Facts::new(), if_false: Facts::new() }
    }
}

impl Condition {
    fn about(name: String, code: Code, if_true: Type, if_false: Type) -> Self {
        Self { code, if_true: vec![(name.clone(), if_true)], if_false: vec![(name, if_false)] }
    }

    pub fn negated(self) -> Self {
        let code = Code::call("not", [self.code]);
        Self { code, if_true: self.if_false, if_false: self.if_true }
    }

    pub fn and(self, other: Self) -> Self {
        let if_true = [self.if_true, other.if_true].concat();
        Self { if_true, ..Code::call("and", [self.code, other.code]).into() }
    }

    pub fn or(self, other: Self) -> Self {
        let if_false = [self.if_false, other.if_false].concat();
        Self { if_false, ..Code::call("or", [self.code, other.code]).into() }
    }
}

impl Generator {
    pub(crate) fn condition(&mut self, size: u32) -> Condition {
        let (compound, rest) = (size.min(3), size.saturating_sub(1));
        loop {
            let weights = [6, 4, 5, 3, 4, 2, 2, compound * 2, compound, compound];
            let made = match self.dice.weighted(&weights) {
                0 => self.variable_comparison(size),
                1 => Some(self.comparison(size).into()),
                2 => self.symbol_test(),
                3 => self.type_test(size),
                4 => self.board_test(size).map(Condition::from),
                5 => Some(self.equality(size).into()),
                6 => self.variable(&Type::BOOL).map(Condition::from),
                7 => {
                    let join = self.dice.pick(&[Condition::and, Condition::or]);
                    Some(join(self.condition(rest / 2), self.condition(rest / 2)))
                }
                8 => Some(self.condition(rest).negated()),
                _ => Some(self.expression(&Type::BOOL, rest).into()),
            };
            if let Some(condition) = made {
                return condition;
            }
        }
    }

    /// Something to compare with: often the number at which a range analysis would be off by one.
    fn threshold(&mut self, range: Range, size: u32) -> Code {
        if self.dice.percent(30) {
            return self.expression(&Type::INT, size);
        }
        let value = self.dice.within(range).saturating_add(self.dice.pick(&[-1, 0, 0, 0, 0, 1]));
        self.number(value)
    }

    fn comparison(&mut self, size: u32) -> Code {
        let mut left = self.expression(&Type::INT, size);
        if left.range == Range::ANY && self.dice.percent(50) {
            left = left.binary("%", Code::int(self.dice.between(2, 5)));
        }
        let right = self.threshold(left.range, size / 2);
        let (comparison, _) = self.dice.pick(&COMPARISONS);
        match self.dice.percent(75) {
            true => left.binary(comparison, right),
            false => right.binary(comparison, left),
        }
    }

    fn variable_comparison(&mut self, size: u32) -> Option<Condition> {
        let variable = self.variable_where(|ty| ty.range().is_some())?;
        let range = variable.ty.range()?;
        let bound = self.threshold(range, size);
        let (holds, fails) = self.dice.pick(&COMPARISONS);
        let [if_true, if_false] = [holds, fails].map(|comparison| {
            Type::int(range.satisfying(comparison, bound.range).unwrap_or(range))
        });
        let code = variable.code().binary(holds, bound);
        Some(Condition::about(variable.name, code, if_true, if_false))
    }

    fn symbol_test(&mut self) -> Option<Condition> {
        let variable = self.variable_where(|ty| !ty.symbols.is_empty())?;
        let &symbol = self.dice.any(&variable.ty.symbols)?;
        let mut sides = [variable.code(), Code::atom(&self.world.symbols[symbol])];
        self.dice.shuffle(&mut sides);
        let [left, right] = sides;
        let same = Type::enumeration([symbol]);
        let other = variable.ty.without(&same);
        Some(match self.dice.percent(50) {
            true => Condition::about(variable.name, left.binary("==", right), same, other),
            false => Condition::about(variable.name, left.binary("/=", right), other, same),
        })
    }

    fn type_test(&mut self, size: u32) -> Option<Condition> {
        let variable = self.variable_where(|ty| !ty.symbols.is_empty() || ty.leaves() > 1);
        let variable = variable.filter(|_| self.dice.percent(75));
        let ty = match &variable {
            Some(variable) => variable.ty.clone(),
            None => self.world.any_type(&mut self.dice),
        };
        let splits = |test: &Type| !ty.meet(test).is_empty() && !test.includes(&ty);
        let (name, test) = self.dice.any(self.world.named.iter().filter(|(_, t)| splits(t)))?;
        let (name, test) = (Code::atom(name), test.clone());
        Some(match variable {
            Some(variable) => {
                let code = variable.code().binary("is", name);
                Condition::about(variable.name, code, ty.meet(&test), ty.without(&test))
            }
            None => self.expression(&ty, size).binary("is", name).into(),
        })
    }

    fn equality(&mut self, size: u32) -> Code {
        let variable = self.variable_where(|_| true).filter(|_| self.dice.percent(60));
        let ty = match &variable {
            Some(variable) => variable.declared.clone(),
            None => self.world.any_type(&mut self.dice),
        };
        let left = variable.map_or_else(|| self.expression(&ty, size / 2), |each| each.code());
        let right = self.expression(&ty, size / 2);
        left.binary(self.dice.pick(&["==", "/="]), right)
    }
}
