//! Lines that were probably meant as examples, and that [`find`] passes over.

use super::{find, is_space, uncommented_lines};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::source::{FileId, Sources, Span};
use crate::wording::warnings;
use rustc_hash::FxHashSet;

/// A warning for each. `file` is a program, or a file of examples alone.
pub fn near_misses(sources: &Sources, file: FileId) -> Vec<Diagnostic> {
    let text = sources.text(file);
    let examples = find(text);
    let read: FxHashSet<_> = examples
        .iter()
        .flat_map(|example| example.line..=example.line + example.inputs.len())
        .collect();
    let (mut found, mut follows_miss) = (Diagnostics::default(), false);
    for (number, (start, line)) in (1..).zip(uncommented_lines(text)) {
        let miss = line.filter(|_| !read.contains(&number)).and_then(mark);
        if let Some((mark, length)) = miss {
            let span = Span { file, start, end: start + length as u32 };
            let is_exact = sources.slice(span).split(is_space).collect::<String>() == "--<<<";
            match is_exact {
                true if follows_miss => {}
                true => found.push(warnings::input_without_example(span)),
                false => found.push(warnings::mistyped_example(span, mark)),
            }
        }
        follows_miss = miss.is_some();
    }
    found.into_sorted()
}

/// The mark that the start of `line` looks like, and the length of that start.
fn mark(line: &str) -> Option<(&'static str, usize)> {
    let arrows = line.trim_start_matches(|c| is_space(c) || "-‐‑‒–—―−#/".contains(c));
    let has_opener = !line[..line.len() - arrows.len()].chars().all(is_space);
    [(">>>", ">»›＞"), ("<<<", "<«‹＜")].into_iter().find_map(|(mark, alike)| {
        let rest = arrows.trim_start_matches(|c| is_space(c) || alike.contains(c));
        let written = &line[..line.len() - rest.len()];
        let weight = |c| if "»«".contains(c) { 2 } else { usize::from(alike.contains(c)) };
        // One arrow is a quotation or a comparison, unless a comment has nothing but a call after it.
        let is_call = has_opener
            && line.trim_start().starts_with("-- >")
            && rest.trim_end().ends_with(')')
            && rest
                .split_once('(')
                .is_some_and(|(name, _)| name.chars().all(char::is_alphanumeric));
        let is_meant = match written.chars().map(weight).sum() {
            0 | 6.. => false,
            1 => is_call,
            _ => rest.contains(char::is_alphanumeric),
        };
        is_meant.then_some((mark, written.trim_end_matches(is_space).len()))
    })
}
