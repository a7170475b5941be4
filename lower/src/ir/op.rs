//! What an instruction can do.

use super::{Fault, FunctionId, Service};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Op {
    Binary(Binary),
    /// Rounds down. Earlier checks rule out a zero divisor and overflow.
    Quotient(Operands),
    /// Takes the divisor's sign. An earlier check rules out a zero divisor.
    Remainder(Operands),
    Compare(Comparison),
    /// `condition, if_true, if_false`; never on boards.
    Select,
    CountOnes,
    /// 64 for a word of zeros.
    LeadingZeros,
    TrailingZeros,
    /// The low bits of an Int in every lane.
    Splat,
    /// A Bool or a tag as an Int.
    Number,
    /// The tag with that number.
    Tag,
    /// `index, constants...`: the constant at that index, which must be among them.
    Lookup,
    /// `bit, words...`: the tag whose binary digits say which words have that bit.
    /// It is less than `symbols`.
    Gather {
        symbols: u32,
    },
    /// `board, numbers...`: how many cells of a block hold these numbers, one for each field.
    /// Lowering replaces it late, when it knows what the answer is compared with.
    Count,
    /// Likewise, the longest line of such cells; or with one `word`, of the bits set in it.
    LongestRun(Lines),
    /// `holds, x, y`: stops the game unless the condition holds.
    Check(Fault),
    Call(FunctionId),
    /// The value of a function that has no parameters and neither talks nor draws, computed at most once.
    /// Each use remembers again the last board that it placed.
    Shared(FunctionId),
    Service(Service),
    /// `bound`: the generator's next number, from 0 to below a positive bound.
    Draw,
    /// One of the module's [notes](super::Module::notes). Neither is ever merged, moved or dropped.
    LoadNote(u32),
    StoreNote(u32),
    /// Notes a board's scalars as the last one placed. It takes no reference;
    /// `verify/remembered.rs` has the rule that makes this safe.
    Remember,
    /// Whether a board is remembered, then its scalars. It forgets the board.
    Recall,
    /// A block whose cells must all be set before any is read.
    NewBoard,
    /// `board, index`: one field of a cell. Indices count row by row from 0.
    Cell(u32),
    /// `board, index, fields...`: the board with one cell changed.
    SetCell(Reuse),
    /// `board, index, fields...`: takes the result of a temporary `SetCell` and puts the old cell
    /// back. A last operand may name an earlier such result, which has to outlive this one.
    Undo,
    /// The same board, in a block that has no other reference.
    Unshare,
    /// `board, number`: whether `length` cells that hold the number lie in a line. It reads
    /// the [row masks](super::Module::row_masks).
    HasRun {
        lines: Lines,
        length: u32,
    },
    /// `board, number`: how many cells its [log](super::Module::line_logs) was told of, and
    /// the log's longest line. Past the capacity, the log has lost some.
    Log,
    /// `board, number, slot`: the index of a cell in the log.
    LoggedCell,
    /// `board, number, longest`: empties the log.
    RestartLog,
    /// `board, first, number`: a bit for each of `cells` cells (at most 64) from index `first`
    /// (a multiple of 64), set where the field holds the number.
    Matches {
        field: u32,
        cells: u32,
    },
    SameCells,
    Retain,
    Release,
}

/// These wrap. `And`, `Or` and `Xor` work on Bools too; shift counts are taken modulo 64.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Binary {
    Add,
    Subtract,
    Multiply,
    And,
    Or,
    Xor,
    ShiftLeft,
    ShiftRight,
    ShiftRightSigned,
    LeastUnsigned,
}

