//! The contract between generated code and the runtime. Both sides compile against it.
//!
//! The game's object defines one symbol, [`GAME_SYMBOL`], a [`Game`]. The runtime owns the
//! process: it starts, calls [`Game::entry`] on a large stack, and serves each [`Service`].
//!
//! # Values
//!
//! The runtime knows nothing of layouts. A value crosses as a sequence of 64-bit words:
//!
//! | type | words |
//! | --- | --- |
//! | with symbols | the symbol's number; or [`Game::base_tag`] and then the base's words |
//! | `Int` | the number |
//! | `Bool` | 0 or 1 |
//! | tuple | each element's words |
//! | `Board` | each cell's words, row by row |

#![no_std]

pub mod leb128;

pub const GAME_SYMBOL: &str = "bogl_game";
pub const PLAYTEST_SYMBOL: &str = "bogl_playtest";

/// A run of `len` items in the game's constant data.
#[repr(C)]
pub struct Slice<T> {
    pub start: *const T,
    pub len: u64,
}

/// UTF-8. A file name may hold control characters.
pub type Text = Slice<u8>;

#[repr(C)]
pub struct Game {
    pub name: Text,
    /// Plays the game. It ends by putting the result's words, and returns.
    pub entry: unsafe extern "C" fn(),
    /// All of the game's variables. To play again from the start, the runtime zeroes them,
    /// takes back what [`Service::Allocate`] gave, and calls `entry` on an empty stack.
    pub state: Slice<u8>,
    /// Enough stack for the promised depth of recursion.
    pub stack_bytes: u64,
    /// Indexed by symbol number.
    pub symbols: Slice<Text>,
    /// The tag of a value that is not a symbol.
    pub base_tag: u64,
    pub types: Slice<Type>,
    /// Indices into `types`.
    pub input_type: u64,
    pub result_type: u64,
    pub content_type: u64,
    pub board_width: u64,
    pub board_height: u64,
    /// The entry function's parameters; none when the entry is a value. Before it calls `entry`,
    /// the runtime queues their words, in order, for [`Service::Take`].
    pub parameters: Slice<Parameter>,
    pub files: Slice<Text>,
    /// To name the culprit when recursion goes too deep.
    pub recursive_functions: Slice<RecursiveFunction>,
    pub cpu_features: Slice<CpuFeature>,
    /// Indexed by the argument of [`Service::Show`].
    pub shows: Slice<Shown>,
    /// 1 if the program can draw, and so calls [`Service::Seed`]; otherwise 0.
    pub draws: u64,
    /// Stretches of code, each with the function to name when Ctrl-C lands in it, or in
    /// something that it called and that has no entry.
    pub running: Slice<RecursiveFunction>,
    /// Runs in place of an ordinary session, and gives the exit status. It is null or
    /// [`PLAYTEST_SYMBOL`], so a linker leaves that code out of other games.
    pub host: Option<extern "C" fn() -> u8>,
}

/// What one `show` displays. A text has a piece before, between and after its values. An
/// expression has no pieces and one value, which is drawn if it is a board.
#[repr(C)]
pub struct Shown {
    pub pieces: Slice<Text>,
    /// Indices into [`Game::types`].
    pub types: Slice<u64>,
}

#[repr(C)]
pub struct Type {
    pub base: Base,
    /// For a tuple: indices into [`Game::types`].
    pub elements: Slice<u64>,
    /// Symbol numbers, in the order of their declaration.
    pub symbols: Slice<u64>,
}

#[repr(u64)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Base {
    None,
    Int,
    Bool,
    Board,
    Tuple,
}

#[repr(C)]
pub struct Parameter {
    pub name: Text,
    pub ty: u64,
}

/// A line of a source file, as one word.
#[repr(transparent)]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Site(pub u64);

impl Site {
    pub const fn new(file: u32, line: u32) -> Self {
        Self((file as u64) << 32 | line as u64)
    }

