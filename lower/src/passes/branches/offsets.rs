//! Works `x + 1` out afresh in each block that uses it. One add is cheaper than the register that
//! it would hold beside `x` and `x - 1`.

use crate::analysis::cfg::Cfg;
use crate::analysis::definitions::{homes, offsets};
use crate::analysis::loops::{innermost, loops};
use crate::ir::builder::{Appender, Emit};
use crate::ir::{Binary, Function, Value, Variable};
use rustc_hash::FxHashMap;

pub fn run(function: &mut Function) {
    let offsets = offsets(function);
    let (homes, loops) = (homes(function), loops(&Cfg::new(function)));
    let innermost = innermost(&loops);
    let header_around = |block| innermost[block].map(|found| found.header);
    for block in function.blocks.keys() {
        let mut copies: FxHashMap<Variable, Value> = FxHashMap::default();
        let mut localise = |code: &mut Appender, value: &mut Value| {
            if let Value::Variable(variable) = *value
                && let Some(&(root, offset)) = offsets.get(&variable)
                && homes[variable] != block
                && header_around(homes[variable]) == header_around(block)
            {
                *value = *copies
                    .entry(variable)
                    .or_insert_with(|| code.with_int(Binary::Add, root, offset));
            }
        };
        for mut instruction in std::mem::take(&mut function.blocks[block].instructions) {
            let code = &mut Appender { function, block, site: instruction.site };
            instruction.arguments.iter_mut().for_each(|value| localise(code, value));
            function.blocks[block].instructions.push(instruction);
        }
        let mut exit = std::mem::take(&mut function.blocks[block].exit);
        let code = &mut Appender { site: function.blocks[block].exit_site, function, block };
        exit.edit_values(|value| localise(code, value));
        function.blocks[block].exit = exit;
    }
}
