//! Typed program to a typed, printable, verifiable IR, and the optimiser over that IR.

mod analysis;
pub mod ir;
mod layout;
mod passes;
mod searches;
mod translate;
mod verify;

pub use translate::playtest;
pub use verify::verify;

use boglc_frontend::source::Sources;
use boglc_frontend::typed::Program;

#[derive(Clone, Copy, Debug)]
pub struct Options {
    pub optimise: bool,
    pub boards: Boards,
}

/// Which of the boards that `place` makes are shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Boards {
    /// The latest, before each read and before the result.
    Last,
    Each,
    None,
}

/// Lowers what the program's entry reaches.
///
/// # Panics
///
/// If the program was checked without an entry.
pub fn lower(program: &Program, sources: &Sources, options: &Options) -> ir::Module {
    let mut module = translate::translate(program, sources, options.boards);
    passes::run(&mut module, options.optimise);
    module
}
