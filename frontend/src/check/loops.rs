//! T-WHILE, with the least state type that holds the start and every result of the body.
//!
//! When a body's type widens the state, the loop must be checked again. Doing that for each loop
//! on its own would take time exponential in their nesting. Instead every loop remembers how
//! wide it has become, and only the outermost repeats, until no state inside it changes.

use super::Checker;
use super::expect::{Expected, collect_results};
use super::expressions::{FAILED, Typed};
use super::scope::Role;
use super::signatures::Declared;
use crate::limits;
use crate::source::Span;
use crate::syntax::{self, LoopState};
use crate::typed::{Expr, ExprKind};
use crate::types::{TypeId, Types};
use crate::wording::{self, guesses, loops as words, mismatch::Reason};
use rustc_hash::FxHashMap;

/// A type with an error fits anywhere, so a state that holds one can widen for ever.
const ROUNDS_AFTER_ERROR: usize = 8;

#[derive(Default)]
pub struct Widening {
    /// The state types of the loops that have widened, by span.
    states: FxHashMap<Span, TypeId>,
    inside_loop: bool,
    changed: bool,
    repeating: bool,
    pub repeated_steps: usize,
}

impl Widening {
    pub fn count_step(&mut self) {
        self.repeated_steps += usize::from(self.repeating);
    }
}

impl<'a> Checker<'a> {
    pub(super) fn while_do(
        &mut self,
        state: Option<&'a LoopState>,
        condition: &'a syntax::Expr,
        body: &'a syntax::Expr,
        span: Span,
    ) -> Typed {
        let Some(state) = state else {
            self.report(words::without_state(self.keyword_at(span, "while")));
            self.infer(condition, None);
            self.infer(body, None);
            return FAILED;
        };
        if std::mem::replace(&mut self.widening.inside_loop, true) {
            return self.while_once(state, condition, body, span);
        }
        let (diagnostics, variables, index) =
            (self.diagnostics.len(), self.scope.variable_count(), self.index_mark());
        let mut rounds =
            if self.diagnostics.errors() > 0 { ROUNDS_AFTER_ERROR } else { usize::MAX };
        let mut typed = self.while_once(state, condition, body, span);
        while std::mem::take(&mut self.widening.changed) {
            if rounds == 0 {
                typed = FAILED;
                break;
            }
            rounds -= 1;
            if self.widening.repeated_steps > limits::WIDENING_STEPS {
                self.give_up(wording::limits::widening(self.keyword_at(span, "while")));
            }
            self.diagnostics.truncate(diagnostics);
            self.scope.forget_after(variables);
            self.rewind_index(index);
            self.rewind_rule();
            self.widening.repeating = true;
            typed = self.while_once(state, condition, body, span);
        }
        self.widening =
            Widening { repeated_steps: self.widening.repeated_steps, ..Widening::default() };
        typed
    }

    /// T-WHILE
    fn while_once(
        &mut self,
        state: &'a LoopState,
        condition: &'a syntax::Expr,
        body: &'a syntax::Expr,
        span: Span,
    ) -> Typed {
        let start = self.infer(&state.start, None);
        let widened = self.widening.states.get(&span).copied();
        let ty = widened.and_then(|widened| self.join(start.ty, widened)).unwrap_or(start.ty);
        let declared =
            Declared { ty, written: self.written_type_of(&start).filter(|_| ty == start.ty) };

        let outer = self.scope.mark();
        let pattern = self.bind(&state.pattern, declared, Role::LoopState, span);
        self.index_loop(span, state, declared);
        let condition = self.condition(condition, "while");
        let tested: Vec<_> =
            pattern.locals.iter().map(|&local| self.scope[local].is_used).collect();
        let hint = Some(Expected { declared, reason: Reason::LoopBody });
        let body = self.assuming(&condition, true, |checker| checker.infer(body, hint));
        self.scope.leave(outer);
        [&start, &body].into_iter().for_each(|side| self.record_subsumption(side, declared));

        let Some(wider) = self.next_state(state, ty, body.ty) else {
            self.body_differs(state, declared, &body, &tested, span);
            return FAILED;
        };
        let wider = self.within_limits(wider, body.span);
        if wider != ty && wider != Types::EMPTY && Some(wider) != widened {
            self.widening.states.insert(span, wider);
            self.widening.changed = true;
        }
        let (start, condition, body) = (start.into(), condition.expr.into(), body.into());
        (ExprKind::While { state: pattern, start, condition, body }, wider)
    }

    fn next_state(&mut self, state: &LoopState, ty: TypeId, body: TypeId) -> Option<TypeId> {
        self.join(ty, body).filter(|&wider| self.pattern_fits(&state.pattern, wider))
    }

    /// `tested` says which of the variables the condition uses.
    fn body_differs(
        &mut self,
        state: &LoopState,
        declared: Declared,
        body: &Expr,
        tested: &[bool],
        span: Span,
    ) {
        let mut results = Vec::new();
        collect_results(body, &mut results);
        let culprit = results
            .into_iter()
            .find(|result| self.next_state(state, declared.ty, result.ty).is_none());
        let culprit = culprit.unwrap_or(body);
        let first = self.scope.lookup(self.text(state.pattern.names[0].span));
        let parts = self.types.elements(culprit.ty).map_or(1, <[_]>::len);
        let elements = self.types.elements(declared.ty).unwrap_or_default();
        let names: Vec<_> = state.pattern.names.iter().map(|name| self.text(name.span)).collect();
        let fitting = (0..elements.len().min(names.len()))
            .filter(|&at| self.types.is_subtype(culprit.ty, elements[at]));
        let first_word = self.text(culprit.span).split(|c: char| !c.is_alphanumeric()).next();
        let alike =
            fitting.min_by_key(|&at| Some(names[at]) != first_word).filter(|_| names.len() > 1);
        // A loop that changes only a variable which it does not test would never end.
        let alone = alike.filter(|&at| tested[at]).map(|at| guesses::own_state(span, names[at]));
        let state = words::State {
            alike,
            names,
            ty: self.describe_written(declared.ty, declared.written),
            origin: state.start.span,
            is_parameters: first.is_some_and(|id| self.scope[id].role == Role::Parameter),
        };
        let new_type = self
            .type_for_both(declared.ty, culprit.ty)
            .filter(|_| self.types[culprit.ty].base.is_none());
        self.report_guessing(
            words::body_differs(self.found(culprit), parts, state, new_type),
            |_| Vec::from_iter(alone),
        );
    }
}
