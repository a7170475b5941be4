//! A game as CLIF, which is the same for every target.
//!
//! Addresses are 64-bit integers. A function names the others, and data, as `cranelift-module`
//! does: by [`FUNCTIONS`] or [`DATA`], and an index into [`Symbols::functions`] or [`Symbols::data`].
//!
//! [`FUNCTIONS`]: crate::symbols::FUNCTIONS
//! [`DATA`]: crate::symbols::DATA

use crate::function::{self, Game, Style};
use crate::symbols::{Routine, Symbols};
use boglc_lower::ir::{self, Site};
use cranelift_codegen::ir::Function;

pub struct Unit<'a> {
    pub module: &'a ir::Module,
    pub symbols: Symbols,
    style: Style,
}

impl<'a> Unit<'a> {
    pub fn new(module: &'a ir::Module, style: Style) -> Self {
        Self { module, symbols: Symbols::new(module, style.check_memory), style }
    }

    /// Fills an empty function, and gives the sites that its source locations index.
    pub fn write(&self, routine: Routine, into: &mut Function) -> Vec<Site> {
        let game = Game { module: self.module, symbols: &self.symbols, style: self.style };
        function::write(game, routine, into)
    }
}
