//! What the runtime needs to know to talk to the player.

use boglc_abi::{Base, Site};

#[derive(Clone, Debug, Default)]
pub struct Interface {
    pub name: String,
    /// Indexed by symbol number. The base tag is the next number.
    pub symbols: Vec<String>,
    pub types: Vec<TypeDescription>,
    /// Indices into `types`.
    pub input: usize,
    pub result: usize,
    pub content: usize,
    pub parameters: Vec<(String, usize)>,
    pub board_width: u32,
    pub board_height: u32,
    /// Indexed by [`boglc_abi::Site::file`].
    pub files: Vec<String>,
    /// The functions that [`boglc_abi::Fault::Recursion`] can blame.
    pub recursions: Vec<(String, Site)>,
    /// Indexed by the argument of [`boglc_abi::Service::Show`].
    pub shows: Vec<Shown>,
    /// Whether the entry reaches a `random`, even one that the optimiser removes.
    pub draws: bool,
    /// Whether a number in the input is used as a column of the board.
    pub reads_column: bool,
    /// Whether it draws its own moves, and so needs the host that counts what it finds.
    pub plays_itself: bool,
    /// Those that the entry reaches, in the order of their sites.
    pub definitions: Vec<Definition>,
}

impl Interface {
    /// The definition that a line belongs to.
    pub fn definition_at(&self, site: Site) -> Option<&Definition> {
        let after = self.definitions.partition_point(|definition| definition.site.0 <= site.0);
        self.definitions[..after].last().filter(|_| site.line() != 0)
    }
}

#[derive(Clone, Debug)]
pub struct Definition {
    pub name: String,
    pub site: Site,
    /// Whether it has a `while` or is recursive, and so can be why a game does not answer.
    pub repeats: bool,
}

/// As [`boglc_abi::Shown`].
#[derive(Clone, Debug)]
pub struct Shown {
    pub pieces: Vec<String>,
    pub types: Vec<usize>,
}

#[derive(Clone, Debug)]
pub struct TypeDescription {
    pub base: Base,
    pub elements: Vec<usize>,
    pub symbols: Vec<i64>,
}