/// What is known of both operands of a division.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operands {
    Any,
    NonNegative,
    /// From 0 to `i32::MAX`.
    Small,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Comparison {
    Equal,
    NotEqual,
    Less,
    NotLess,
    /// Less, as unsigned numbers.
    Below,
    NotBelow,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Lines {
    All,
    Rows,
    Columns,
    Diagonals,
}

/// Whether `SetCell` may write into the board that it is given.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Reuse {
    /// It takes the reference, and copies if there are others.
    IfUnique,
    /// It takes the reference, which is known to be the only one.
    Always,
    /// The same, but it is no `place`: it fills a board that [`Op::NewBoard`] has just made.
    Fresh,
    /// It borrows the board and copies it.
    Never,
    /// It borrows the board and writes into it, until an [`Op::Undo`]. A constant or shared
    /// board is copied instead.
    Temporarily,
}

impl Op {
    pub fn callee(self) -> Option<FunctionId> {
        match self {
            Self::Call(callee) | Self::Shared(callee) => Some(callee),
            _ => None,
        }
    }

    /// Whether it is quick, and changes nothing but by stopping the game.
    pub(crate) fn only_reads(self) -> bool {
        self.is_arithmetic() || matches!(self, Self::Cell(_) | Self::Check(_) | Self::Lookup)
    }

    pub(crate) fn is_question(self) -> bool {
        matches!(self, Self::Count | Self::LongestRun(_))
    }

    /// Whether it works on scalars alone and cannot fault, so that it may run anywhere.
    pub(crate) fn is_arithmetic(self) -> bool {
        use Op::*;
        matches!(
            self,
            Binary(_)
                | Compare(_)
                | Select
                | CountOnes
                | LeadingZeros
                | TrailingZeros
                | Number
                | Tag
                | Gather { .. }
        )
    }
}

impl Lines {
    /// One step along each kind of line, as `(dx, dy)`.
    pub fn directions(self) -> &'static [(i64, i64)] {
        const ALL: &[(i64, i64)] = &[(1, 0), (0, 1), (1, 1), (-1, 1)];
        match self {
            Self::All => ALL,
            Self::Rows => &ALL[..1],
            Self::Columns => &ALL[1..2],
            Self::Diagonals => &ALL[2..],
        }
    }
}

impl Binary {
    pub(crate) fn is_commutative(self) -> bool {
        matches!(self, Self::Add | Self::Multiply | Self::And | Self::Or | Self::Xor)
    }

    pub(crate) fn apply(self, left: i64, right: i64) -> i64 {
        match self {
            Self::Add => left.wrapping_add(right),
            Self::Subtract => left.wrapping_sub(right),
            Self::Multiply => left.wrapping_mul(right),
            Self::And => left & right,
            Self::Or => left | right,
            Self::Xor => left ^ right,
            Self::ShiftLeft => left.wrapping_shl(right as u32),
            Self::ShiftRight => (left as u64).wrapping_shr(right as u32) as i64,
            Self::ShiftRightSigned => left.wrapping_shr(right as u32),
            Self::LeastUnsigned => (left as u64).min(right as u64) as i64,
        }
    }
}

impl Comparison {
    pub(crate) fn is_equality(self) -> bool {
        matches!(self, Self::Equal | Self::NotEqual)
    }

    pub(crate) fn negated(self) -> Self {
        match self {
            Self::Equal => Self::NotEqual,
            Self::NotEqual => Self::Equal,
            Self::Less => Self::NotLess,
            Self::NotLess => Self::Less,
            Self::Below => Self::NotBelow,
            Self::NotBelow => Self::Below,
        }
    }

    pub(crate) fn holds(self, left: i64, right: i64) -> bool {
        match self {
            Self::Equal => left == right,
            Self::Less => left < right,
            Self::Below => (left as u64) < right as u64,
            _ => !self.negated().holds(left, right),
        }
    }
}

/// The quotient, rounded down, and the remainder.
pub fn floor_division(left: i64, right: i64) -> Option<(i64, i64)> {
    let (quotient, remainder) = (left.checked_div(right)?, left.checked_rem(right)?);
    let was_rounded_up = remainder != 0 && (remainder < 0) != (right < 0);
    Some(if was_rounded_up { (quotient - 1, remainder + right) } else { (quotient, remainder) })
}
