//! Follows each number that is drawn through the program, to see what it is used for.
//!
//! This only steers the drawing, so it may be rough: it ignores the order of evaluation, and
//! merges all calls of a function.

use super::facts::{Drawn, Fact, Facts, Path, drawn, element, map, only, tuple, union};
use super::formula::{Formula, Operation};
use boglc_frontend::typed::{
    Arithmetic, Body, Builtin, Comparison, DefinitionId, Expr, ExprKind, LocalId, Pattern, Program,
};
use rustc_hash::FxHashMap;
use std::collections::{BTreeMap, BTreeSet};

/// Limits that make the search end.
const MOST_FACTS: usize = 24;
const MOST_ROUNDS: usize = 24;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Use {
    /// As a column (0) or a row (1). There is no formula if other variables had a part in it.
    Coordinate {
        axis: usize,
        formula: Option<Formula>,
        places: bool,
    },
    /// The program tells this number from all others.
    Equals {
        number: i64,
        is_checked: bool,
    },
    /// The program tells this number from the next.
    Boundary {
        below: i64,
        is_checked: bool,
    },
    /// It is compared with any of these.
    Against {
        least: i64,
        greatest: i64,
    },
    ComparedWith(Drawn),
}

pub type Uses = BTreeMap<Drawn, BTreeSet<Use>>;

/// A variable of a definition, or else its result.
type Slot = (DefinitionId, Option<LocalId>);

struct Flow<'a> {
    program: &'a Program,
    definition: DefinitionId,
    slots: FxHashMap<Slot, Facts>,
    /// The values that are always the same numbers.
    constants: FxHashMap<DefinitionId, bool>,
    changed: bool,
    uses: Uses,
}

pub fn uses(program: &Program, callees_first: &[DefinitionId], entry: DefinitionId) -> Uses {
    let (slots, constants, uses) = Default::default();
    let mut flow = Flow { program, definition: entry, slots, constants, changed: true, uses };
    let definition = &program.definitions[entry];
    for (index, &local) in definition.parameters.iter().flat_map(|all| &all.locals).enumerate() {
        flow.add(
            (entry, Some(local)),
            drawn(program, &Drawn::whole(Some(index)), definition.locals[local].ty),
        );
    }
    for _ in 0..MOST_ROUNDS {
        if !std::mem::take(&mut flow.changed) {
            break;
        }
        flow.uses.clear();
        // Results travel up in the first half, and arguments down in the second.
        callees_first.iter().chain(callees_first.iter().rev()).for_each(|&id| flow.definition(id));
    }
    flow.uses
}

