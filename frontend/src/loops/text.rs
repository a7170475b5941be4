//! The source text of a transformed tree: the original, with its layout and comments, edited.

use crate::diagnostic::Edit;
use crate::lex::normalise;
use crate::source::{Sources, Span};
use crate::syntax::{Expr, ExprKind, File, ItemKind, LoopState};

pub struct TransformedText<'a> {
    sources: &'a Sources,
    /// In the order of the source.
    edits: Vec<Edit>,
}

impl<'a> TransformedText<'a> {
    pub fn new<'t>(
        sources: &'a Sources,
        files: impl IntoIterator<Item = &'t File>,
        entry: Option<&'t Expr>,
    ) -> Self {
        let items = files.into_iter().flat_map(|file| &file.items);
        let bodies = items.filter_map(|item| match &item.kind {
            ItemKind::Equation(equation) => Some(&equation.body),
            _ => None,
        });
        let mut text = Self { sources, edits: Vec::new() };
        bodies.chain(entry).for_each(|body| text.collect(body));
        text.edits.sort_by_key(|edit| edit.span);
        text
    }

    fn collect(&mut self, expr: &Expr) {
        match &expr.kind {
            ExprKind::Variable(name) if name.text != normalise(self.sources.slice(name.span)) => {
                self.edits.push(Edit { span: name.span, replacement: name.text.clone() });
            }
            ExprKind::While { state: Some(state), .. } => {
                self.edits
                    .push(Edit { span: expr.span.before(), replacement: self.binding(state) });
            }
            _ => {}
        }
        expr.for_each_child(|child| self.collect(child));
    }

    fn binding(&self, state: &LoopState) -> String {
        let names = &state.pattern.names;
        let renamed: Vec<_> = names.iter().map(|name| name.text.as_str()).collect();
        let original: Vec<_> = names.iter().map(|name| self.sources.slice(name.span)).collect();
        let (open, close) = if names.len() > 1 { ("(", ")") } else { ("", "") };
        format!(
            "let {open}{}{close} = {open}{}{close} in ",
            renamed.join(", "),
            original.join(", ")
        )
    }

    /// The text of `span`, piece by piece.
    pub fn pieces(&self, span: Span) -> impl Iterator<Item = &str> {
        let first = self.edits.partition_point(|edit| edit.span < span.before());
        let inside = self.edits[first..].partition_point(|edit| edit.span < span.after());
        let edits = &self.edits[first..first + inside];
        let kept_from = std::iter::once(span.before()).chain(edits.iter().map(|edit| edit.span));
        let kept_until = edits.iter().map(|edit| (edit.span, edit.replacement.as_str()));
        kept_from.zip(kept_until.chain([(span.after(), "")])).flat_map(
            |(from, (until, replacement))| [self.sources.slice(from.gap_to(until)), replacement],
        )
    }
}
