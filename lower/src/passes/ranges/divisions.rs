//! Takes a remainder from the quotient of the same numbers, where a function needs both. It hides
//! the remainder's range, so it comes after the last use of ranges.

use crate::ir::builder::{Appender, Emit};
use crate::ir::{Binary, Function, Op, Operands, Values};
use rustc_hash::FxHashSet;

pub fn run(function: &mut Function) -> bool {
    let quotients: FxHashSet<(Op, Values)> = (function.instructions())
        .filter(|instruction| matches!(instruction.op, Op::Quotient(_)))
        .map(|instruction| (instruction.op, instruction.arguments.clone()))
        .collect();
    let mut changed = false;
    for block in function.blocks.keys().filter(|_| !quotients.is_empty()) {
        for instruction in std::mem::take(&mut function.blocks[block].instructions) {
            let arguments = &instruction.arguments;
            // The least Int has a remainder by -1, but no quotient.
            if let Op::Remainder(known) = instruction.op
                && (known != Operands::Any || arguments[1].constant() > Some(0))
                && quotients.contains(&(Op::Quotient(known), arguments.clone()))
            {
                let mut code = Appender { function, block, site: instruction.site };
                let quotient = code.emit(Op::Quotient(known), arguments);
                let whole = code.binary(Binary::Multiply, quotient, arguments[1]);
                let remainder = code.binary(Binary::Subtract, arguments[0], whole);
                code.define_as(instruction.results[0], remainder);
                changed = true;
            } else {
                function.blocks[block].instructions.push(instruction);
            }
        }
    }
    changed
}
