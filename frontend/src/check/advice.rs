//! Advice on programs that are legal, but probably do not do what was meant.

use crate::diagnostic::{Code, Diagnostic};
use crate::limits;
use crate::source::Sources;
use crate::typed::{Builtin, Definition, Expr, ExprKind, LocalId, Pattern};
use crate::wording::warnings::{self, Unused};
use cranelift_entity::EntitySet;

/// How many expressions are looked at to compare two reads, so that nesting costs linear time.
const NEARBY: usize = 200;

/// `has_effect` says whether an expression has an effect, for the sake of which it may be there.
pub fn advise(
    sources: &Sources,
    definition: &Definition,
    has_effect: &dyn Fn(&Expr) -> bool,
) -> Vec<Diagnostic> {
    let mut used = EntitySet::new();
    for expr in definition.expressions() {
        if let ExprKind::Local(local) = expr.kind {
            used.insert(local);
        }
    }
    let adviser = Adviser { sources, definition, used, has_effect };
    let advice = definition.expressions().filter_map(|expr| match &expr.kind {
        ExprKind::Let { pattern, value, body } => adviser.unused(pattern, value, body),
        ExprKind::If { condition, then, otherwise } => {
            adviser.read_twice(expr, condition, &[then, otherwise])
        }
        ExprKind::Builtin(Builtin::Or, _) => adviser.read_twice(expr, expr, &[]),
        _ => None,
    });
    // An `else if` that reads again is the same slip as the `if` before it.
    let mut has_read_twice = false;
    let is_news = |advice: &Diagnostic| {
        advice.code != Code::InputTwice || !std::mem::replace(&mut has_read_twice, true)
    };
    advice.take(limits::DIAGNOSTICS).filter(is_news).collect()
}

struct Adviser<'a> {
    sources: &'a Sources,
    definition: &'a Definition,
    used: EntitySet<LocalId>,
    has_effect: &'a dyn Fn(&Expr) -> bool,
}

impl Adviser<'_> {
    fn unused(&self, pattern: &Pattern, value: &Expr, body: &Expr) -> Option<Diagnostic> {
        let &[local] = &pattern.locals[..] else { return None };
        let local = Some(&self.definition.locals[local]).filter(|_| !self.used.contains(local))?;
        if ["unused", "ignore", "dummy"].iter().any(|word| local.name.starts_with(word)) {
            return None;
        }
        let old_board = match &value.kind {
            ExprKind::Builtin(Builtin::Place, arguments) => arguments.children().get(1).copied(),
            _ => None,
        };
        let old_uses: Vec<_> = old_board.map_or(Vec::new(), |old| {
            let is_old = |expr: &&Expr| match (&expr.kind, &old.kind) {
                (ExprKind::Local(a), ExprKind::Local(b)) => a == b,
                (ExprKind::Value(a), ExprKind::Value(b)) => a == b,
                _ => false,
            };
            nearby(body).filter(is_old).map(|expr| expr.span).collect()
        });
        let unused = match old_uses.first() {
            Some(&old) if !self.is_only_displayed(value) => {
                Unused::Board(self.sources.slice(old), &old_uses)
            }
            // Without `show`, placing is the one way to display a board.
            _ if old_board.is_some() || nearby(value).any(self.has_effect) => return None,
            _ => Unused::Value,
        };
        Some(warnings::unused_value(local.span, &local.name, unused))
    }

    /// `place(b!p, b, p)` changes nothing.
    fn is_only_displayed(&self, place: &Expr) -> bool {
        let content = place.children()[0].children()[0];
        matches!(content.kind, ExprKind::Get { .. })
    }

    /// A condition that reads, and then another read that seems meant to be the same answer.
    fn read_twice(&self, whole: &Expr, condition: &Expr, branches: &[&Expr]) -> Option<Diagnostic> {
        let reads = |expr| {
            let mut reads: Vec<_> = nearby(expr)
                .filter(|expr| matches!(expr.kind, ExprKind::Input))
                .map(|expr| expr.span)
                .collect();
            reads.sort();
            reads
        };
        let tested = reads(condition);
        let &first = tested.first()?;
        let mut again = match &condition.kind {
            // `or(input == 1, input == 2)`, but not `input == input`
            ExprKind::Builtin(Builtin::And | Builtin::Or | Builtin::Not, _) => tested[1..].to_vec(),
            _ => Vec::new(),
        };
        // After `input == Move`, a read is more likely the next question.
        let is_menu = matches!(&condition.kind, ExprKind::Equal { left, right, .. }
            if [left, right].iter().any(|side| matches!(side.kind, ExprKind::Input)));
        for &branch in branches {
            again.extend(match &branch.kind {
                ExprKind::If { .. } if branch.span == branches[1].span => {
                    else_if_conditions(branch).take(NEARBY).flat_map(reads).collect()
                }
                _ if is_menu => Vec::new(),
                ExprKind::Let { .. } | ExprKind::Show { .. } | ExprKind::While { .. } => Vec::new(),
                // Calling itself with a fresh answer is asking again.
                ExprKind::Call(..)
                    if self.sources.slice(branch.span).starts_with(&self.definition.name) =>
                {
                    Vec::new()
                }
                _ => reads(branch),
            });
        }
        let is_free =
            |name: &&str| self.definition.locals.values().all(|local| local.name != *name);
        let name = ["answer", "choice", "reply"].into_iter().find(is_free)?;
        let has_loop = nearby(whole).any(|expr| matches!(expr.kind, ExprKind::While { .. }));
        let start = Some(whole.span.before()).filter(|_| !has_loop);
        (!again.is_empty()).then(|| warnings::input_twice(start, first, &again, name))
    }
}

/// `expr` and the first expressions inside it.
fn nearby(expr: &Expr) -> impl Iterator<Item = &Expr> {
    expr.descendants().take(NEARBY)
}

fn else_if_conditions(mut expr: &Expr) -> impl Iterator<Item = &Expr> {
    std::iter::from_fn(move || {
        let ExprKind::If { condition, otherwise, .. } = &expr.kind else { return None };
        expr = otherwise;
        Some(&**condition)
    })
}
