//! The board's size and content.

use super::Checker;
use super::type_definitions::NamedType;
use crate::limits;
use crate::syntax::{Integer, ItemKind};
use crate::types::{TypeId, Types};
use crate::wording::{self, types as words};

impl Checker<'_> {
    /// ENV-BOARDDEF
    pub(super) fn define_board(&mut self) {
        let Some(&NamedType { item, written, ty: content, .. }) = self.named.get("Content") else {
            if self.excused.contains("Board") {
                (self.named.size_is_known, self.named.board.content) = (false, Types::EMPTY);
            }
            return;
        };
        let ItemKind::BoardType { width, height, .. } = item.kind else { return };
        self.named.board.content = content;
        if self.types.holds_board(content) {
            self.report(words::board_in_content(written.span));
            self.named.board.content = Types::EMPTY;
        }
        self.named.size_is_known =
            !item.broken && self.board_size_is_allowed(width, height, content);
        if self.named.size_is_known {
            (self.named.board.width, self.named.board.height) =
                (width.value as u32, height.value as u32);
        }
    }

    fn board_size_is_allowed(&mut self, width: Integer, height: Integer, content: TypeId) -> bool {
        let size = width.span.to(height.span);
        let cells = width.value.unsigned_abs().saturating_mul(height.value.unsigned_abs());
        if let Some(side) = [width, height].into_iter().find(|side| side.value < 1) {
            self.report(words::empty_board(side.span));
        } else if cells > limits::BOARD_CELLS {
            self.report(wording::limits::board_cells(size));
        } else if cells * u64::from(self.types.scalars(content)) > limits::BOARD_SCALARS {
            self.report(wording::limits::board_scalars(size));
        } else {
            return true;
        }
        false
    }
}