    /// An index into [`Game::files`].
    pub const fn file(self) -> u32 {
        (self.0 >> 32) as u32
    }

    /// From 1; 0 for code that the compiler added.
    pub const fn line(self) -> u32 {
        self.0 as u32
    }
}

#[repr(C)]
pub struct RecursiveFunction {
    pub name: Text,
    pub site: Site,
    pub code: Slice<u8>,
}

/// Something that the game's code needs of the processor: one bit of one word.
#[repr(C)]
pub struct CpuFeature {
    pub name: Text,
    pub word: CpuWord,
    pub bit: u64,
}

#[repr(u64)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CpuWord {
    /// x86-64 `cpuid`, by leaf and register.
    Leaf1Ecx,
    Leaf7Ebx,
    Leaf7Ecx,
    ExtendedLeaf1Ecx,
    /// x86-64: the register state that the system saves; 0 without `xgetbv`.
    Xcr0,
    /// aarch64 `AT_HWCAP`.
    Hwcap,
}

#[repr(u64)]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Fault {
    ZeroDivisor,
    /// The least Int divided by -1.
    Overflow,
    /// `!` outside the board; comes with the position.
    GetOutsideBoard,
    /// `place` outside the board; comes with the position.
    PlaceOutsideBoard,
    Hole,
    /// Recursion that was compiled to a loop went too deep. Comes with an index into
    /// [`Game::recursive_functions`].
    Recursion,
    /// `random` of less than 1; comes with that bound.
    Random,
    /// As [`Self::GetOutsideBoard`], within an argument of `and` or `or`.
    GetOutsideBoardInOperand,
    /// As [`Self::PlaceOutsideBoard`], within an argument of `and` or `or`.
    PlaceOutsideBoardInOperand,
}

/// What a game that checks its memory reports about a board's block.
#[repr(u64)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BlockEvent {
    Allocated,
    Used,
    Freed,
    /// The game has ended, so every block must have been freed. Comes with a null block.
    Finished,
}

/// The start of a board's block. Cells follow it.
#[repr(C)]
pub struct BlockHeader {
    /// The number of references less one, with the top bit set if the game keeps the board for
    /// good. On the free list, the next free block.
    pub other_owners: u64,
    /// Belongs to [`Service::CheckBlock`]. It is 0 in fresh memory and in a constant board,
    /// which may be used but never freed.
    pub check_state: u64,
}

/// The runtime's entry points: 64-bit arguments, passed as on Linux whatever the system.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Service {
    /// `fn(site: Site)`: reads one `Input` and queues its words for `Take`.
    ReadInput,
    /// `fn() -> u64`: the next queued word.
    Take,
    /// `fn(word: u64)`: the next word of something to show, or of the result.
    Put,
    /// `fn()`: shows the board whose words were just put.
    ShowBoard,
    /// `fn(fault: Fault, site: Site, x: i64, y: i64) -> !`
    Fail,
    /// `fn(bytes: u64) -> *mut u8`: zeroed, 16-byte aligned memory. The game recycles it itself.
    Allocate,
    /// `fn(event: BlockEvent, block: *mut BlockHeader)`: stops the game on a board that is
    /// leaked, freed twice or used after it was freed.
    CheckBlock,
    /// `fn(index: u64)`: displays that one of [`Game::shows`], whose values' words were just put.
    Show,
    /// `fn() -> u64`: the seed. A game that draws calls it once, as it starts.
    Seed,
}

impl Service {
    pub const fn symbol(self) -> &'static str {
        match self {
            Self::ReadInput => "bogl_read_input",
            Self::Take => "bogl_take",
            Self::Put => "bogl_put",
            Self::ShowBoard => "bogl_show_board",
            Self::Fail => "bogl_fail",
            Self::Allocate => "bogl_allocate",
            Self::CheckBlock => "bogl_check_block",
            Self::Show => "bogl_show",
            Self::Seed => "bogl_seed",
        }
    }
}
