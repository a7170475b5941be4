//! The loops and recursive functions: everything that could go on without end.

use super::callee;
use boglc_frontend::typed::{Builtin, DefinitionId, Expr, ExprKind, Program};
use boglc_lower::playtest::Repetition;
use rustc_hash::{FxHashMap, FxHashSet};

/// Steps are only an estimate, so no one time round may use up much of a full budget.
const MOST_STEPS: u32 = 1 << 16;
/// For a question about a large board that is answered from a few of its cells.
const MOST_SEARCH_STEPS: u32 = 64;
const CELLS_A_STEP: u32 = 16;

/// Each with its body, and before any that runs inside it.
pub fn find<'a>(
    program: &'a Program,
    callees_first: &[DefinitionId],
) -> Vec<(&'a Expr, Repetition)> {
    let mut estimate = Estimate { program, calls: FxHashMap::default() };
    // Every cycle of calls passes through a definition that is used before it has been estimated.
    let mut recursive = FxHashSet::default();
    for &id in callees_first {
        let definition = &program.definitions[id];
        let callees = definition.expressions().filter_map(callee);
        recursive.extend(callees.filter(|callee| !estimate.calls.contains_key(callee)));
        let steps = estimate.all(definition.bodies());
        estimate.calls.insert(id, steps);
    }

    let mut found = Vec::new();
    for id in callees_first.iter().rev() {
        let definition = &program.definitions[*id];
        let body = definition.bodies().next().filter(|_| recursive.contains(id));
        let whole = Repetition { blamed: definition.span, steps: estimate.calls[id] };
        found.extend(body.map(|body| (body, whole)));
        // `expressions` gives each before its parts.
        for expr in definition.expressions() {
            if let ExprKind::While { condition, body, .. } = &expr.kind {
                let steps = estimate.all([&**condition, body]);
                found.push((&**body, Repetition { blamed: expr.span, steps }));
            }
        }
    }
    found
}

/// Roughly how much work an expression is, if each loop in it goes round once.
struct Estimate<'a> {
    program: &'a Program,
    calls: FxHashMap<DefinitionId, u32>,
}

impl Estimate<'_> {
    fn all<'e>(&self, exprs: impl IntoIterator<Item = &'e Expr>) -> u32 {
        exprs.into_iter().fold(0, |sum, expr| MOST_STEPS.min(sum + self.steps(expr)))
    }

    fn steps(&self, expr: &Expr) -> u32 {
        use Builtin::{And, InARow, IsFull, Not, Or, Place, Random};
        let scan = self.program.board.width * self.program.board.height / CELLS_A_STEP;
        let own = match &expr.kind {
            ExprKind::If { condition, then, otherwise } => {
                return self.steps(condition) + self.steps(then).midpoint(self.steps(otherwise));
            }
            ExprKind::Call(callee, _) => self.calls.get(callee).copied().unwrap_or(0),
            ExprKind::Builtin(Not | And | Or | Place | Random, _) => 0,
            ExprKind::Builtin(InARow | IsFull, _) => scan.min(MOST_SEARCH_STEPS),
            ExprKind::Builtin(..) => scan,
            // One of two boards is mostly a fresh copy.
            ExprKind::Equal { common, .. } if self.program.types.holds_board(*common) => 4 * scan,
            _ => 0,
        };
        MOST_STEPS.min(1 + own + self.all(expr.children()))
    }
}
