//! Filling in a habit's words and its fixes. `$sum` is what the pattern captured, and `$sum:tight`
//! is that after a [filter](super::filters).

use super::filters;
use super::pattern::Match;
use super::words::Words;
use crate::diagnostic::Edit;
use crate::source::Span;
use crate::wording::shorten;
use std::ops::Range;

enum Piece {
    New(String),
    Kept(Range<usize>),
}

/// `None` if a filter refuses what it is given.
fn pieces(template: &str, words: &Words, found: &Match) -> Option<Vec<Piece>> {
    let split =
        |text: &'_ str| text.find(|c: char| !c.is_ascii_alphanumeric()).unwrap_or(text.len());
    let mut parts = template.split('$');
    let mut pieces = vec![Piece::New(parts.next()?.into())];
    for part in parts {
        let (name, mut rest) = part.split_at(split(part));
        let filter = rest
            .strip_prefix(':')
            .map(|after| &after[..split(after)])
            .filter(|name| !name.is_empty());
        pieces.push(match (found.part(name), filter) {
            (None, _) => Piece::New(format!("${name}")),
            (Some(range), None) => Piece::Kept(range),
            (Some(range), Some(filter)) => {
                rest = &rest[1 + filter.len()..];
                Piece::New(filters::apply(filter, words, range, found)?)
            }
        });
        pieces.push(Piece::New(rest.into()));
    }
    Some(pieces)
}

pub fn sentence(template: &str, words: &Words, found: &Match) -> Option<String> {
    let text = |piece| match piece {
        Piece::New(text) => text,
        Piece::Kept(range) => shorten(words.text(range), 40),
    };
    Some(pieces(template, words, found)?.into_iter().map(text).collect())
}

/// The edits that make the marked part `template`. What it keeps in order stays untouched, with
/// its line breaks and comments.
pub fn edits(template: &str, words: &Words, found: &Match) -> Option<Vec<Edit>> {
    let Range { start: mut done, end } = found.marked();
    let (mut edits, mut pending, mut seen) = (Vec::new(), String::new(), Vec::new());
    let first = done;
    let pieces = pieces(template, words, found)?;
    for (position, piece) in pieces.iter().enumerate() {
        match piece {
            Piece::New(text) => pending += text,
            // A second copy would ask or draw a second time.
            Piece::Kept(range)
                if seen.contains(range)
                    && range.clone().any(|at| matches!(words[at].text, "input" | "random")) =>
            {
                return None;
            }
            Piece::Kept(range) => {
                seen.push(range.clone());
                let is_passed = |later: &Piece| matches!(later, Piece::Kept(later) if (done..range.start).contains(&later.start));
                if done <= range.start
                    && range.end <= end
                    && !pieces[position..].iter().any(is_passed)
                {
                    replace(
                        words,
                        done..range.start,
                        [done > first, true],
                        &std::mem::take(&mut pending),
                        &mut edits,
                    );
                    done = range.end;
                } else {
                    pending += words.text(range.clone());
                }
            }
        }
    }
    replace(words, done..end, [done > first, false], &pending, &mut edits);
    Some(edits)
}

/// Puts `text` in place of some words. It `owns` the space before or after them if a kept part
/// stands there; otherwise a space at its end only asks that there be one. If the words are on
/// several lines, a line break in `text` says where to part it.
fn replace(words: &Words, range: Range<usize>, owns: [bool; 2], text: &str, edits: &mut Vec<Edit>) {
    let (start, next) = (range.start, range.end);
    if range.is_empty() && text.is_empty() {
        return;
    }
    let line_end = words.line_end(start).min(next);
    if line_end < next {
        let (first, rest) = text.split_once('\n').unwrap_or((text, ""));
        replace(words, start..line_end, [owns[0], false], first, edits);
        return replace(words, line_end..next, [false, owns[1] && !rest.is_empty()], rest, edits);
    }
    let previous = words[start.saturating_sub(1)].span;
    let (breaks_before, breaks_after) = (words.starts_line(start), words.starts_line(next));
    let (mut span, mut text) = (words.span(range.clone()), text);
    if range.is_empty() {
        // Between two words, it goes with the kept one.
        if owns[0] {
            span = if owns[1] && !breaks_after { previous.gap_to(span) } else { previous.after() };
            text = if breaks_after { text.trim_end_matches(' ') } else { text };
        }
        return edits.push(Edit { span, replacement: text.into() });
    }
    let is_removal = text.is_empty();
    if !breaks_before
        && (owns[0]
            || is_removal
                && (breaks_after || matches!(words[next].text, ")" | "}" | ","))
                && !owns[1])
    {
        span = previous.after().to(span);
    } else if !words.is_joined(start) {
        text = text.trim_start_matches(' ');
    }
    if !breaks_after && (owns[1] || is_removal && (breaks_before || span.start > previous.end)) {
        span = span.to(words[next].span.before());
    } else if !words.is_joined(next) || breaks_after {
        text = text.trim_end_matches(' ');
    }
    let line = words.sources.whole_lines(span);
    if text.is_empty() && words.sources.slice(line).trim() == words.sources.slice(span) {
        span = Span { end: (line.end + 1).min(words.sources.whole(line.file).end), ..line };
    }
    if words.sources.slice(span) != text {
        edits.push(Edit { span, replacement: text.into() });
    }
}
