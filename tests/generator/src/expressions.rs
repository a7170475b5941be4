//! Expressions of any type. `size` is roughly how many operations one may hold.

use crate::Generator;
use crate::budget::Cost;
use crate::code::Code;
use crate::dice::Dice;
use crate::range::Range;
use crate::scope::{Variable, has_part, names};
use crate::types::{Base, Type};

/// Gives `None` where it cannot make that type.
type Production = fn(&mut Generator, &Type, u32) -> Option<Code>;

const PRODUCTIONS: [(u32, Production); 19] = [
    (40, Generator::operation),
    (14, Generator::call),
    (14, Generator::conditional),
    (7, Generator::local_definition),
    (3, Generator::twice),
    (5, Generator::typecase),
    (2, Generator::projection),
    (4, Generator::widening),
    (4, Generator::counted_loop),
    (2, Generator::context_loop),
    (3, Generator::read),
    (16, Generator::cell),
    (5, Generator::digested_variable),
    (3, Generator::game),
    (2, Generator::table),
    (3, Generator::lookup),
    (8, Generator::showing),
    (8, Generator::drawing),
    (1, Generator::hole),
];

/// Each program leaves some productions out and favours others, which reaches corners that an
/// even mixture hardly ever does (swarm testing).
pub fn weights(dice: &mut Dice) -> Vec<u32> {
    let mut weights = PRODUCTIONS.map(|(weight, _)| weight);
    for weight in &mut weights[1..] {
        *weight *= dice.pick(&[0, 1, 1, 1, 1, 3]);
    }
    weights.into()
}

impl Generator {
    pub(crate) fn expression(&mut self, ty: &Type, size: u32) -> Code {
        self.budget.spend(Cost::STEP);
        if let Some(range) = ty.range().filter(|&range| range != Range::ANY)
            && self.dice.percent(if size == 0 { 30 } else { 65 })
        {
            let number = self.expression(&Type::INT, size);
            return self.fit(number, range);
        }
        if size == 0 {
            return self.leaf(ty);
        }
        let mut code = loop {
            let (_, production) = PRODUCTIONS[self.dice.weighted(&self.weights)];
            if let Some(code) = production(self, ty, size - 1) {
                break code;
            }
        };
        code.range = ty.range().map_or(Range::ANY, |all| all.meet(code.range).unwrap_or(all));
        match self.dice.below(150) {
            0 => code.commented("{- a {- nested -} remark -} "),
            1 => code.commented("-- a remark\n"),
            _ => code,
        }
    }

    fn leaf(&mut self, ty: &Type) -> Code {
        if self.dice.percent(if *ty == Type::BOARD { 95 } else { 80 })
            && let Some(variable) = self.variable(ty)
        {
            return variable;
        }
        match ty.elements() {
            Some(elements) => self.tuple(elements, 0),
            None => self.literal(ty),
        }
    }

    pub(crate) fn each(&mut self, types: &[Type], size: u32) -> Vec<Code> {
        let share = size as usize * 2 / types.len() + 1;
        let sized = |ty| {
            let size = self.dice.below(share) as u32;
            self.expression(ty, size)
        };
        types.iter().map(sized).collect()
    }

    fn tuple(&mut self, elements: &[Type], size: u32) -> Code {
        Code::tuple(self.each(elements, size))
    }

    fn operation(&mut self, ty: &Type, size: u32) -> Option<Code> {
        if ty.base.is_none() {
            return Some(if size > 0 { self.conditional(ty, size)? } else { self.leaf(ty) });
        }
        self.maybe_symbol(ty).or_else(|| match ty.base.as_ref()? {
            Base::Int(range) => Some(self.integer(*range, size)),
            Base::Bool => Some(self.condition(size).code),
            Base::Board => Some(self.board(size)),
            Base::Tuple(elements) => {
                self.tuple_arithmetic(ty, size).or_else(|| Some(self.tuple(elements, size)))
            }
        })
    }

    fn conditional(&mut self, ty: &Type, size: u32) -> Option<Code> {
        let condition = self.condition(size / 3);
        let then = self.knowing(&condition.if_true, |g| g.expression(ty, size / 3));
        let otherwise = self.knowing(&condition.if_false, |g| g.expression(ty, size / 3));
        Some(Code::conditional(condition.code, then, otherwise))
    }

    fn local_definition(&mut self, ty: &Type, size: u32) -> Option<Code> {
        let (value, bound) = self.anything(size / 2);
        Some(self.consume(value, &bound, ty, size / 2))
    }

    /// The same text twice, which the optimiser may share only where nobody can tell.
    fn twice(&mut self, ty: &Type, size: u32) -> Option<Code> {
        let (value, given) = self.repeated(2, |g| g.anything(size / 3));
        let pair = Type::tuple(vec![given; 2]);
        Some(self.consume(Code::tuple(vec![value; 2]), &pair, ty, size / 3))
    }

