//! Refinement (thesis 4.3): what a condition's outcome says about local variables.

use super::Checker;
use super::expect::Expected;
use crate::syntax;
use crate::typed::{Builtin, Expr, ExprKind, LocalId};
use crate::types::{TypeId, Types};
use crate::wording::mismatch::Reason;
use rustc_hash::FxHashMap;

type Facts = FxHashMap<LocalId, TypeId>;

pub struct Condition {
    pub expr: Expr,
    has_error: bool,
}

impl<'a> Checker<'a> {
    pub(super) fn condition(&mut self, expr: &'a syntax::Expr, keyword: &'static str) -> Condition {
        let errors = self.diagnostics.errors();
        let expr = self.expect(expr, Expected::plain(Types::BOOL, Reason::Condition(keyword)));
        Condition { expr, has_error: self.diagnostics.errors() > errors && self.dialect.refines }
    }

    /// Runs `check` with the variables as narrow as `condition` having `outcome` makes them.
    pub(super) fn assuming(
        &mut self,
        condition: &Condition,
        outcome: bool,
        check: impl FnOnce(&mut Self) -> Expr,
    ) -> Expr {
        let mut facts = if self.dialect.refines {
            self.facts(&condition.expr, outcome)
        } else {
            Facts::default()
        };
        self.exchange(&mut facts);
        let outer = self.narrowing_is_unsure;
        self.narrowing_is_unsure |= condition.has_error;
        let checked = check(self);
        self.narrowing_is_unsure = outer;
        self.exchange(&mut facts);
        checked
    }

    fn exchange(&mut self, facts: &mut Facts) {
        for (&local, ty) in facts {
            self.narrowed.insert(self.scope[local].declared);
            std::mem::swap(&mut self.scope[local].current, ty);
        }
    }

    fn facts(&mut self, condition: &Expr, outcome: bool) -> Facts {
        match &condition.kind {
            ExprKind::Equal { negated, left, right, .. } => match (&left.kind, &right.kind) {
                (&ExprKind::Local(local), &ExprKind::Symbol(symbol))
                | (&ExprKind::Symbol(symbol), &ExprKind::Local(local)) => {
                    let test = self.types.enumeration(vec![symbol]);
                    self.tested(local, test, outcome != *negated, condition)
                }
                _ => Facts::default(),
            },
            ExprKind::Is(subject, test) if let ExprKind::Local(local) = subject.kind => {
                self.tested(local, *test, outcome, condition)
            }
            ExprKind::Builtin(Builtin::Not, operand) => self.facts(operand, !outcome),
            ExprKind::Builtin(logic @ (Builtin::And | Builtin::Or), operands)
                if let ExprKind::Tuple(operands) = &operands.kind
                    && let [left, right] = &operands[..] =>
            {
                let (left, right) = (self.facts(left, outcome), self.facts(right, outcome));
                let (few, many) =
                    if left.len() < right.len() { (left, right) } else { (right, left) };
                if (*logic == Builtin::And) == outcome {
                    self.both(few, many)
                } else {
                    self.either(few, &many)
                }
            }
            _ => Facts::default(),
        }
    }

    fn tested(&mut self, local: LocalId, test: TypeId, passed: bool, condition: &Expr) -> Facts {
        let ty = self.scope[local].current;
        let narrowed = match passed {
            // The name of the type had an error.
            _ if test == Types::EMPTY => Types::EMPTY,
            true => self.types.intersection(ty, test),
            false => self.types.without(ty, test),
        };
        Facts::from_iter([(local, self.within_limits(narrowed, condition.span))])
    }

    fn both(&mut self, few: Facts, mut many: Facts) -> Facts {
        for (local, ty) in few {
            many.entry(local)
                .and_modify(|other| *other = self.types.intersection(ty, *other))
                .or_insert(ty);
        }
        many
    }

    fn either(&mut self, few: Facts, many: &Facts) -> Facts {
        let mut union = |(local, ty)| Some((local, self.types.union(ty, *many.get(&local)?)?));
        few.into_iter().filter_map(&mut union).collect()
    }
}
