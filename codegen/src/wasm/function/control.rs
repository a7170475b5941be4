//! Calls, and the exits of blocks.

use super::{Writer, callee};
use crate::wasm::code::Op;
use cranelift_codegen::ir::{Block, BlockCall, Inst, InstructionData, Opcode, Value};
use wasm_encoder::Instruction::{Call, I32Const, I32Eq, I32GeU, Return, ReturnCall, Unreachable};

impl Writer<'_> {
    pub(super) fn control(&mut self, instruction: Inst) -> Option<()> {
        let dfg = &self.function.dfg;
        match dfg.insts[instruction] {
            InstructionData::Jump { destination, .. } => self.leave_by(destination),
            InstructionData::Brif { arg, blocks, .. } => self.branch(arg, blocks),
            InstructionData::BranchTable { arg, table, .. } => {
                let table = &dfg.jump_tables[table];
                self.branch_table(arg, table.as_slice(), table.default_block());
            }
            InstructionData::Call { opcode, .. } => {
                let index = self.links.functions[callee(self.function, instruction)?];
                self.send(dfg.inst_args(instruction));
                self.emit([if opcode == Opcode::Call { Call(index) } else { ReturnCall(index) }]);
            }
            InstructionData::MultiAry { opcode: Opcode::Return, .. } => {
                self.send(dfg.inst_args(instruction));
                self.emit([Return]);
            }
            InstructionData::Trap { .. } => self.emit([Unreachable]),
            _ => return None,
        }
        Some(())
    }

    pub(super) fn dispatch(&mut self, entries: &[Block]) {
        let targets = entries.iter().map(|&entry| self.flow.places[entry].position).collect();
        self.code.extend([Op::Get(self.case), Op::BranchTable(targets)]);
    }

    fn branch(&mut self, condition: Value, [then, otherwise]: [BlockCall; 2]) {
        let is_inverted = self.target(then) == self.position + 1;
        let [taken, other] = if is_inverted { [otherwise, then] } else { [then, otherwise] };
        self.push_condition(condition, is_inverted);
        let [is_cold, is_other_cold] =
            [taken, other].map(|edge| self.function.layout.is_cold(self.block(edge)));
        if is_cold != is_other_cold {
            self.code.push(Op::Hint(is_other_cold));
        }
        self.leave_if(taken);
        self.leave_by(other);
    }

    fn branch_table(&mut self, index: Value, cases: &[BlockCall], default: BlockCall) {
        let (index, edges) = (self.hold(index), cases.iter().chain([&default]));
        // A table cannot move values, so an edge that does is taken before it.
        for (case, &edge) in edges.clone().enumerate() {
            if !self.is_plain(edge) {
                let test = if case < cases.len() { I32Eq } else { I32GeU };
                self.code.push(Op::Get(index));
                self.emit([I32Const(case as i32), test]);
                self.leave_if(edge);
            }
        }
        let targets = edges.map(|&edge| self.target(edge)).collect();
        self.code.extend([Op::Get(index), Op::BranchTable(targets)]);
    }

    fn leave_if(&mut self, edge: BlockCall) {
        if self.is_plain(edge) {
            return self.code.push(Op::BranchIf(self.target(edge)));
        }
        self.code.push(Op::If);
        self.move_arguments(edge);
        self.code.extend([Op::Branch(self.target(edge)), Op::End]);
    }

    fn leave_by(&mut self, edge: BlockCall) {
        self.move_arguments(edge);
        if self.target(edge) != self.position + 1 {
            self.code.push(Op::Branch(self.target(edge)));
        }
    }

    /// All are read before any is written, since one may be another's parameter.
    fn move_arguments(&mut self, edge: BlockCall) {
        let moves = self.moves(edge);
        moves.iter().for_each(|&(argument, _)| self.push(argument));
        for &(_, parameter) in moves.iter().rev() {
            let local = self.local(parameter);
            self.code.push(Op::Set(local));
        }
        if let Some((_, case)) = self.flow.places[self.block(edge)].dispatch {
            self.code.extend([Op::Plain(I32Const(case as i32)), Op::Set(self.case)]);
        }
    }

    /// Each argument that is not already in its parameter, with that parameter.
    fn moves(&self, edge: BlockCall) -> Vec<(Value, Value)> {
        let dfg = &self.function.dfg;
        let arguments = edge.args(&dfg.value_lists).filter_map(|argument| argument.as_value());
        let moves = arguments.zip(dfg.block_params(self.block(edge)).iter().copied());
        moves.filter(|(argument, parameter)| argument != parameter).collect()
    }

    fn is_plain(&self, edge: BlockCall) -> bool {
        self.moves(edge).is_empty() && self.flow.places[self.block(edge)].dispatch.is_none()
    }

    fn block(&self, edge: BlockCall) -> Block {
        edge.block(&self.function.dfg.value_lists)
    }

    /// The position of the node that an edge goes to.
    fn target(&self, edge: BlockCall) -> usize {
        let place = self.flow.places[self.block(edge)];
        place.dispatch.map_or(place.position, |(dispatcher, _)| dispatcher)
    }
}
