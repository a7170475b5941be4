//! A line's brackets and words, before any type is known.

use alloc::vec::Vec;

use super::Mistake;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Word,
    Round,
    Square,
    /// The whole line, which stands for outer brackets of either kind.
    Line,
}

/// Nodes are stored parent first, so that no nesting, however deep, needs recursion.
#[derive(Clone, Copy, Debug)]
pub struct Node {
    pub kind: Kind,
    pub follows_semicolon: bool,
    pub children: u32,
    /// The index after this node's last descendant. While a bracket is open: its parent's index.
    pub after: u32,
    start: u32,
    end: u32,
}

impl Node {
    pub fn text(self, line: &str) -> &str {
        &line[self.start as usize..self.end as usize]
    }
}

fn is_punctuation(c: char) -> bool {
    matches!(c, '(' | ')' | '[' | ']' | ',' | ';')
}

/// Replaces `nodes` with the tree of `line`, which is shorter than 4 GiB.
pub fn parse<'a>(line: &'a str, nodes: &mut Vec<Node>) -> Result<(), Mistake<'a>> {
    let node = |kind, start: usize, end: usize, after: usize, separator| Node {
        kind,
        follows_semicolon: separator == Some(';'),
        children: 0,
        after: after as u32,
        start: start as u32,
        end: end as u32,
    };
    nodes.clear();
    nodes.push(node(Kind::Line, 0, line.len(), 0, None));
    let (mut open, mut separator) = (0, None);
    let mut characters = line.char_indices().peekable();
    while let Some((start, c)) = characters.next() {
        match c {
            ',' | ';' | ')' | ']' if separator.is_some() => return Err(Mistake::NothingBefore(c)),
            ',' | ';' if nodes[open].children == 0 => return Err(Mistake::NothingBefore(c)),
            ',' | ';' => separator = Some(c),
            '(' | '[' => {
                nodes[open].children += 1;
                let kind = if c == '(' { Kind::Round } else { Kind::Square };
                nodes.push(node(kind, start, start, open, separator.take()));
                open = nodes.len() - 1;
            }
            ')' | ']' => open = close(nodes, open, c, start)?,
            _ if c.is_whitespace() => {}
            _ => {
                while characters
                    .next_if(|&(_, c)| !c.is_whitespace() && !is_punctuation(c))
                    .is_some()
                {}
                let end = characters.peek().map_or(line.len(), |&(end, _)| end);
                nodes[open].children += 1;
                nodes.push(node(Kind::Word, start, end, nodes.len() + 1, separator.take()));
            }
        }
    }
    match (nodes[open].kind, separator) {
        (Kind::Round, _) => Err(Mistake::Unclosed('(')),
        (Kind::Square, _) => Err(Mistake::Unclosed('[')),
        (_, Some(c)) => Err(Mistake::NothingAfter(c)),
        _ => Ok(()),
    }
}

/// Closes the innermost bracket, and gives its parent.
fn close(nodes: &mut [Node], open: usize, c: char, at: usize) -> Result<usize, Mistake<'static>> {
    let count = nodes.len() as u32;
    let node = &mut nodes[open];
    if node.kind != if c == ')' { Kind::Round } else { Kind::Square } {
        return Err(Mistake::Unopened(c));
    }
    node.end = at as u32 + 1;
    Ok(core::mem::replace(&mut node.after, count) as usize)
}
