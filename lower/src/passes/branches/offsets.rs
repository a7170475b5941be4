//! Works `x + 1` and `x < 9` out afresh in each block that uses them. Either is cheaper than the
//! register that it would hold, and a comparison then fuses with its jump.

use crate::analysis::cfg::Cfg;
use crate::analysis::definitions::{Definitions, homes};
use crate::analysis::loops::{innermost, loops};
use crate::ir::builder::{Appender, Emit};
use crate::ir::{Binary, Block, Exit, Function, Instruction, Op, Value, Values, Variable};
use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashMap;

struct Copier {
    /// How to work each cheap variable out, and where it first was.
    cheap: FxHashMap<Variable, (Op, Values, Block)>,
    /// The header of the innermost loop around each block.
    headers: SecondaryMap<Block, Option<Block>>,
    copies: FxHashMap<Variable, Value>,
}

pub fn run(function: &mut Function) {
    test_stepped_counters(function);
    let (homes, loops) = (homes(function), loops(&Cfg::new(function)));
    let headers = innermost(&loops)
        .iter()
        .map(|(block, found)| (block, found.map(|found| found.header)))
        .collect();
    let is_cheap = |instruction: &&Instruction| {
        matches!(instruction.op, Op::Binary(Binary::Add) | Op::Compare(_))
            && instruction.arguments[1].constant().is_some()
    };
    let cheap = function
        .instructions()
        .filter(is_cheap)
        .map(|i| (i.results[0], (i.op, i.arguments.clone(), homes[i.results[0]])));
    let mut copier = Copier { cheap: cheap.collect(), headers, copies: FxHashMap::default() };
    for block in function.blocks.keys() {
        copier.copies.clear();
        for mut instruction in std::mem::take(&mut function.blocks[block].instructions) {
            let code = &mut Appender { function, block, site: instruction.site };
            instruction.arguments.iter_mut().for_each(|value| copier.localise(code, value));
            function.blocks[block].instructions.push(instruction);
        }
        let mut exit = std::mem::take(&mut function.blocks[block].exit);
        let code = &mut Appender { site: function.blocks[block].exit_site, function, block };
        exit.edit_values(|value| copier.localise(code, value));
        function.blocks[block].exit = exit;
    }
}

impl Copier {
    fn localise(&mut self, code: &mut Appender, value: &mut Value) {
        let Value::Variable(variable) = *value else { return };
        let Some((op, mut operands, home)) = self.cheap.get(&variable).cloned() else { return };
        // A sum from outside a loop is worth its register there.
        if home == code.block
            || op == Op::Binary(Binary::Add) && self.headers[home] != self.headers[code.block]
        {
            return;
        }
        if !self.copies.contains_key(&variable) {
            if matches!(op, Op::Compare(_)) {
                self.localise(code, &mut operands[0]);
            }
            self.copies.insert(variable, code.emit(op, &operands));
        }
        *value = self.copies[&variable];
    }
}

/// A branch that passes `x - 1` on tests that for 0, and not `x` for 1, so that `x` can end there.
fn test_stepped_counters(function: &mut Function) {
    let definitions = Definitions::new(function);
    let test = |block: Block| {
        let Exit::Branch(condition, edges) = &function.blocks[block].exit else { return None };
        let (Op::Compare(comparison), &[old, Value::Constant(_, end)]) =
            definitions.of(*condition)?
        else {
            return None;
        };
        let sent = edges.iter().flat_map(|edge| &edge.arguments);
        let mut stepped = sent.map(|&new| (new, definitions.split_offset(new)));
        let (new, (_, step)) = stepped.find(|&(new, (root, _))| root == old && new != old)?;
        comparison.is_equality().then_some((block, comparison, new, end.wrapping_add(step)))
    };
    let tests: Vec<_> = function.blocks.keys().filter_map(test).collect();
    for (block, comparison, new, end) in tests {
        let site = function.blocks[block].exit_site;
        let holds = Appender { function, block, site }.compare(comparison, new, Value::int(end));
        function.blocks[block].exit.operands_mut()[0] = holds;
    }
}
