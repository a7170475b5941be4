//! Which definitions run only within an argument of `and` or `or`. A pupil who expects those to
//! stop early walks off the board there, and the error can say so.

use boglc_frontend::typed::{Builtin, DefinitionId, Expr, ExprKind, Program};
use rustc_hash::FxHashSet;

/// The definitions that `entry` reaches in some other way.
pub fn reached_outside_operands(program: &Program, entry: DefinitionId) -> FxHashSet<DefinitionId> {
    let mut reached = FxHashSet::from_iter([entry]);
    let mut pending: Vec<&Expr> = program.definitions[entry].bodies().collect();
    while let Some(expr) = pending.pop() {
        match expr.kind {
            ExprKind::Builtin(Builtin::And | Builtin::Or, _) => continue,
            ExprKind::Value(id) | ExprKind::Call(id, _) if reached.insert(id) => {
                pending.extend(program.definitions[id].bodies());
            }
            _ => {}
        }
        pending.extend(expr.children());
    }
    reached
}
