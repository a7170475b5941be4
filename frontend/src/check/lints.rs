//! Warnings about loops, which need the whole typed program.

use crate::diagnostic::Diagnostic;
use crate::source::{Sources, Span};
use crate::typed::{Builtin, Definition, DefinitionId, Expr, ExprKind, LocalId, Pattern};
use crate::wording::warnings;
use cranelift_entity::{EntitySet, PrimaryMap, SecondaryMap};

type Definitions = PrimaryMap<DefinitionId, Definition>;

pub fn check_loops(sources: &Sources, definitions: &Definitions) -> Vec<Diagnostic> {
    let reads_input = readers_of_input(definitions);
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
    }
    warnings
}

/// The definitions that may read `input` or draw, themselves or through others. A hole might, too.
fn readers_of_input(definitions: &Definitions) -> EntitySet<DefinitionId> {
    let mut users = SecondaryMap::<DefinitionId, Vec<DefinitionId>>::new();
    let mut found = Vec::new();
    for (id, definition) in definitions {
        for expr in definition.expressions() {
            match expr.kind {
                ExprKind::Input | ExprKind::Builtin(Builtin::Random, _) | ExprKind::Hole => {
                    found.push(id)
                }
                ExprKind::Value(used) | ExprKind::Call(used, _) => users[used].push(id),
                _ => {}
            }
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
            ExprKind::Input | ExprKind::Builtin(Builtin::Random, _) | ExprKind::Hole => {
                self.reads += 1
            }
            ExprKind::Value(id) | ExprKind::Call(id, _) if self.reads_input.contains(*id) => {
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
                    self.warn(state, |names| {
                        warnings::constant_condition(condition.span, start.span, names)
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
