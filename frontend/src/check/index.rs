//! Recording what each name means, for editors. It is off in an ordinary compile.

use super::Checker;
use super::scope::Role;
use super::signatures::Declared;
use super::type_definitions::RESERVED;
use crate::check::analysis::{Analysis, NameKind, Occurrence};
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::syntax::{LoopState, Name};
use crate::typed::builtins;
use crate::typed::{DefinitionId, LocalId};

/// The numbers of occurrences, loops and holes.
pub type Mark = (usize, usize, usize);

impl Checker<'_> {
    pub fn start_index(&mut self) {
        self.index = Some(Analysis::default());
    }

    pub fn finish_index(&mut self) -> Analysis {
        let mut index = self.index.take().unwrap_or_default();
        index.occurrences.sort_by_key(|occurrence| occurrence.span);
        let usable = builtins::ALL.iter().filter(|builtin| self.may_use(builtin));
        index.builtins = usable.map(|builtin| (builtin.name, builtin.signature)).collect();
        index
    }

    pub(super) fn index_mark(&self) -> Mark {
        self.index
            .as_ref()
            .map_or((0, 0, 0), |i| (i.occurrences.len(), i.loops.len(), i.holes.len()))
    }

    pub(super) fn rewind_index(&mut self, (occurrences, loops, holes): Mark) {
        if let Some(index) = &mut self.index {
            index.occurrences.truncate(occurrences);
            index.loops.truncate(loops);
            index.holes.truncate(holes);
        }
    }

    /// Changes the index, if there is one.
    fn with_index(&mut self, change: impl FnOnce(&Self, &mut Analysis)) {
        if self.index.is_some()
            && let Some(mut index) = self.index.take()
        {
            change(self, &mut index);
            self.index = Some(index);
        }
    }

    pub(super) fn index_name(
        &mut self,
        span: Span,
        kind: NameKind,
        definition: Option<Span>,
        ty: impl FnOnce(&Self) -> String,
    ) {
        self.with_index(|checker, index| {
            index.occurrences.push(Occurrence {
                span,
                kind,
                definition,
                ty: ty(checker),
                scope: None,
            });
        });
    }

    /// `scope` is given where the variable is bound.
    pub(super) fn index_local(&mut self, name: &Name, id: LocalId, scope: Option<Span>) {
        self.with_index(|checker, index| {
            let local = &checker.scope[id];
            // A loop's state stands for the variable that it starts from.
            let original = checker.scope.lookup(checker.text(local.name.span)).unwrap_or(id);
            let is_parameter = checker.scope[original].role == Role::Parameter;
            index.occurrences.push(Occurrence {
                span: name.span,
                kind: if is_parameter { NameKind::Parameter } else { NameKind::Variable },
                definition: Some(local.name.span),
                ty: checker.describe_written(
                    local.current,
                    local.written.filter(|_| local.current == local.declared),
                ),
                scope,
            });
        });
    }

    pub(super) fn index_type(&mut self, name: &Name) {
        let defined = self.named.get(if name.text == "Board" { "Content" } else { &name.text });
        let definition =
            defined.map(|ty| ty.item.name.span).filter(|_| !RESERVED.contains(&name.text.as_str()));
        let meaning = defined.map(|ty| match name.text.as_str() {
            "Board" => ty.item.name.span.gap_to(ty.item.span.after()),
            _ => ty.written.span,
        });
        self.index_name(name.span, NameKind::Type, definition, |checker| {
            checker.written_text(meaning.unwrap_or(name.span)).trim_start_matches(['=', ' ']).into()
        });
    }

    pub(super) fn index_global(&mut self, name: &Name, id: DefinitionId) {
        let global = &self.globals[id];
        let kind = if global.parameter.is_some() { NameKind::Function } else { NameKind::Value };
        self.index_name(name.span, kind, Some(global.name.span), |checker| {
            checker.describe_global(id)
        });
    }

    pub(super) fn index_builtin(&mut self, name: &Name, builtin: &builtins::Entry) {
        let kind = if builtin.is_function() { NameKind::Function } else { NameKind::Value };
        self.index_name(name.span, kind, None, |_| builtin.signature.into());
    }

    pub(super) fn index_loop(&mut self, span: Span, state: &LoopState, declared: Declared) {
        self.with_index(|checker, index| {
            let (names, ty) = (
                checker.written_text(state.start.span),
                checker.describe_written(declared.ty, declared.written),
            );
            index.loops.push((checker.keyword_at(span, "while"), format!("{names} : {ty}")));
        });
    }

    pub(super) fn index_hole(&mut self, warning: &Diagnostic) {
        self.with_index(|_, index| {
            let lines: Vec<_> = std::iter::once(&warning.message)
                .chain(&warning.help)
                .map(String::as_str)
                .collect();
            index.holes.push((warning.span, lines.join("\n")));
        });
    }
}
