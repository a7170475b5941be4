//! The IR: functions in SSA form over four scalar types, with block parameters for joins.
//!
//! Tuples are flattened and tags are explicit, so no subtyping is left.

pub(crate) mod builder;
mod function;
mod grid;
mod interface;
mod op;
mod print;

pub use boglc_abi::{Fault, Service, Site};
pub use function::{Block, BlockData, Edge, Exit, Function, Instruction, Role, Values, Variable};
pub use grid::Grid;
pub use interface::{Definition, Interface, Shown, TypeDescription};
pub(crate) use op::floor_division;
pub use op::{Binary, Comparison, Lines, Op, Operands, Reuse};

use cranelift_entity::{PrimaryMap, entity_impl};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FunctionId(u32);
entity_impl!(FunctionId, "f");

#[derive(Clone, Debug)]
pub struct Module {
    pub functions: PrimaryMap<FunctionId, Function>,
    /// Takes no arguments and returns nothing: values cross through the runtime's services.
    pub entry: FunctionId,
    /// How a block stores each scalar of `Content`. Empty when boards are bit planes.
    pub fields: Vec<Field>,
    /// For how many of its cells' numbers, from 0, a block also keeps a bit mask of each row.
    pub row_masks: u32,
    /// For how many it keeps a log of the cells set to that number since its last search. Every
    /// line that is longer than the log's longest passes through one of those cells.
    ///
    /// The log of number 0 is never trusted, so that a block of zeros needs no data in the file.
    pub line_logs: u32,
    /// The boards that [`Value::Constant`] can name: for each, every cell's scalars, row by row.
    /// One with no scalars is all zeros.
    pub constant_boards: Vec<Vec<i64>>,
    /// How many words the game keeps at the very end of its variables, where a host can find them.
    pub notes: u32,
    pub interface: Interface,
    pub grid: Grid,
}

impl Module {
    /// The note that is the state of [`Op::Draw`].
    pub const GENERATOR: u32 = 0;
    /// The greatest length in an [`Op::HasRun`].
    pub const LONGEST_MASKED_RUN: i64 = 16;
    /// How many cells a log holds: a power of two.
    pub const LOG_CAPACITY: i64 = 4;

    /// If a block's cell is one number that is never negative, a bound above it.
    pub fn cell_numbers(&self) -> Option<i64> {
        match self.fields[..] {
            [Field { least: 0.., greatest, .. }] => greatest.checked_add(1),
            _ => None,
        }
    }

    /// The size of a block's cells.
    pub(crate) fn cell_bytes(&self) -> i64 {
        let cell: i64 = self.fields.iter().map(|field| i64::from(field.width().bytes())).sum();
        self.grid.cell_count() * cell
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Ty {
    /// An `Int`, or 64 cells of a bit plane.
    Int,
    Bool,
    /// A symbol's program-wide number, or the base tag.
    Tag,
    /// A counted reference to a block of cells.
    Board,
    /// Sixteen bytes of cells. Arithmetic works on each lane, and a cell is read or set with those
    /// after it. A comparison gives all ones or all zeros, by which a select chooses.
    Lanes(Width),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Value {
    Variable(Variable),
    /// For a board, an index into [`Module::constant_boards`].
    Constant(Ty, i64),
}

impl Value {
    pub const TRUE: Self = Self::bool(true);
    pub const FALSE: Self = Self::bool(false);

    pub const fn int(number: i64) -> Self {
        Self::Constant(Ty::Int, number)
    }

    pub const fn bool(truth: bool) -> Self {
        Self::Constant(Ty::Bool, truth as i64)
    }

    pub const fn tag(number: i64) -> Self {
        Self::Constant(Ty::Tag, number)
    }

    /// What fills the payload of a symbol, so that equal values have equal scalars.
    pub const fn zero(ty: Ty) -> Self {
        Self::Constant(ty, 0)
    }

    pub fn constant(self) -> Option<i64> {
        match self {
            Self::Constant(_, number) => Some(number),
            Self::Variable(_) => None,
        }
    }

    pub fn variable(self) -> Option<Variable> {
        match self {
            Self::Variable(variable) => Some(variable),
            Self::Constant(..) => None,
        }
    }
}

impl From<Variable> for Value {
    fn from(variable: Variable) -> Self {
        Self::Variable(variable)
    }
}

/// One array of a block: the same scalar of every cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Field {
    pub ty: Ty,
    pub least: i64,
    pub greatest: i64,
}

impl Field {
    pub fn width(self) -> Width {
        Width::holding(self.least, self.greatest)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Width {
    U8,
    I8,
    I16,
    I32,
    I64,
}

impl Width {
    pub fn bytes(self) -> u32 {
        match self {
            Self::U8 | Self::I8 => 1,
            Self::I16 => 2,
            Self::I32 => 4,
            Self::I64 => 8,
        }
    }

    /// The least and greatest number that fits.
    pub fn bounds(self) -> (i64, i64) {
        let unused_bits = 64 - 8 * self.bytes();
        match self {
            Self::U8 => (0, u8::MAX.into()),
            _ => (i64::MIN >> unused_bits, i64::MAX >> unused_bits),
        }
    }

    pub fn holding(least: i64, greatest: i64) -> Self {
        let fits = |width: &Self| width.bounds().0 <= least && greatest <= width.bounds().1;
        [Self::U8, Self::I8, Self::I16, Self::I32].into_iter().find(fits).unwrap_or(Self::I64)
    }
}
