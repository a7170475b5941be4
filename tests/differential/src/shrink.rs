//! Makes a failing program small, by edits to its text that the typed program suggests.
//!
//! An edit need not be sound: one that breaks the program does not keep the failure.

use crate::failure::catching_panics;
use crate::reference::Reference;
use boglc_frontend::source::Span;
use boglc_frontend::typed::{self, Body, Expr};
use boglc_frontend::types::{Base, TypeId};
use std::ops::Range;

/// A part of the text, and what takes its place.
type Edit = (Range<usize>, String);

pub fn shrink(source: &str, mut still_fails: impl FnMut(&str) -> bool) -> String {
    let mut source = source.to_string();
    loop {
        let before = weight(&source);
        // Going on from the same index skips the edits that were just tried in vain.
        let mut index = 0;
        let mut pending = edits(&source);
        while let Some(edit) = pending.get(index) {
            let candidate = apply(&source, edit);
            if weight(&candidate) < weight(&source) && still_fails(&candidate) {
                source = candidate;
                pending = edits(&source);
            } else {
                index += 1;
            }
        }
        if weight(&source) == before {
            return source;
        }
    }
}

/// A generated name weighs more than most literals, since it keeps its definition alive.
fn weight(source: &str) -> usize {
    let is_name =
        |word: &&str| word.starts_with(char::is_lowercase) && word.ends_with(char::is_numeric);
    source.len() + 20 * source.split([' ', '\n', '(', ')', ',']).filter(is_name).count()
}

fn apply(source: &str, (range, replacement): &Edit) -> String {
    [&source[..range.start], replacement, &source[range.end..]].concat()
}

/// The boldest come first.
fn edits(source: &str) -> Vec<Edit> {
    let mut edits = deletions(source, "\n\n");
    if let Ok(Ok(reference)) = catching_panics(|| Ok(Reference::new(source))) {
        let mut editor = Editor { source, program: &reference.program, edits: &mut edits };
        editor.definitions();
    }
    edits.extend(deletions(source, "\n"));
    edits
}

fn deletions(source: &str, separator: &str) -> Vec<Edit> {
    let mut end = 0;
    let deletion = |piece: &str| {
        end += piece.len();
        (end - piece.len()..end, String::new())
    };
    source.split_inclusive(separator).map(deletion).collect()
}

fn bytes(span: Span) -> Range<usize> {
    span.start as usize..span.end as usize
}

struct Editor<'a> {
    source: &'a str,
    program: &'a typed::Program,
    edits: &'a mut Vec<Edit>,
}

impl Editor<'_> {
    fn definitions(&mut self) {
        let entry = self.program.entry.map(|entry| &self.program.definitions[entry].body);
        let all = self.program.definitions.values().map(|definition| &definition.body);
        for body in entry.into_iter().chain(all) {
            match body {
                Body::Expression(expr) => self.expression(expr),
                Body::Board(equations) => equations.iter().for_each(|e| self.expression(&e.value)),
            }
        }
    }

    fn expression(&mut self, expr: &Expr) {
        let literal = self.literal(expr.ty);
        self.edits.extend(literal.map(|literal| (bytes(expr.span), literal)));
        let mut parts = Vec::new();
        for child in expr.children() {
            parts.push(child);
            parts.extend(child.children());
        }
        for part in parts {
            if self.program.types.is_subtype(part.ty, expr.ty) {
                let text = &self.source[bytes(part.span)];
                self.edits.push((bytes(expr.span), text.into()));
                self.edits.push((bytes(expr.span), format!("({text})")));
            }
        }
        for child in expr.children() {
            self.expression(child);
        }
    }

    fn literal(&self, ty: TypeId) -> Option<String> {
        let ty = &self.program.types[ty];
        Some(match &ty.base {
            None => self.program.symbols[*ty.symbols.first()?].clone(),
            Some(Base::Int) => "1".into(),
            Some(Base::Bool) => "True".into(),
            Some(Base::Board) => "start".into(),
            Some(Base::Tuple(elements)) => {
                let elements = elements.iter().map(|&element| self.literal(element));
                format!("({})", elements.collect::<Option<Vec<_>>>()?.join(", "))
            }
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_program_shrinks_to_little_more_than_what_matters() {
        let matters = |source: &str| source.contains("place(") && Reference::new(source).is_ok();
        let sources = (0..).map(|seed| boglc_generator::generate(seed).source);
        for source in sources.filter(|source| source.len() > 2000 && matters(source)).take(5) {
            let small = shrink(&source, matters);
            assert!(matters(&small) && small.len() < source.len() / 2, "{small}");
        }
    }
}