impl Flow<'_> {
    fn definition(&mut self, id: DefinitionId) {
        self.definition = id;
        let definition = &self.program.definitions[id];
        match &definition.body {
            Body::Expression(body) => {
                self.constants.insert(id, self.is_constant(body));
                let facts = self.facts(body);
                self.add((id, None), facts);
            }
            Body::Board(_) => definition.bodies().for_each(|cell| drop(self.facts(cell))),
        }
    }

    fn facts(&mut self, expr: &Expr) -> Facts {
        match &expr.kind {
            &ExprKind::Int(number) => only(Fact::Constant(number)),
            ExprKind::Input => drawn(self.program, &Drawn::whole(None), expr.ty),
            &ExprKind::Local(local) => self.slot((self.definition, Some(local))),
            &ExprKind::Value(id) => self.slot((id, None)),
            ExprKind::Call(id, argument) => {
                let facts = self.facts(argument);
                let parameters = self.program.definitions[*id].parameters.iter();
                parameters.for_each(|pattern| self.bind(*id, pattern, &facts));
                self.slot((*id, None))
            }
            ExprKind::Builtin(builtin, argument) => self.builtin(*builtin, argument),
            ExprKind::Tuple(elements) => tuple(elements.iter().map(|each| self.facts(each))),
            ExprKind::Project(whole, indices) => match (self.facts(whole), &indices[..]) {
                (facts, &[index]) => element(&facts, index),
                (facts, _) => tuple(indices.iter().map(|&index| element(&facts, index))),
            },
            ExprKind::Arithmetic(operator, left, right) => self.arithmetic(*operator, left, right),
            ExprKind::Negate(operand) => {
                map(self.facts(operand), |_, fact| fact.after(Some(Operation::SubtractFrom(0))))
            }
            ExprKind::Compare(operator, left, right) => self.compare(Some(*operator), left, right),
            ExprKind::Equal { left, right, .. } => self.compare(None, left, right),
            ExprKind::Get { board, position } => {
                let [_, position] = [board, position].map(|part| self.facts(part));
                self.position(&position, false);
                only(Fact::Unknown)
            }
            ExprKind::Let { pattern, value, body } => {
                self.assign(pattern, value);
                self.facts(body)
            }
            ExprKind::If { condition, then, otherwise } => {
                self.facts(condition);
                union([then, otherwise].map(|branch| self.facts(branch)))
            }
            ExprKind::While { state, start, condition, body } => {
                let first = self.assign(state, start);
                self.facts(condition);
                union([first, self.assign(state, body)])
            }
            ExprKind::Typecase(subject, arms) => {
                let facts = self.facts(subject);
                union(arms.iter().map(|arm| {
                    self.add((self.definition, Some(arm.local)), facts.clone());
                    self.facts(&arm.body)
                }))
            }
            // What follows a `show` is its last part, and the rest have no Ints.
            _ => {
                let last =
                    expr.children().into_iter().fold(Facts::new(), |_, part| self.facts(part));
                if matches!(expr.kind, ExprKind::Show { .. }) { last } else { Facts::new() }
            }
        }
    }

    fn builtin(&mut self, builtin: Builtin, argument: &Expr) -> Facts {
        let facts = self.facts(argument);
        match builtin {
            Builtin::Random => map(facts, |_, fact| match fact {
                Fact::Constant(bound) => Fact::Between(1, bound),
                _ => Fact::Unknown,
            }),
            Builtin::Place => {
                self.position(&element(&facts, 2), true);
                Facts::new()
            }
            _ => only(Fact::Unknown),
        }
    }

    fn arithmetic(&mut self, operator: Arithmetic, left: &Expr, right: &Expr) -> Facts {
        let (lefts, rights) = (self.facts(left), self.facts(right));
        if let Arithmetic::Divide | Arithmetic::Remainder = operator {
            for (drawn, formula) in rights.values().flatten().filter_map(Fact::formula) {
                let zero = formula.solve(0).map(|number| Use::Equals { number, is_checked: false });
                self.uses.entry(drawn.clone()).or_default().extend(zero);
            }
        }
        let constant = |facts: &Facts, path: &Path| match facts.get(path)?.first()? {
            &Fact::Constant(number) => Some(number),
            _ => None,
        };
        let with_right = |number: i64| match operator {
            Arithmetic::Add => Operation::Add(number),
            Arithmetic::Subtract => Operation::Add(number.wrapping_neg()),
            Arithmetic::Multiply => Operation::Multiply(number),
            Arithmetic::Divide => Operation::Divide(number),
            Arithmetic::Remainder => Operation::Remainder(number),
        };
        let with_left = |number: i64| match operator {
            Arithmetic::Subtract => Some(Operation::SubtractFrom(number)),
            Arithmetic::Divide | Arithmetic::Remainder => None,
            _ => Some(with_right(number)),
        };
        let changed = match (self.is_constant(left), self.is_constant(right)) {
            (true, true) => {
                return map(lefts, |path, fact| {
                    fact.after(constant(&rights, path).map(with_right))
                });
            }
            (_, true) => map(lefts, |at, fact| fact.after(constant(&rights, at).map(with_right))),
            (true, _) => {
                map(rights, |at, fact| fact.after(constant(&lefts, at).and_then(with_left)))
            }
            _ => map(union([lefts, rights]), |_, fact| fact.after(None)),
        };
        // A counter's first few values say nothing of the numbers that suit the game.
        map(changed, |_, fact| if let Fact::Constant(_) = fact { Fact::Unknown } else { fact })
    }

    fn is_constant(&self, expr: &Expr) -> bool {
        match &expr.kind {
            ExprKind::Value(id) => self.constants.get(id) == Some(&true),
            ExprKind::Int(_)
            | ExprKind::Tuple(_)
            | ExprKind::Negate(_)
            | ExprKind::Arithmetic(..) => {
                expr.children().into_iter().all(|part| self.is_constant(part))
            }
            _ => false,
        }
    }

    /// With no operator, for equality.
    fn compare(&mut self, operator: Option<Comparison>, left: &Expr, right: &Expr) -> Facts {
        let (lefts, rights) = (self.facts(left), self.facts(right));
        // Whether the left may equal the right and still be on the lower side.
        let is_inclusive =
            operator.map(|it| matches!(it, Comparison::LessOrEqual | Comparison::Greater));
        for (path, left) in &lefts {
            let Some(right) = rights.get(path) else { continue };
            self.compare_side(left, right, is_inclusive);
            self.compare_side(right, left, is_inclusive.map(|is_inclusive| !is_inclusive));
        }
        Facts::new()
    }

    fn compare_side(
        &mut self,
        own: &BTreeSet<Fact>,
        others: &BTreeSet<Fact>,
        is_inclusive: Option<bool>,
    ) {
        // A test of nothing but what was typed checks it. Others may be for neighbours or counters.
        let is_checked = own.iter().all(|fact| fact.formula().is_some_and(|(_, it)| it.is_empty()));
        for (drawn, formula) in own.iter().filter_map(Fact::formula) {
            let found = others.iter().filter_map(|other| match (other, is_inclusive) {
                (&Fact::Constant(number), None) => {
                    Some(Use::Equals { number: formula.solve(number)?, is_checked })
                }
                (&Fact::Constant(number), Some(is_inclusive)) => {
                    let below = number.checked_sub((!is_inclusive).into())?;
                    let below = formula.solve(below)?.min(formula.solve(below.checked_add(1)?)?);
                    Some(Use::Boundary { below, is_checked })
                }
                (&Fact::Between(least, greatest), _) => Some(Use::Against {
                    least: formula.solve(least)?,
                    greatest: formula.solve(greatest)?,
                }),
                (Fact::Drawn(other, _), _) => Some(Use::ComparedWith(other.clone())),
                (Fact::Unknown, _) => None,
            });
            self.uses.entry(drawn.clone()).or_default().extend(found);
        }
    }

    fn position(&mut self, position: &Facts, places: bool) {
        for axis in 0..2 {
            for fact in position.get(&vec![axis]).into_iter().flatten() {
                if let Fact::Drawn(drawn, formula) = fact.clone() {
                    let found = Use::Coordinate { axis, formula, places };
                    self.uses.entry(drawn).or_default().insert(found);
                }
            }
        }
    }

    fn assign(&mut self, pattern: &Pattern, value: &Expr) -> Facts {
        let facts = self.facts(value);
        self.bind(self.definition, pattern, &facts);
        facts
    }

    fn bind(&mut self, id: DefinitionId, pattern: &Pattern, facts: &Facts) {
        for (index, &local) in pattern.locals.iter().enumerate() {
            let own = if pattern.locals.len() == 1 { facts.clone() } else { element(facts, index) };
            self.add((id, Some(local)), own);
        }
    }

    fn slot(&self, slot: Slot) -> Facts {
        self.slots.get(&slot).cloned().unwrap_or_default()
    }

    fn add(&mut self, slot: Slot, facts: Facts) {
        let slot = self.slots.entry(slot).or_default();
        for (path, facts) in facts {
            let known = slot.entry(path).or_default();
            for fact in facts {
                let is_as_drawn = fact.formula().is_some_and(|(_, formula)| formula.is_empty());
                self.changed |= (known.len() < MOST_FACTS || is_as_drawn) && known.insert(fact);
            }
        }
    }
}
