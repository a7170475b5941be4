//! Values written out.

use crate::Generator;
use crate::code::Code;
use crate::range::Range;
use crate::types::{Base, Type};

/// Every program has this board, so that any type has a value close at hand.
pub const FIRST_BOARD: &str = "start";

impl Generator {
    /// Unless the type holds a board, this is also a line of input.
    pub(crate) fn literal(&mut self, ty: &Type) -> Code {
        if let Some(symbol) = self.maybe_symbol(ty) {
            return symbol;
        }
        match ty.base.as_ref().expect("a type with no base gives a symbol") {
            Base::Int(range) => Code::int(self.dice.within(*range)),
            Base::Bool => Code::atom(self.dice.pick(&["True", "False"])),
            Base::Board => {
                self.spend_on_board();
                Code::atom(FIRST_BOARD)
            }
            Base::Tuple(elements) => {
                Code::tuple(elements.iter().map(|element| self.literal(element)).collect())
            }
        }
    }

    /// Always a symbol if the type has no base.
    pub(crate) fn maybe_symbol(&mut self, ty: &Type) -> Option<Code> {
        if ty.base.is_some() && self.dice.percent(65) {
            return None;
        }
        let last = ty.symbols.last().filter(|_| self.dice.percent(15));
        let &symbol = last.or_else(|| self.dice.any(&ty.symbols))?;
        Some(Code::atom(&self.world.symbols[symbol]))
    }

    /// A number, in any of its spellings.
    pub(crate) fn number(&mut self, value: i64) -> Code {
        let text = match self.dice.below(40) {
            0..20 if value == self.world.width => "width".into(),
            20.. if value == self.world.height => "height".into(),
            0 if value >= 0 => format!("{value:#x}"),
            1 if value >= 0 => format!("{value:#o}"),
            _ => return Code::int(value),
        };
        Code::atom(text).within(Range::exactly(value))
    }
}
