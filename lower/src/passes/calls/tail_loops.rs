//! Turns a function's tail calls to itself into a loop.

use crate::ir::{Block, Exit, Function, FunctionId};
use crate::passes::duplicate::split_block;

pub fn run(function: &mut Function, id: FunctionId) -> bool {
    if !function.blocks.values().any(|block| block.exit.callee() == Some(id)) {
        return false;
    }
    let header = add_header(function);
    for block in function.blocks.values_mut().filter(|block| block.exit.callee() == Some(id)) {
        block.exit = Exit::jump(header, block.exit.operands());
    }
    true
}

/// Moves the entry block's code and parameters to a new block, which can be jumped to.
pub fn add_header(function: &mut Function) -> Block {
    let header = split_block(function, Function::ENTRY, 0);
    let state = function.parameters().to_vec();
    let fresh = state.iter().map(|&old| function.variables.push(function.variables[old])).collect();
    function.blocks[Function::ENTRY].parameters = fresh;
    function.blocks[header].parameters = state;
    let start = function.parameter_values(Function::ENTRY);
    function.blocks[Function::ENTRY].exit = Exit::jump(header, &start);
    header
}
