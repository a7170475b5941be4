//! What the entry can get to.

use boglc_frontend::typed::{Builtin, DefinitionId, Expr, ExprKind, Program};
use rustc_hash::FxHashSet;

pub fn draws(program: &Program, entry: DefinitionId) -> bool {
    let mut draws = false;
    walk(program, entry, |expr| {
        draws |= matches!(expr.kind, ExprKind::Builtin(Builtin::Random, _));
        !draws
    });
    draws
}

/// The definitions that can run other than within an argument of `and` or `or`. A pupil who
/// expects those to stop early walks off the board in one of the rest, and the error can say so.
pub fn outside_operands(program: &Program, entry: DefinitionId) -> FxHashSet<DefinitionId> {
    walk(program, entry, |expr| {
        !matches!(expr.kind, ExprKind::Builtin(Builtin::And | Builtin::Or, _))
    })
}

/// The definitions that are reached through the expressions that it `enters`.
fn walk(
    program: &Program,
    entry: DefinitionId,
    mut enters: impl FnMut(&Expr) -> bool,
) -> FxHashSet<DefinitionId> {
    let mut reached = FxHashSet::from_iter([entry]);
    let mut pending: Vec<&Expr> = program.definitions[entry].bodies().collect();
    while let Some(expr) = pending.pop() {
        if !enters(expr) {
            continue;
        }
        if let ExprKind::Value(id) | ExprKind::Call(id, _) = expr.kind
            && reached.insert(id)
        {
            pending.extend(program.definitions[id].bodies());
        }
        pending.extend(expr.children());
    }
    reached
}
