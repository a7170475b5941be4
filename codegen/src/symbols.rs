//! Declares the game's functions and data in the object file.

use crate::memory_layout::{BlockLayout, StateLayout, VECTOR_BYTES};
use crate::{Error, Options};
use boglc_lower::ir::{self, FunctionId, Service, Ty};
use cranelift_codegen::ir::{AbiParam, Signature, Type, types};
use cranelift_codegen::isa::CallConv;
use cranelift_module::{DataDescription, DataId, FuncId, Linkage, Module};
use cranelift_object::ObjectModule;
use std::collections::{BTreeMap, BTreeSet, HashMap};

/// A piece of the game's machine code.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Routine {
    Function(FunctionId),
    /// Computes a shared value and stores it.
    Share(FunctionId),
    /// Answers [`ir::Op::HasLine`].
    HasLine,
    /// Puts a new block at the head of the free list.
    Refill,
    /// What the runtime calls.
    Entry,
}

pub struct Symbols {
    pub routines: BTreeMap<Routine, FuncId>,
    pub services: HashMap<Service, FuncId>,
    pub constant_boards: BTreeMap<i64, DataId>,
    pub state_data: DataId,
    pub state: StateLayout,
    pub block: BlockLayout,
}

pub fn clif_type(ty: Ty) -> Type {
    if ty == Ty::Bool { types::I8 } else { types::I64 }
}

impl Symbols {
    pub fn declare(
        module: &ir::Module,
        options: &Options,
        object: &mut ObjectModule,
    ) -> Result<Self, Error> {
        let block = BlockLayout::new(module);
        let state = StateLayout::new(module, &block);
        let functions = module.functions.keys().map(Routine::Function);
        let shares = state.shared.keys().copied().map(Routine::Share);
        let refill = (!module.fields.is_empty()).then_some(Routine::Refill);
        let has_line = block.line_logs.map(|_| Routine::HasLine);
        let mut routines = BTreeMap::new();
        for routine in functions.chain(shares).chain(has_line).chain(refill).chain([Routine::Entry])
        {
            let mut name = symbol_name(module, routine);
            if object.get_name(&name).is_some() {
                name = format!("{name}.{}", routines.len());
            }
            let id = object.declare_function(&name, Linkage::Local, &signature(module, routine))?;
            routines.insert(routine, id);
        }

        let cells = module.interface.board_width * module.interface.board_height;
        let mut constant_boards = BTreeMap::new();
        for index in used_constant_boards(module) {
            let mut data = DataDescription::new();
            match &module.constant_boards[index as usize][..] {
                [] if block.row_masks.is_some() => {
                    data.define(block.encode(&vec![0; cells as usize]))
                }
                [] => data.define_zeroinit(block.bytes as usize),
                scalars => data.define(block.encode(scalars)),
            }
            constant_boards.insert(index, variable(object, &format!("boglc.board.{index}"), data)?);
        }
        let mut data = DataDescription::new();
        data.define_zeroinit(state.bytes as usize);
        let state_data = variable(object, "boglc.state", data)?;
        let services = declare_services(options, object)?;
        Ok(Self { routines, services, constant_boards, state_data, state, block })
    }
}

/// Writable, as a constant board's header is too.
fn variable(
    object: &mut ObjectModule,
    name: &str,
    mut data: DataDescription,
) -> Result<DataId, Error> {
    let id = object.declare_data(name, Linkage::Local, true, false)?;
    data.set_align(VECTOR_BYTES as u64);
    object.define_data(id, &data)?;
    Ok(id)
}

fn used_constant_boards(module: &ir::Module) -> BTreeSet<i64> {
    let blocks = module.functions.values().flat_map(|function| function.blocks.values());
    let index = |value| match value {
        ir::Value::Constant(Ty::Board, index) => Some(index),
        _ => None,
    };
    blocks.flat_map(|block| block.values()).filter_map(index).collect()
}

/// The dot keeps a program's names apart from the runtime's.
fn symbol_name(module: &ir::Module, routine: Routine) -> String {
    match routine {
        Routine::Function(id) => {
            let is_plain = |c: char| c.is_alphanumeric() || "_'.".contains(c);
            let name = module.functions[id].name.replace(|c| !is_plain(c), "_");
            if name.starts_with("boglc.") { name } else { format!("bogl.{name}") }
        }
        Routine::Share(id) => symbol_name(module, Routine::Function(id)) + ".once",
        Routine::HasLine => "boglc.has_line".to_owned(),
        Routine::Refill => "boglc.refill".to_owned(),
        Routine::Entry => "boglc.entry".to_owned(),
    }
}

pub fn signature(module: &ir::Module, routine: Routine) -> Signature {
    let slots = |types: &[Ty]| types.iter().map(|&ty| AbiParam::new(clif_type(ty))).collect();
    let ordinary = |parameters: &[Ty], results: &[Ty]| Signature {
        params: slots(parameters),
        returns: slots(results),
        call_conv: CallConv::Tail,
    };
    match routine {
        Routine::Function(id) => {
            let function = &module.functions[id];
            ordinary(&function.parameter_types(ir::Function::ENTRY), &function.results)
        }
        Routine::HasLine => ordinary(&[Ty::Board, Ty::Int, Ty::Int], &[Ty::Bool]),
        // They seldom run, so they save the registers and spare the hot code around their calls.
        Routine::Share(_) | Routine::Refill => Signature::new(CallConv::PreserveAll),
        Routine::Entry => Signature::new(CallConv::SystemV),
    }
}

fn declare_services(
    options: &Options,
    object: &mut ObjectModule,
) -> Result<HashMap<Service, FuncId>, Error> {
    let always = [
        (Service::ReadInput, 1, 0),
        (Service::Take, 0, 1),
        (Service::Put, 1, 0),
        (Service::ShowBoard, 0, 0),
        (Service::Fail, 4, 0),
        (Service::Allocate, 1, 1),
    ];
    let checking = options.check_memory.then_some((Service::CheckBlock, 2, 0));
    let declare = |(service, parameters, results): (Service, usize, usize)| {
        let words = |count| vec![AbiParam::new(types::I64); count];
        let signature = Signature {
            params: words(parameters),
            returns: words(results),
            call_conv: CallConv::SystemV,
        };
        Ok((service, object.declare_function(service.symbol(), Linkage::Import, &signature)?))
    };
    always.into_iter().chain(checking).map(declare).collect()
}
