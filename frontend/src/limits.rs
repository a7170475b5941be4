//! What the compiler refuses for its size. The table in `docs/language.md` lists these.

/// The stack that every function of this crate may need, since they recurse on nesting.
pub const STACK_BYTES: usize = 1 << 30;

/// Of one file, as UTF-8.
pub const SOURCE_BYTES: usize = 4 << 20;

/// The height of an expression or a type. Each `else if` and each term of a sum adds one.
pub const NESTING: u32 = 5_000;

pub const BOARD_CELLS: u64 = 1 << 22;

/// A board's cells times the scalars of its `Content`.
pub const BOARD_SCALARS: u64 = 1 << 24;

/// The flattened size of any type. An `Int`, a `Bool`, a `Board` and a tag count one each.
pub const TYPE_SCALARS: u32 = 1_024;

pub const SYMBOLS: usize = 10_000;

/// The symbols and tuple elements of all distinct types together.
pub const TYPE_PARTS: usize = 1 << 24;

/// The state variables of all the loops in one file together.
pub const LOOP_VARIABLES: usize = 250_000;

/// How many expressions are checked again, in all, because a loop's state grew wider.
pub const WIDENING_STEPS: usize = 2_000_000;

/// The errors, and apart from them the warnings, that one run reports.
pub const DIAGNOSTICS: usize = 100;
