//! The source text of a transformed tree: the original, with its layout and comments, edited.

use crate::diagnostic::Edit;
use crate::lex::normalise;
use crate::read::Trees;
use crate::source::{Sources, Span};
use crate::syntax::{Expr, ExprKind, ItemKind, LoopState};
use crate::wording::shorten;
use rustc_hash::FxHashMap;

const LONGEST_SHORT: usize = 60;

pub struct TransformedText<'a> {
    sources: &'a Sources,
    /// In the order of the source.
    edits: Vec<Edit>,
    states: FxHashMap<Span, String>,
}

impl<'a> TransformedText<'a> {
    pub fn new(sources: &'a Sources, trees: &Trees) -> Self {
        let bodies = trees.items().filter_map(|item| match &item.kind {
            ItemKind::Equation(equation) => Some(&equation.body),
            _ => None,
        });
        let mut text = Self { sources, edits: Vec::new(), states: FxHashMap::default() };
        bodies.chain(&trees.entry).for_each(|body| text.collect(body));
        text.edits.sort_by_key(|edit| edit.span);
        text
    }

    pub fn without_comments(sources: &'a Sources, trees: &Trees) -> Self {
        let mut text = Self::new(sources, trees);
        text.edits
            .extend(trees.comments.iter().map(|&span| Edit { span, replacement: " ".into() }));
        text.edits.sort_by_key(|edit| edit.span);
        text
    }

    /// The start of the text of `span`, on one line.
    pub fn short(&self, span: Span) -> String {
        let start: String =
            self.pieces(span).flat_map(str::chars).take(20 * LONGEST_SHORT).collect();
        shorten(&start, LONGEST_SHORT)
    }

    /// `x'` or `(a', b')`, for the loops whose state starts from `start`.
    pub fn state_names(&self, start: Span) -> String {
        shorten(self.states.get(&start).map_or("", String::as_str), LONGEST_SHORT)
    }

    fn collect(&mut self, expr: &Expr) {
        match &expr.kind {
            ExprKind::Variable(name) if name.text != normalise(self.sources.slice(name.span)) => {
                self.edits.push(Edit { span: name.span, replacement: name.text.clone() });
            }
            ExprKind::While { state: Some(state), .. } => {
                let replacement = self.binding(state);
                self.edits.push(Edit { span: expr.span.before(), replacement });
            }
            _ => {}
        }
        expr.for_each_child(|child| self.collect(child));
    }

    fn binding(&mut self, state: &LoopState) -> String {
        let names = &state.pattern.names;
        let renamed: Vec<_> = names.iter().map(|name| name.text.as_str()).collect();
        let original: Vec<_> = names.iter().map(|name| self.sources.slice(name.span)).collect();
        let (open, close) = if names.len() > 1 { ("(", ")") } else { ("", "") };
        let renamed = self
            .states
            .entry(state.start.span)
            .or_insert_with(|| format!("{open}{}{close}", renamed.join(", ")));
        format!("let {renamed} = {open}{}{close} in ", original.join(", "))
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
