//! The game's functions and data, and the services that it imports.

use crate::memory_layout::{
    Array, BlockLayout, StateLayout, VECTOR_BYTES, instructions, operations,
};
use boglc_lower::ir::{self, FunctionId, Op, Service, Ty, Width};
use cranelift_codegen::ir::{AbiParam, Signature, Type, types};
use cranelift_codegen::isa::CallConv;
use cranelift_entity::PrimaryMap;
use cranelift_module::{DataId, FuncId};
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

/// The namespaces of CLIF's external names.
pub const FUNCTIONS: u32 = 0;
pub const DATA: u32 = 1;

/// A piece of the game's machine code.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Routine {
    Function(FunctionId),
    /// Computes a shared value and stores it.
    Share(FunctionId),
    /// Puts a new block at the head of the free list.
    Refill,
    /// What the runtime calls.
    Entry,
}

pub struct Declaration {
    pub name: String,
    pub signature: Signature,
    pub body: Body,
}

#[derive(Clone, Copy)]
pub enum Body {
    Routine,
    Service,
}

/// Writable memory, aligned for vectors.
pub struct Data {
    #[cfg_attr(not(feature = "native"), expect(dead_code, reason = "only object files name data"))]
    pub name: String,
    pub contents: Contents,
}

pub enum Contents {
    Bytes(Box<[u8]>),
    Zeros(usize),
}

pub struct Symbols {
    /// The routines come first.
    pub functions: PrimaryMap<FuncId, Declaration>,
    pub data: PrimaryMap<DataId, Data>,
    pub routines: BTreeMap<Routine, FuncId>,
    pub services: HashMap<Service, FuncId>,
    pub constant_boards: BTreeMap<i64, DataId>,
    /// By their entries.
    pub tables: HashMap<Vec<ir::Value>, (DataId, Array)>,
    pub state_data: DataId,
    pub state: StateLayout,
    pub block: BlockLayout,
}

pub fn clif_type(ty: Ty) -> Type {
    match ty {
        Ty::Bool => types::I8,
        Ty::Int | Ty::Tag | Ty::Board => types::I64,
        Ty::Lanes(width) => {
            cell_type(width).by(VECTOR_BYTES as u32 / width.bytes()).expect("lanes fill a vector")
        }
    }
}

pub fn cell_type(width: Width) -> Type {
    Type::int_with_byte_size(width.bytes() as u16).expect("widths are machine integers")
}

impl Symbols {
    pub fn new(module: &ir::Module, check_memory: bool) -> Self {
        let block = BlockLayout::new(module);
        let state = StateLayout::new(module, &block);
        let own = module.functions.keys().map(Routine::Function);
        let shares = state.shared.keys().copied().map(Routine::Share);
        let refill = (!module.fields.is_empty()).then_some(Routine::Refill);
        let (mut functions, mut routines) = (PrimaryMap::new(), BTreeMap::new());
        let mut names = HashSet::new();
        for routine in own.chain(shares).chain(refill).chain([Routine::Entry]) {
            let mut name = symbol_name(module, routine);
            while !names.insert(name.clone()) {
                name = format!("{name}.{}", routines.len());
            }
            let (signature, body) = (signature(module, routine), Body::Routine);
            routines.insert(routine, functions.push(Declaration { name, signature, body }));
        }
        let mut services = HashMap::new();
        for service in used_services(module, check_memory) {
            services.entry(service).or_insert_with(|| functions.push(import(service)));
        }

        let mut data = PrimaryMap::new();
        let cells = module.interface.board_width * module.interface.board_height;
        let mut constant_boards = BTreeMap::new();
        for index in used_constant_boards(module) {
            let contents = match &module.constant_boards[index as usize][..] {
                [] if block.row_masks.is_some() => {
                    Contents::Bytes(block.encode(&vec![0; cells as usize]))
                }
                [] => Contents::Zeros(block.bytes as usize),
                scalars => Contents::Bytes(block.encode(scalars)),
            };
            let name = format!("boglc.board.{index}");
            constant_boards.insert(index, data.push(Data { name, contents }));
        }
        let mut tables = HashMap::new();
        for lookup in instructions(module).filter(|instruction| instruction.op == Op::Lookup) {
            let name = format!("boglc.table.{}", tables.len());
            tables.entry(lookup.arguments[1..].to_vec()).or_insert_with_key(|entries| {
                let (array, bytes) = Array::of_constants(entries);
                (data.push(Data { name, contents: Contents::Bytes(bytes) }), array)
            });
        }
        let contents = Contents::Zeros(state.bytes as usize);
        let state_data = data.push(Data { name: "boglc.state".to_owned(), contents });
        Self {
            functions,
            data,
            routines,
            services,
            constant_boards,
            tables,
            state_data,
            state,
            block,
        }
    }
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
        Routine::Refill => "boglc.refill".to_owned(),
        Routine::Entry => "boglc.entry".to_owned(),
    }
}

fn signature(module: &ir::Module, routine: Routine) -> Signature {
    // On the stack, a Bool is read as a word, which would have to wait for a narrower store.
    let slot = |&ty: &Ty| {
        if ty == Ty::Bool { AbiParam::new(types::I8).uext() } else { AbiParam::new(clif_type(ty)) }
    };
    let slots = |types: &[Ty]| types.iter().map(slot).collect();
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
        // They seldom run, so they save the registers and spare the hot code around their calls.
        Routine::Share(_) | Routine::Refill => Signature::new(CallConv::PreserveAll),
        Routine::Entry => Signature::new(CallConv::SystemV),
    }
}

fn used_services(module: &ir::Module, check_memory: bool) -> impl Iterator<Item = Service> {
    let asked = operations(module).filter_map(|op| match op {
        Op::Service(service) => Some(service),
        Op::Check(_) => Some(Service::Fail),
        _ => None,
    });
    let allocate = (!module.fields.is_empty()).then_some(Service::Allocate);
    asked.chain(allocate).chain(check_memory.then_some(Service::CheckBlock))
}

fn import(service: Service) -> Declaration {
    let (parameters, results) = match service {
        Service::ReadInput | Service::Put | Service::Show => (1, 0),
        Service::Take | Service::Seed => (0, 1),
        Service::ShowBoard => (0, 0),
        Service::Fail => (4, 0),
        Service::Allocate => (1, 1),
        Service::CheckBlock => (2, 0),
    };
    let [params, returns] =
        [parameters, results].map(|count| vec![AbiParam::new(types::I64); count]);
    let signature = Signature { params, returns, call_conv: CallConv::SystemV };
    Declaration { name: service.symbol().to_owned(), signature, body: Body::Service }
}
