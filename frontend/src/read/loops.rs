//! The loop transformation (thesis 3.1): each `while` gets its state, `let x' = x in while ...`.
//!
//! The thesis substitutes into a loop and then transforms it. Doing both in one walk gives the
//! same tree in linear time.

use crate::diagnostic::Diagnostic;
use crate::limits;
use crate::source::Span;
use crate::syntax::{Expr, ExprKind, File, Head, ItemKind, LoopState, Name, Pattern};
use crate::wording;
use rustc_hash::{FxHashMap, FxHashSet};

/// Only a limit can stop the transformation.
type Transformed = Result<(), Box<Diagnostic>>;

/// Figure 5, for every equation.
pub fn transform_file(file: &mut File) -> Transformed {
    let mut budget = limits::LOOP_VARIABLES;
    for item in &mut file.items {
        let ItemKind::Equation(equation) = &mut item.kind else { continue };
        match &equation.head {
            // L-FEQ
            Head::Function(parameters) => {
                transform(Some(parameters), &mut equation.body, &mut budget)?
            }
            // L-VEQ and L-BEQ
            Head::Value | Head::Cells(..) => transform(None, &mut equation.body, &mut budget)?,
        }
    }
    Ok(())
}

pub fn transform_expression(expr: &mut Expr) -> Transformed {
    transform(None, expr, &mut { limits::LOOP_VARIABLES })
}

fn transform(context: Option<&Pattern>, body: &mut Expr, budget: &mut usize) -> Transformed {
    if !has_loop(body) {
        return Ok(());
    }
    let mut taken = context.iter().flat_map(|c| &c.names).map(|name| name.text.clone()).collect();
    collect_primed_names(body, &mut taken);
    Transformation { taken, renaming: FxHashMap::default(), fresh: FxHashMap::default(), budget }
        .expr(context, body)
}

struct Transformation<'a> {
    /// The equation's names with a prime, bound or free, so that a fresh one captures nothing.
    taken: FxHashSet<String>,
    /// The `x'` of each `x`.
    fresh: FxHashMap<String, String>,
    /// For each name, innermost last: whether a loop's state has taken the variable's place.
    renaming: FxHashMap<String, Vec<bool>>,
    budget: &'a mut usize,
}

impl Transformation<'_> {
    /// Figure 6: `context, expr ↦ expr'`.
    fn expr(&mut self, context: Option<&Pattern>, expr: &mut Expr) -> Transformed {
        use ExprKind::*;
        match &mut expr.kind {
            // L-ATOMIC, after the substitution of L-WHILE
            Variable(name) => self.substitute(name),
            Int(_) | Bool(_) | Symbol(_) | Hole | Error => {}
            // L-TUPLE
            Tuple(elements) => elements.iter_mut().try_for_each(|e| self.expr(context, e))?,
            // L-APP, L-PROJ and L-PROJECT
            Call(_, e) | Project(e, _) | Bracketed(e) | Negate(e) | Is(e, _) => {
                self.expr(context, e)?
            }
            // L-BINOP
            Binary { left, right, .. } => {
                [left, right].into_iter().try_for_each(|e| self.expr(context, e))?;
            }
            // L-IF
            If { condition, then, otherwise } => {
                [condition, then, otherwise].into_iter().try_for_each(|e| self.expr(context, e))?;
            }
            // L-LET
            Let { pattern, value, body } => {
                self.expr(context, value)?;
                self.within(pattern, false, [body])?;
            }
            // It binds nothing, so the context stays.
            Show { shown, body } => {
                shown
                    .values
                    .iter_mut()
                    .chain([&mut **body])
                    .try_for_each(|e| self.expr(context, e))?;
            }
            Typecase(subject, arms) => {
                self.expr(context, subject)?;
                for arm in arms {
                    let pattern = Pattern { names: vec![arm.name.clone()], span: arm.name.span };
                    self.within(&pattern, false, [&mut arm.body])?;
                }
            }
            While { state, condition, body } => match context.filter(|c| !c.names.is_empty()) {
                // L-WHILE
                Some(context) => {
                    *state = Some(self.state(context, expr.span)?.into());
                    self.within(context, true, [condition, body])?;
                }
                // L-EMPTY; the checker refuses it.
                None => [condition, body].into_iter().try_for_each(|e| self.expr(None, e))?,
            },
        }
        Ok(())
    }

    /// Transforms `parts` in `context`, whose variables are `renamed` there or not.
    fn within<const N: usize>(
        &mut self,
        context: &Pattern,
        renamed: bool,
        parts: [&mut Expr; N],
    ) -> Transformed {
        for name in &context.names {
            self.renaming.entry(name.text.clone()).or_default().push(renamed);
        }
        parts.into_iter().try_for_each(|part| self.expr(Some(context), part))?;
        for name in &context.names {
            self.renaming.get_mut(&name.text).and_then(Vec::pop);
        }
        Ok(())
    }

    fn substitute(&mut self, name: &mut Name) {
        if self.renaming.get(&name.text).and_then(|scopes| scopes.last()) == Some(&true) {
            *name = self.primed(name);
        }
    }

    /// `let (x1', ..., xn') = (x1, ..., xn)`
    fn state(&mut self, context: &Pattern, span: Span) -> Result<LoopState, Box<Diagnostic>> {
        // A long name is copied as often as a short one, so it counts as several.
        let cost = context.names.iter().map(|name| 1 + name.text.len() / 256).sum();
        *self.budget =
            self.budget.checked_sub(cost).ok_or_else(|| wording::limits::loop_variables(span))?;
        let variable = |name: &Name| Expr {
            kind: ExprKind::Variable(name.clone()),
            span: name.span,
            height: 1,
        };
        let start = match &context.names[..] {
            [only] => variable(only),
            names => {
                let kind = ExprKind::Tuple(names.iter().map(variable).collect());
                Expr { kind, span: context.span, height: 2 }
            }
        };
        let names = context.names.iter().map(|name| self.primed(name)).collect();
        Ok(LoopState { pattern: Pattern { names, span: context.span }, start })
    }

    fn primed(&mut self, name: &Name) -> Name {
        let fresh = self.fresh.entry(name.text.clone()).or_insert_with(|| {
            let (mut fresh, mut number) = (format!("{}'", name.text), 1);
            while !self.taken.insert(fresh.clone()) {
                number += 1;
                fresh = format!("{}'{number}", name.text);
            }
            fresh
        });
        Name { text: fresh.clone(), span: name.span }
    }
}

fn has_loop(expr: &Expr) -> bool {
    let mut found = matches!(expr.kind, ExprKind::While { .. });
    expr.for_each_child(|child| found = found || has_loop(child));
    found
}

fn collect_primed_names(expr: &Expr, names: &mut FxHashSet<String>) {
    let mut add = |name: &Name| {
        if name.text.contains('\'') {
            names.insert(name.text.clone());
        }
    };
    match &expr.kind {
        ExprKind::Variable(name) | ExprKind::Call(name, _) => add(name),
        ExprKind::Let { pattern, .. } => pattern.names.iter().for_each(add),
        ExprKind::Typecase(_, arms) => arms.iter().for_each(|arm| add(&arm.name)),
        _ => {}
    }
    expr.for_each_child(|child| collect_primed_names(child, names));
}