    /// An expression of a type of its own choosing.
    pub(crate) fn anything(&mut self, size: u32) -> (Code, Type) {
        if self.dice.percent(35)
            && let Some(callee) = self.callee_where(|_| true)
        {
            return (self.apply(&callee, size), callee.result);
        }
        let ty = self.world.any_type(&mut self.dice);
        (self.expression(&ty, size), ty)
    }

    /// An expression of type `ty` that is likely to depend on `value`, which has type `given`.
    pub(crate) fn consume(&mut self, value: Code, given: &Type, ty: &Type, size: u32) -> Code {
        match ty.range() {
            Some(range) if self.dice.percent(40) => {
                let (digest, other) = (self.digest(value, given), self.expression(ty, size));
                let sum = other.binary(self.dice.pick(&["+", "-"]), digest);
                self.fit(sum, range)
            }
            _ if has_part(given, ty) && self.dice.percent(35) => self.part(value, given, ty),
            _ => self.bind(value, given, |g| g.expression(ty, size.max(1))),
        }
    }

    /// `let` with one name or, for a tuple, perhaps several.
    pub(crate) fn bind(
        &mut self,
        value: Code,
        ty: &Type,
        body: impl FnOnce(&mut Self) -> Code,
    ) -> Code {
        let mut variables = self.pattern(ty, 60);
        if ty.range().is_some() {
            variables[0].ty = ty.meet(&Type::int(value.range));
        }
        let hidden = self.dice.any(self.scope.variables.iter().filter(|old| !old.pinned));
        if let Some(hidden) = hidden.filter(|_| self.dice.percent(15)) {
            variables[0].name = hidden.name.clone();
        }
        Code::binding(&names(&variables), value, self.binding(&variables, body))
    }

    pub(crate) fn pattern(&mut self, ty: &Type, chance_to_split: u32) -> Vec<Variable> {
        let split = ty.elements().filter(|_| self.dice.percent(chance_to_split));
        let loose = |ty: &Type| Variable { pinned: false, ..self.new_variable(ty.clone()) };
        split.unwrap_or(std::slice::from_ref(ty)).iter().map(loose).collect()
    }

    fn typecase(&mut self, ty: &Type, size: u32) -> Option<Code> {
        let extended = |ty: &Type| !ty.symbols.is_empty();
        let (last, whole) = self.dice.any(self.world.named.iter().filter(|(_, t)| extended(t)))?;
        let (last, whole) = (last.clone(), whole.clone());
        let value = self.expression(&whole, size / 3);
        let (mut left, mut arms) = (whole.clone(), Vec::new());
        while !left.is_empty() {
            let useful = |(_, test): &&(String, Type)| !left.meet(test).is_empty();
            let (name, test) = match self.dice.any(self.world.named.iter().filter(useful)) {
                Some(named) if arms.len() < 2 => named.clone(),
                _ => (last.clone(), whole.clone()),
            };
            left = left.without(&test);
            let variable = self.new_variable(test);
            let head = format!("{} : {name}", variable.name);
            arms.push((head, self.binding(&[variable], |g| g.expression(ty, size / 3))));
        }
        Some(Code::typecase(value, arms))
    }

    fn projection(&mut self, ty: &Type, size: u32) -> Option<Code> {
        let wanted = ty.elements().filter(|_| self.dice.percent(70));
        let wanted = wanted.unwrap_or(std::slice::from_ref(ty));
        let mut elements = vec![self.world.any_type(&mut self.dice)];
        for element in wanted {
            if !elements[1..].contains(element) || self.dice.percent(60) {
                elements.push(element.clone());
            }
        }
        self.dice.shuffle(&mut elements);
        let mut index =
            |ty: &Type| self.dice.any((0..elements.len()).filter(|&at| elements[at] == *ty));
        let indices = wanted.iter().map(&mut index).collect::<Option<Vec<_>>>()?;
        Some(self.expression(&Type::tuple(elements), size).project(&indices))
    }

    fn widening(&mut self, ty: &Type, size: u32) -> Option<Code> {
        let narrower = self.world.narrower(ty, &mut self.dice);
        (narrower != *ty).then(|| self.expression(&narrower, size + 1))
    }

    fn read(&mut self, ty: &Type, size: u32) -> Option<Code> {
        if !self.budget.affords(Cost::READ) {
            return None;
        }
        let (value, given) = self.input();
        Some(match ty.includes(&given) {
            true => value,
            false => self.consume(value, &given, ty, size),
        })
    }

    pub(crate) fn input(&mut self) -> (Code, Type) {
        self.budget.spend(Cost::READ);
        (Code::atom("input"), self.world.input.clone())
    }

    fn hole(&mut self, ty: &Type, size: u32) -> Option<Code> {
        self.reckless.then(|| {
            let hole = Code::atom(self.dice.pick(&["?", "?rest"]));
            let (number, rare) = (self.expression(&Type::INT, 1), self.dice.between(0, 9));
            let rarely = number.binary("==", Code::int(rare));
            Code::conditional(rarely, hole, self.expression(ty, size))
        })
    }
}
