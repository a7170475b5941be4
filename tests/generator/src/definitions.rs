//! Top-level definitions, calls to them, and the whole program.

use crate::budget::{Budget, Cost};
use crate::code::{Code, clause};
use crate::range::Range;
use crate::scope::{Variable, has_part, names, tuple_type};
use crate::types::Type;
use crate::{Generator, Program};

const DEFINITION_LIMIT: Cost = Cost { steps: 6_000, reads: 12 };

/// Adds definitions of about that size.
type Kind = fn(&mut Generator, u32);

/// Each has a weight for each [theme](crate::theme::Theme).
const KINDS: [([u32; 4], Kind); 20] = [
    ([8, 2, 1, 0], Generator::define_function),
    ([2, 0, 0, 0], |g, size| g.define_plain(&[], size)),
    ([3, 1, 1, 0], Generator::define_board),
    ([7, 1, 0, 0], Generator::define_recursive_group),
    ([2, 1, 1, 0], Generator::define_sweep),
    ([2, 1, 9, 0], Generator::define_stencil),
    ([3, 2, 0, 0], |g, _| g.define_search()),
    ([1, 0, 0, 0], |g, _| g.define_overlapping()),
    ([2, 0, 0, 0], |g, _| g.define_accumulation()),
    ([2, 0, 0, 0], Generator::define_placing_value),
    ([2, 0, 0, 0], |g, _| g.define_twins()),
    ([1, 1, 0, 0], Generator::define_ray),
    ([4, 3, 1, 0], Generator::define_surroundings),
    ([2, 1, 0, 0], Generator::define_flood),
    ([1, 6, 0, 0], |g, _| g.define_scan()),
    ([1, 9, 1, 0], |g, _| g.define_visits()),
    ([3, 0, 0, 0], |g, _| g.define_lookup()),
    ([1, 1, 0, 1], |g, _| g.define_reuse()),
    ([1, 0, 0, 1], |g, _| g.define_rarity()),
    ([1, 0, 0, 1], |g, _| g.define_full_board()),
];

/// A function or a value. The ranges in its parameter's type are a promise that callers keep.
#[derive(Clone, Debug)]
pub struct Callee {
    pub name: String,
    pub parameter: Option<Type>,
    pub result: Type,
    pub cost: Cost,
}

impl Generator {
    pub(crate) fn program(mut self) -> Program {
        self.choose_favourites();
        self.define_first_board();
        for _ in 0..self.dice.between(1, 4) {
            let size = self.dice.between(4, 16) as u32;
            let weights = KINDS.map(|(weights, _)| weights[self.world.theme as usize]);
            let (_, define) = KINDS[self.dice.weighted(&weights)];
            define(&mut self, size);
        }
        self.define_main();
        let input = self.world.input.clone();
        let reads = self.budget.spent.reads;
        let line = |_| self.literal(&input).to_string().replace('\n', "");
        let inputs = (0..reads + 4).map(line).collect();
        self.dice.shuffle(&mut self.definitions);
        let mut parts = [self.world.definitions.join("\n"), self.definitions.join("\n\n")];
        if self.dice.percent(5) {
            parts.reverse();
        }
        Program { source: format!("game Generated\n\n{}\n", parts.join("\n\n")), inputs }
    }

    /// Two or three, of which the first two differ if a few tries can find such.
    fn choose_favourites(&mut self) {
        let content = self.world.content.clone();
        let tries: Vec<_> = (0..6).map(|_| self.literal(&content)).collect();
        let other = tries.iter().find(|each| each.to_string() != tries[0].to_string());
        self.favourites = vec![tries[0].clone(), other.unwrap_or(&tries[0]).clone()];
        self.favourites.extend(tries.last().filter(|_| self.dice.percent(50)).cloned());
    }

    /// Runs `make` outside every binder, and gives the cost of running what it made.
    pub(crate) fn definition<T>(&mut self, make: impl FnOnce(&mut Self) -> T) -> (T, Cost) {
        let scope = std::mem::take(&mut self.scope);
        let reads = if self.reads_only_in_main { 0 } else { DEFINITION_LIMIT.reads };
        let limit = Budget::new(Cost { reads, ..DEFINITION_LIMIT });
        let budget = std::mem::replace(&mut self.budget, limit);
        let made = make(self);
        self.scope = scope;
        (made, std::mem::replace(&mut self.budget, budget).spent)
    }

