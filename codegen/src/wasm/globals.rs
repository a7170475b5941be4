//! The module's global variables.

use std::collections::HashMap;
use wasm_encoder::{ConstExpr, GlobalSection, GlobalType, ValType};

#[derive(Default)]
pub struct Globals {
    section: GlobalSection,
    passing: HashMap<(usize, ValType), u32>,
    resumed_loop: Option<u32>,
}

impl Globals {
    /// A new one, that starts as zero.
    pub fn add(&mut self, ty: ValType) -> u32 {
        let zero = match ty {
            ValType::I32 => ConstExpr::i32_const(0),
            ValType::I64 => ConstExpr::i64_const(0),
            _ => ConstExpr::v128_const(0),
        };
        self.section.global(GlobalType { val_type: ty, mutable: true, shared: false }, &zero);
        self.section.len() - 1
    }

    /// Holds the value at some position in a list, during a call or a return.
    pub fn passing(&mut self, position: usize, ty: ValType) -> u32 {
        let global = self.passing.get(&(position, ty)).copied().unwrap_or_else(|| self.add(ty));
        self.passing.insert((position, ty), global);
        global
    }

    /// During a re-entry, the position of the loop to go on with. Otherwise 0.
    pub fn resumed_loop(&mut self) -> u32 {
        let global = self.resumed_loop.unwrap_or_else(|| self.add(ValType::I32));
        *self.resumed_loop.insert(global)
    }

    pub fn section(&self) -> &GlobalSection {
        &self.section
    }
}
