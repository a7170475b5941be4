//! What the runtime needs to know to talk to the player.

use boglc_abi::Base;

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
}

#[derive(Clone, Debug)]
pub struct TypeDescription {
    pub base: Base,
    pub elements: Vec<usize>,
    pub symbols: Vec<i64>,
}