    /// Writes a function whose body runs at most `times` times.
    pub(crate) fn function(
        &mut self,
        name: &str,
        parameters: &[Variable],
        result: &Type,
        times: i64,
        body: impl FnOnce(&mut Self) -> Code,
    ) -> Callee {
        let (body, cost) = self.definition(|g| {
            g.repeated(times, |g| {
                g.budget.spend(Cost::STEP);
                g.binding(parameters, body)
            })
        });
        self.write_function(name, parameters, result, &body);
        let parameter = Some(tuple_type(parameters));
        Callee { name: name.into(), parameter, result: result.clone(), cost }
    }

    /// With no parameters, a value.
    pub(crate) fn write_function(
        &mut self,
        name: &str,
        parameters: &[Variable],
        result: &Type,
        body: &Code,
    ) {
        let mut signature = self.world.spell(result, &mut self.dice);
        let mut head = name.to_string();
        if !parameters.is_empty() {
            let parameter = self.world.spell(&tuple_type(parameters), &mut self.dice);
            signature = format!("{parameter} -> {signature}");
            head = format!("{name}({})", names(parameters).join(", "));
        }
        self.definitions.push(format!("{name} : {signature}\n{head} {}", clause("=", body)));
    }

    pub(crate) fn result_type(&mut self) -> Type {
        match self.dice.percent(80) {
            true => self.world.any_type(&mut self.dice),
            false => tuple_type(&self.some_variables(1)),
        }
    }

    fn define_function(&mut self, size: u32) {
        let parameter = tuple_type(&self.some_variables(1));
        let parameters = self.pattern(&parameter, 88);
        self.define_plain(&parameters, size);
    }

    /// A value that may be computed once, but whose board must be shown at every use.
    fn define_placing_value(&mut self, size: u32) {
        let (name, result) = (self.new_name("f"), self.dice.pick(&[Type::BOARD, Type::INT]));
        let (body, cost) = self.definition(|g| {
            let mut board = g.board(size / 2);
            if g.dice.percent(40) {
                let (condition, other) = (g.condition(2).code, g.expression(&Type::BOARD, 0));
                board = Code::conditional(condition, board, other);
            }
            if result == Type::BOARD { board } else { g.look_at(board) }
        });
        self.write_function(&name, &[], &result, &body);
        self.callees.push(Callee { name, parameter: None, result, cost });
    }

    fn define_plain(&mut self, parameters: &[Variable], size: u32) {
        let (name, mut result) = (self.new_name("f"), self.result_type());
        let (body, cost) =
            self.definition(|g| g.binding(parameters, |g| g.expression(&result, size)));
        self.write_function(&name, parameters, &result, &body);
        if result.range().is_some() {
            result = result.meet(&Type::int(body.range));
        }
        let parameter = (!parameters.is_empty()).then(|| tuple_type(parameters));
        self.callees.push(Callee { name, parameter, result, cost });
    }

    pub(crate) fn callee_where(&mut self, wanted: impl Fn(&Type) -> bool) -> Option<Callee> {
        let usable = |each: &&Callee| wanted(&each.result) && self.budget.affords(each.cost);
        self.dice.any(self.callees.iter().filter(usable)).cloned()
    }

    pub(crate) fn call(&mut self, ty: &Type, size: u32) -> Option<Code> {
        let callee = self.callee_where(|result| has_part(result, ty))?;
        let call = self.apply(&callee, size);
        Some(self.part(call, &callee.result, ty))
    }

    pub(crate) fn apply(&mut self, callee: &Callee, size: u32) -> Code {
        self.budget.spend(callee.cost);
        let call = match &callee.parameter {
            None => Code::atom(&callee.name),
            Some(parameter) => match parameter.elements() {
                Some(elements) if self.dice.percent(90) => {
                    Code::call(&callee.name, self.each(elements, size))
                }
                _ => Code::call(&callee.name, [self.expression(parameter, size)]),
            },
        };
        call.within(callee.result.range().unwrap_or(Range::ANY))
    }
}
