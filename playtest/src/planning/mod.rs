//! Reads the program to decide what its playtest draws and what it notes.

mod choices;
mod facts;
mod flow;
mod formula;
mod repetitions;

pub use choices::joined;

use boglc_frontend::source::Span;
use boglc_frontend::typed::{DefinitionId, Expr, ExprKind, Program};
use boglc_lower::playtest::{Choice, Plan};
use rustc_hash::FxHashSet;

pub struct Planned {
    pub plan: Plan,
    /// In the order of their notes.
    pub branches: Vec<Span>,
    /// How moves are drawn when there is no player, if the game reads any.
    pub moves: Option<Choice>,
}

pub fn plan(program: &Program, entry: DefinitionId, player: Option<DefinitionId>) -> Planned {
    let reached = callees_first(program, entry);
    let expressions = reached.iter().flat_map(|&id| program.definitions[id].expressions());
    // A prelude serves many games, so what one of them leaves unused is no mistake.
    let written = program.definitions.values().filter(|each| !each.name.starts_with('<'));
    let file = written.map(|each| each.span.file).max();
    let own = expressions.filter(|expr| Some(expr.span.file) == file);
    let branches: Vec<&Expr> = own.flat_map(branches).collect();

    let mut running = reached.clone();
    let for_player = player.into_iter().flat_map(|player| callees_first(program, player));
    running.extend(for_player.filter(|id| !reached.contains(id)));
    let repetitions = repetitions::find(program, &running);

    let (arguments, moves) = choices::choose(program, entry, &flow::uses(program, &reached, entry));
    Planned {
        plan: Plan::new(arguments, moves.clone(), player, &branches, &repetitions),
        branches: branches.iter().map(|branch| branch.span).collect(),
        moves: reads_input(program, entry).then_some(moves),
    }
}

/// Whether the definition, or any that it uses, has an `input`.
pub fn reads_input(program: &Program, id: DefinitionId) -> bool {
    let reached = callees_first(program, id).into_iter();
    let mut expressions = reached.flat_map(|id| program.definitions[id].expressions());
    expressions.any(|expr| matches!(expr.kind, ExprKind::Input))
}

fn branches(expr: &Expr) -> Vec<&Expr> {
    let mut branches = match &expr.kind {
        ExprKind::If { then, otherwise, .. } => vec![&**then, otherwise],
        ExprKind::Typecase(_, arms) => arms.iter().map(|arm| &arm.body).collect(),
        // Asking again is for bad moves, which may never be drawn.
        ExprKind::While { body, .. } if !matches!(body.kind, ExprKind::Input) => vec![&**body],
        _ => Vec::new(),
    };
    // An `else if` is only the way to its own branches.
    branches.retain(|branch| !matches!(branch.kind, ExprKind::If { .. }));
    branches
}

fn callee(expr: &Expr) -> Option<DefinitionId> {
    match expr.kind {
        ExprKind::Value(id) | ExprKind::Call(id, _) => Some(id),
        _ => None,
    }
}

/// What `root` reaches. Each comes after those that it uses, unless they lead back to it.
fn callees_first(program: &Program, root: DefinitionId) -> Vec<DefinitionId> {
    let visit = |id: DefinitionId| (id, program.definitions[id].expressions().filter_map(callee));
    let (mut order, mut seen) = (Vec::new(), FxHashSet::from_iter([root]));
    let mut path = vec![visit(root)];
    while let Some((id, callees)) = path.last_mut() {
        match callees.find(|&callee| seen.insert(callee)) {
            Some(callee) => path.push(visit(callee)),
            None => {
                order.push(*id);
                path.pop();
            }
        }
    }
    order
}
