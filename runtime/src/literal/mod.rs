//! Reading and writing literals, such as `((1, 2), Up)` and `[X, O; Empty, X]`.

pub mod describe;
mod mistake;
mod syntax;
#[cfg(test)]
mod tests;
mod word;
pub mod write;

use alloc::vec::Vec;

use boglc_abi::Base;

use self::syntax::{Kind, Node};
pub use self::{
    mistake::Mistake,
    word::{has_name, names},
};
use crate::{
    schema::Ty,
    text::lines::MAX_LINE_BYTES,
    value::{Head, Words, part_types},
};

/// Reads literals. It keeps its memory from one line to the next, and nothing else.
#[derive(Default)]
pub struct Parser {
    nodes: Vec<Node>,
    /// Whether the start of a name will do, if no other starts so.
    pub(crate) takes_starts: bool,
}

impl Parser {
    /// Replaces `words` with those of the value that `line` spells.
    pub fn parse<'a>(
        &mut self,
        line: &'a str,
        ty: Ty<'a>,
        words: &mut Words,
    ) -> Result<(), Mistake<'a>> {
        words.0.clear();
        // No encoding grows more than threefold on its way to UTF-8.
        if line.len() > 3 * MAX_LINE_BYTES {
            return Err(Mistake::Unexpected { text: line, expected: ty });
        }
        syntax::parse(line, &mut self.nodes)
            .and_then(|()| {
                Checker { line, nodes: &self.nodes, words, takes_starts: self.takes_starts }
                    .value(0, ty)
            })
            .map_err(|mistake| mistake::look_alike(line).unwrap_or(mistake))
    }
}

struct Checker<'a, 'b> {
    line: &'a str,
    nodes: &'b [Node],
    words: &'b mut Words,
    takes_starts: bool,
}

impl<'a> Checker<'a, '_> {
    fn value(&mut self, mut index: usize, ty: Ty<'a>) -> Result<(), Mistake<'a>> {
        while matches!(self.nodes[index], Node { kind: Kind::Round | Kind::Line, children: 1, .. })
        {
            index += 1;
        }
        let node = self.nodes[index];
        let text = node.text(self.line);
        let head = match (node.kind, ty.base()) {
            (Kind::Word, _) => word::parse(text, ty, self.takes_starts)?,
            (Kind::Round | Kind::Line, Base::Tuple) => Head::Tuple,
            (Kind::Square | Kind::Line, Base::Board) => Head::Board,
            _ => return Err(Mistake::Unexpected { text, expected: ty }),
        };
        self.push_head(head, ty);

        let wrong_size = Mistake::WrongSize { text, expected: ty };
        let mut child = index + 1;
        let mut count = 0;
        for part in part_types(ty, head) {
            let starts_row = head == Head::Board && count > 0 && count % ty.schema.board_width == 0;
            if count == node.children as usize || self.nodes[child].follows_semicolon != starts_row
            {
                return Err(wrong_size);
            }
            self.value(child, part)?;
            child = self.nodes[child].after as usize;
            count += 1;
        }
        if count == node.children as usize { Ok(()) } else { Err(wrong_size) }
    }

    fn push_head(&mut self, head: Head, ty: Ty) {
        if ty.has_symbols() && !matches!(head, Head::Symbol(_)) {
            self.words.push(ty.schema.base_tag);
        }
        match head {
            Head::Symbol(number) => self.words.push(number),
            Head::Int(number) => self.words.push(number as u64),
            Head::Bool(truth) => self.words.push(truth.into()),
            Head::Tuple | Head::Board => {}
        }
    }
}
