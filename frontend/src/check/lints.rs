//! Warnings that need the whole typed program.

use super::advice::advise;
use crate::diagnostic::Diagnostic;
use crate::source::{Sources, Span};
use crate::typed::{Builtin, Definition, DefinitionId, Expr, ExprKind, LocalId, Pattern};
use crate::wording::warnings;
use cranelift_entity::{EntitySet, PrimaryMap, SecondaryMap};

type Definitions = PrimaryMap<DefinitionId, Definition>;

/// Unless the program `is_whole`, an error may have taken away the uses of a variable.
pub fn check(sources: &Sources, definitions: &Definitions, is_whole: bool) -> Vec<Diagnostic> {
    let (reads_input, effectful) =
        (reaching(definitions, varies), reaching(definitions, is_effect));
    let has_effect =
        |expr: &Expr| is_effect(expr) || callee(expr).is_some_and(|id| effectful.contains(id));
    let mut warnings = Vec::new();
    for definition in definitions.values() {
        let uses = SecondaryMap::new();
        let mut walk = Walk {
            sources,
            definition,
            reads_input: &reads_input,
            uses,
            reads: 0,
            warnings: &mut warnings,
        };
        definition.bodies().for_each(|body| walk.expr(body, None));
        if is_whole {
            warnings.extend(advise(sources, definition, &has_effect));
        }
    }
    warnings
}

/// Whether it may have another value each time. A hole might, too.
fn varies(expr: &Expr) -> bool {
    matches!(expr.kind, ExprKind::Input | ExprKind::Builtin(Builtin::Random, _) | ExprKind::Hole)
}

fn is_effect(expr: &Expr) -> bool {
    varies(expr)
        || matches!(expr.kind, ExprKind::Show { .. } | ExprKind::Builtin(Builtin::Place, _))
}

fn callee(expr: &Expr) -> Option<DefinitionId> {
    if let ExprKind::Value(id) | ExprKind::Call(id, _) = expr.kind { Some(id) } else { None }
}

/// The definitions that have a `wanted` expression, themselves or through others.
fn reaching(definitions: &Definitions, wanted: fn(&Expr) -> bool) -> EntitySet<DefinitionId> {
    let mut users = SecondaryMap::<DefinitionId, Vec<DefinitionId>>::new();
    let mut found = Vec::new();
    for (id, definition) in definitions {
        for expr in definition.expressions() {
            found.extend(wanted(expr).then_some(id));
            callee(expr).into_iter().for_each(|used| users[used].push(id));
        }
    }
    let mut readers = EntitySet::new();
    while let Some(id) = found.pop() {
        if readers.insert(id) {
            found.extend(&users[id]);
        }
    }
    readers
}

struct Walk<'a> {
    sources: &'a Sources,
    definition: &'a Definition,
    reads_input: &'a EntitySet<DefinitionId>,
    /// How often each local, and `input`, has been met so far.
    uses: SecondaryMap<LocalId, u32>,
    reads: u32,
    warnings: &'a mut Vec<Diagnostic>,
}

/// The nearest loop around an expression: where its state comes from, and where it starts.
type Enclosing = Option<(Span, Span)>;

impl Walk<'_> {
    fn expr(&mut self, expr: &Expr, enclosing: Enclosing) {
        match &expr.kind {
            ExprKind::Local(local) => self.uses[*local] += 1,
            _ if varies(expr) || callee(expr).is_some_and(|id| self.reads_input.contains(id)) => {
                self.reads += 1
            }
            ExprKind::While { state, start, condition, body } => {
                self.expr(start, enclosing);
                let this = Some((start.span, expr.span));
                if let Some((_, outer)) = enclosing.filter(|&(origin, _)| origin == start.span) {
                    self.warn(state, |names| {
                        warnings::loop_restarts(expr.span, outer, start.span, names)
                    });
                }
                let reads = self.reads;
                self.expr(condition, this);
                if self.reads == reads && state.locals.iter().all(|&local| self.uses[local] == 0) {
                    let local =
                        |expr: &Expr| matches!(expr.kind, ExprKind::Local(_)).then_some(expr.span);
                    let tested = condition
                        .descendants()
                        .find_map(local)
                        .map(|span| self.sources.slice(span));
                    self.warn(state, |names| {
                        warnings::constant_condition(condition.span, start.span, names, tested)
                    });
                }
                return self.expr(body, this);
            }
            _ => {}
        }
        expr.children().into_iter().for_each(|child| self.expr(child, enclosing));
    }

    fn warn(&mut self, state: &Pattern, warning: impl FnOnce(&[&str]) -> Diagnostic) {
        let name = |&local: &LocalId| self.sources.slice(self.definition.locals[local].span);
        self.warnings.push(warning(&state.locals.iter().map(name).collect::<Vec<_>>()));
    }
}
