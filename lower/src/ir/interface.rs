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
}

#[derive(Clone, Debug)]
pub struct TypeDescription {
    pub base: Base,
    pub elements: Vec<usize>,
    pub symbols: Vec<i64>,
}
