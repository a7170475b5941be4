//! One CLIF function as WebAssembly.
//!
//! An integer of up to 32 bits is an `i32`, whose other bits are always zero. An address stays an
//! `i64` until it is used.

mod access;
mod control;
mod reentry;
mod scalars;
mod vectors;

use super::code::{self, Body, Local, MOST_PARAMETERS, Op};
use super::flow::{Flow, Node};
use super::globals::Globals;
use super::memory::Memory;
use super::trees::{self, Timing};
use super::{locals, nesting};
use crate::Error;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{
    AbiParam, ExternalName, Function, GlobalValueData, Inst, InstructionData, Opcode, Signature,
    Type, Value,
};
use cranelift_entity::{PrimaryMap, SecondaryMap};
use cranelift_module::{DataId, FuncId};
use wasm_encoder::{Instruction, ValType};

/// Where the things that functions use are in the module.
#[derive(Default)]
pub struct Links {
    pub functions: SecondaryMap<FuncId, u32>,
    pub memory: Memory,
    pub globals: Globals,
}

struct Writer<'a> {
    function: &'a Function,
    flow: &'a Flow,
    links: &'a mut Links,
    timings: SecondaryMap<Inst, Timing>,
    locals: SecondaryMap<Value, Option<Local>>,
    types: PrimaryMap<Local, ValType>,
    /// What a dispatcher reads.
    case: Local,
    /// Of the node being written.
    position: usize,
    code: Vec<Op>,
    unsupported: Option<Inst>,
}

/// `reentry` is the function's own index, if its loops should [call it anew](reentry).
/// Gives `None` if it is too large for a browser.
pub fn translate(
    function: &Function,
    flow: &Flow,
    reentry: Option<u32>,
    links: &mut Links,
) -> Result<Option<Body>, Error> {
    let entry = flow.blocks().next().expect("a routine has a body");
    let parameters = function.dfg.block_params(entry);
    let (mut locals, mut types) = (SecondaryMap::new(), PrimaryMap::new());
    for &parameter in parameters {
        locals[parameter] = Some(types.push(value_type(function.dfg.value_type(parameter))));
    }
    let (case, timings) = (types.push(ValType::I32), trees::timings(function, flow));
    let (position, code, unsupported) = Default::default();
    let mut writer =
        Writer { function, flow, links, timings, locals, types, case, position, code, unsupported };

    writer.receive(parameters, MOST_PARAMETERS);
    let reentries = reentry.map(|index| writer.plan_reentries(index)).unwrap_or_default();
    writer.resume(&reentries);
    let mut nodes = Vec::new();
    for (position, node) in flow.nodes.iter().enumerate() {
        writer.position = position;
        writer.reenter(&reentries);
        match node {
            &Node::Block(block) => {
                function.layout.block_insts(block).for_each(|at| writer.statement(at))
            }
            Node::Dispatcher(entries) => writer.dispatch(entries),
        }
        nodes.push(std::mem::take(&mut writer.code));
    }
    if let Some(instruction) = writer.unsupported {
        let instruction = function.dfg.display_inst(instruction);
        return Err(Error::Internal(format!("`{instruction}` has no WebAssembly form")));
    }
    let code = nesting::nest(nodes, flow);
    let locals = locals::allocate(&code, &writer.types, parameters.len().min(MOST_PARAMETERS));
    Ok(code::encode(&code, &locals))
}

/// The parameters and the results. Any more than a browser allows go through globals.
pub fn signature_types(signature: &Signature) -> [Vec<ValType>; 2] {
    let types = |slots: &[AbiParam]| {
        slots.iter().take(MOST_PARAMETERS).map(|slot| value_type(slot.value_type)).collect()
    };
    [types(&signature.params), types(&signature.returns)]
}

pub fn callee(function: &Function, instruction: Inst) -> Option<FuncId> {
    let InstructionData::Call { func_ref, .. } = function.dfg.insts[instruction] else {
        return None;
    };
    Some(FuncId::from_u32(index_of(function, &function.dfg.ext_funcs[func_ref].name)))
}

fn index_of(function: &Function, name: &ExternalName) -> u32 {
    let ExternalName::User(name) = *name else { unreachable!("a unit names things by index") };
    function.params.user_named_funcs()[name].index
}

fn value_type(ty: Type) -> ValType {
    match ty {
        I64 => ValType::I64,
        _ if ty.is_vector() => ValType::V128,
        _ => ValType::I32,
    }
}

