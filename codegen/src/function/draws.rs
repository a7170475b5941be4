//! `random`: SplitMix64 (Steele, Lea and Flood, 2014), inline.

use super::Writer;
use boglc_lower::ir::Module;
use cranelift_codegen::ir::{InstBuilder, Value};

const INCREMENT: u64 = 0x9E37_79B9_7F4A_7C15;
const ROUNDS: [(i64, u64); 2] = [(30, 0xBF58_476D_1CE4_E5B9), (27, 0x94D0_49BB_1331_11EB)];

impl Writer<'_> {
    /// From 0 to below `bound`.
    pub(super) fn draw(&mut self, bound: Value) -> Value {
        let generator = self.game.symbols.state.note(Module::GENERATOR);
        let state = self.load_state(generator);
        let mut mixed = self.code.ins().iadd_imm_s(state, INCREMENT as i64);
        self.store_state(generator, mixed);
        for (shift, factor) in ROUNDS {
            mixed = self.xor_shifted(mixed, shift);
            mixed = self.code.ins().imul_imm_s(mixed, factor as i64);
        }
        mixed = self.xor_shifted(mixed, 31);
        self.code.ins().umulhi(mixed, bound)
    }

    fn xor_shifted(&mut self, word: Value, shift: i64) -> Value {
        let shifted = self.code.ins().ushr_imm_u(word, shift);
        self.code.ins().bxor(word, shifted)
    }
}
