//! Chains of `if`s over one Int or symbol, which are BoGL's tables.

use crate::Generator;
use crate::code::Code;
use crate::range::Range;
use crate::scope::Variable;
use crate::types::Type;

impl Generator {
    pub(crate) fn lookup(&mut self, ty: &Type, size: u32) -> Option<Code> {
        let (value, given) = match self.dice.below(3) {
            0 if !self.world.content.symbols.is_empty() => {
                let board = self.expression(&Type::BOARD, 0);
                (self.get(board, size / 3), self.world.content.clone())
            }
            1 if let Some(variable) = self.variable_where(|ty| !ty.symbols.is_empty()) => {
                return Some(self.chain(&variable, ty));
            }
            _ => {
                let keys = Type::int(self.keys());
                (self.expression(&keys, size / 2), keys)
            }
        };
        let key = [self.new_variable(given)];
        let chain = self.binding(&key, |g| g.chain(&key[0], ty));
        Some(Code::binding(&[key[0].name.clone()], value, chain))
    }

    /// A table as a function, and a short loop that reads all of it and a little beyond.
    pub(crate) fn define_lookup(&mut self) {
        let (keys, result) = (self.keys(), self.result_type());
        let (name, key) = (self.new_name("table"), [self.new_variable(Type::int(keys))]);
        let table = self.function(&name, &key, &result, 1, |g| g.chain(&key[0], &result));
        let (name, offset) = (self.new_name("f"), [self.new_variable(Type::INT)]);
        let reader = self.function(&name, &offset, &Type::INT, 1, |g| {
            let turns = Range::spanning(0, keys.extent() as i64);
            g.summed(turns, |g, turn| {
                let index = match g.dice.percent(70) {
                    true => turn.plus(keys.low),
                    false => g.fit(turn.binary("+", offset[0].code()), keys),
                };
                g.budget.spend(table.cost);
                g.digest(Code::call(&table.name, [index]), &result)
            })
        });
        self.callees.extend([table, reader]);
    }

    /// A few neighbouring numbers, most often small ones.
    fn keys(&mut self) -> Range {
        let low = if self.dice.percent(85) { self.dice.between(-2, 1) } else { self.dice.edge() };
        let low = low.min(i64::MAX - 12);
        Range::spanning(low, low + self.dice.between(2, 12))
    }

    /// Keys may be missing, repeated and out of order. Now and then an entry is no constant.
    fn chain(&mut self, key: &Variable, ty: &Type) -> Code {
        let mut cases: Vec<_> = match key.ty.range() {
            Some(keys) => (keys.low..=keys.high).map(Code::int).collect(),
            None => {
                let name = |&symbol: &usize| Code::atom(&self.world.symbols[symbol]);
                key.ty.symbols.iter().rev().take(12).map(name).collect()
            }
        };
        if self.dice.percent(40) {
            cases.push(self.dice.pick(&cases));
            if key.ty.range().is_some() {
                cases.push(Code::int(self.dice.within(Range::ANY)));
            }
            self.dice.shuffle(&mut cases);
        }
        let gaps = self.dice.pick(&[0, 0, 30]);
        cases.retain(|_| !self.dice.percent(gaps));
        let entry = |g: &mut Self| match g.dice.percent(94) {
            true => g.literal(ty),
            false => g.expression(ty, 1),
        };
        let mut chain = entry(self);
        while let Some(case) = cases.pop() {
            let comparison =
                if key.ty.range().is_some() && self.dice.percent(8) { "<=" } else { "==" };
            let mut test = key.code().binary(comparison, case);
            if let Some(also) = cases.pop_if(|_| self.dice.percent(12)) {
                test = Code::call("or", [also.binary("==", key.code()), test]);
            }
            chain = Code::conditional(test, entry(self), chain);
        }
        chain
    }
}