impl Writer<'_> {
    fn statement(&mut self, instruction: Inst) {
        if self.timings[instruction] == Timing::InPlace {
            self.compute(instruction);
            self.receive(self.function.dfg.inst_results(instruction), 0);
        }
    }

    /// Leaves the instruction's results on the stack.
    fn compute(&mut self, instruction: Inst) {
        let dfg = &self.function.dfg;
        let (opcode, arguments) = (dfg.insts[instruction].opcode(), dfg.inst_args(instruction));
        let result = dfg.inst_results(instruction).first().copied();
        let has_vectors = arguments.iter().chain(&result).any(|&value| self.ty(value).is_vector());
        let written = match result {
            _ if opcode.is_terminator() || opcode.is_call() => self.control(instruction),
            _ if opcode.can_load() || opcode.can_store() => self.access(instruction),
            Some(result) if opcode == Opcode::Select => self.select(arguments, self.ty(result)),
            Some(result) if has_vectors => self.vector(instruction, arguments, self.ty(result)),
            Some(result) => self.scalar(instruction, arguments, result),
            None => None,
        };
        if written.is_none() {
            self.unsupported = Some(instruction);
        }
    }

    fn push(&mut self, value: Value) {
        match self.awaited(value) {
            Some(instruction) => self.compute(instruction),
            None => {
                let local = self.local(value);
                self.code.push(Op::Get(local));
            }
        }
    }

    fn push_all(&mut self, values: &[Value]) {
        values.iter().for_each(|&value| self.push(value));
    }

    /// The instruction that gives a value, if it is computed where it is used.
    fn awaited(&self, value: Value) -> Option<Inst> {
        let instruction = self.function.dfg.value_def(value).inst()?;
        (self.timings[instruction] == Timing::OnDemand).then_some(instruction)
    }

    /// A local with the value, for code that needs it more than once.
    fn hold(&mut self, value: Value) -> Local {
        if self.awaited(value).is_none() {
            return self.local(value);
        }
        self.push(value);
        self.stash(value_type(self.ty(value)))
    }

    /// Moves the top of the stack to a new local.
    fn stash(&mut self, ty: ValType) -> Local {
        let local = self.types.push(ty);
        self.code.push(Op::Set(local));
        local
    }

    /// Stores a list of values, from `first` on. They are on the stack, but for those that [`Self::send`]
    /// leaves in globals.
    fn receive(&mut self, values: &[Value], first: usize) {
        for (position, &value) in values.iter().enumerate().skip(first).rev() {
            if position >= MOST_PARAMETERS {
                let global = self.passing(position, value);
                self.emit([Instruction::GlobalGet(global)]);
            }
            let local = self.local(value);
            self.code.push(Op::Set(local));
        }
    }

    fn send(&mut self, values: &[Value]) {
        for (position, &value) in values.iter().enumerate() {
            self.push(value);
            if position >= MOST_PARAMETERS {
                let global = self.passing(position, value);
                self.emit([Instruction::GlobalSet(global)]);
            }
        }
    }

    fn passing(&mut self, position: usize, value: Value) -> u32 {
        let ty = value_type(self.ty(value));
        self.links.globals.passing(position, ty)
    }

    fn local(&mut self, value: Value) -> Local {
        let ty = value_type(self.ty(value));
        *self.locals[value].get_or_insert_with(|| self.types.push(ty))
    }

    fn ty(&self, value: Value) -> Type {
        self.function.dfg.value_type(value)
    }

    /// The value of a number or an address.
    fn constant(&self, value: Value) -> Option<i64> {
        let function = self.function;
        match function.dfg.insts[function.dfg.value_def(value).inst()?] {
            InstructionData::UnaryImm { imm, .. } => Some(imm.bits()),
            InstructionData::UnaryGlobalValue { global_value, .. } => {
                let GlobalValueData::Symbol { name, offset, .. } =
                    &function.global_values[global_value]
                else {
                    return None;
                };
                let address =
                    self.links.memory.addresses[DataId::from_u32(index_of(function, name))];
                Some(i64::from(address) + offset.bits())
            }
            _ => None,
        }
    }

    fn emit(&mut self, instructions: impl IntoIterator<Item = Instruction<'static>>) {
        self.code.extend(instructions.into_iter().map(Op::Plain));
    }
}
