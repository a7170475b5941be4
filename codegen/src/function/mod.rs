//! One routine of the game as CLIF.

mod arithmetic;
mod backtracking;
mod blocks;
mod control;
mod draws;
mod line_logs;
mod references;
mod row_masks;
mod shared_values;
mod state;
mod vectors;

use crate::symbols::{DATA, FUNCTIONS, Routine, Symbols, clif_type};
use boglc_lower::ir::{self, Op, Service, Site, Ty};
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{self as clif, Block, BlockArg, FuncRef, InstBuilder, Type, Value};
use cranelift_codegen::isa::{CallConv, TargetFrontendConfig};
use cranelift_entity::SecondaryMap;
use cranelift_frontend::{FunctionBuilder, FunctionBuilderContext};
use cranelift_module::{DataId, FuncId};
use std::collections::HashMap;

/// Aligned, and inside memory that the game has.
const TRUSTED: clif::MemFlagsData = clif::MemFlagsData::trusted();
const UNALIGNED: clif::MemFlagsData = clif::MemFlagsData::new().with_notrap();

/// What all of a game's routines are written against.
#[derive(Clone, Copy)]
pub struct Game<'a> {
    pub module: &'a ir::Module,
    pub symbols: &'a Symbols,
    pub style: Style,
}

#[derive(Clone, Copy)]
pub struct Style {
    pub optimise: bool,
    /// Without it, a division by a constant is left to the target.
    pub has_high_multiply: bool,
    /// The game reports each use of a board's block to the runtime.
    pub check_memory: bool,
}

/// Generated code is the same for every target, so it uses nothing else of one.
const ANY_TARGET: TargetFrontendConfig = TargetFrontendConfig {
    default_call_conv: CallConv::SystemV,
    pointer_width: target_lexicon::PointerWidth::U64,
    page_size_align_log2: 12,
};

struct Writer<'a> {
    game: Game<'a>,
    code: FunctionBuilder<'a>,
    /// Indexed by the `SourceLoc` of each instruction.
    sites: Vec<Site>,
    imports: HashMap<FuncId, FuncRef>,
    data: HashMap<DataId, clif::GlobalValue>,
    variables: SecondaryMap<ir::Variable, Option<Value>>,
    /// The variables that are another plus a constant.
    offsets: SecondaryMap<ir::Variable, Option<(ir::Value, i64)>>,
    /// The routines that show a board may read one that has been freed.
    checks_uses: bool,
    /// Whether the code being written seldom runs, and so belongs at the end of the function.
    is_cold: bool,
    recent_state_address: Option<Value>,
}

/// Gives the sites that the function's source locations index.
pub fn write(game: Game, routine: Routine, into: &mut clif::Function) -> Vec<Site> {
    into.signature = game.symbols.functions[game.symbols.routines[&routine]].signature.clone();
    let (sites, imports, data, variables, offsets) = Default::default();
    let mut context = FunctionBuilderContext::new();
    let mut writer = Writer {
        game,
        code: FunctionBuilder::new(into, &mut context),
        sites,
        imports,
        data,
        variables,
        offsets,
        checks_uses: true,
        is_cold: false,
        recent_state_address: None,
    };
    match routine {
        Routine::Function(id) => writer.function(&game.module.functions[id]),
        Routine::Share(id) => writer.procedure(|writer| writer.share(id)),
        Routine::Refill => writer.procedure(Writer::refill),
        Routine::Entry => writer.procedure(Writer::entry),
    }
    writer.code.seal_all_blocks();
    writer.code.finalize(ANY_TARGET);
    writer.sites
}

impl Writer<'_> {
    fn procedure(&mut self, body: impl FnOnce(&mut Self)) {
        let start = self.new_block(&[]);
        self.enter(start);
        body(self);
        self.code.ins().return_(&[]);
    }

    fn instruction(&mut self, function: &ir::Function, instruction: &ir::Instruction) {
        self.set_site(instruction.site);
        self.recent_state_address = None;
        let (operands, site) = (&instruction.arguments[..], instruction.site);
        let types: Vec<Ty> = instruction.results.iter().map(|&r| function.variables[r]).collect();
        if instruction.op == Op::Lookup {
            let entry = self.look_up(operands, types[0]);
            return self.define(&instruction.results, vec![entry]);
        }
        let arguments = self.values(operands);
        if self.checks_uses && instruction.op != Op::Remember {
            let boards =
                operands.iter().zip(&arguments).filter(|(v, _)| function.type_of(**v) == Ty::Board);
            boards.for_each(|(_, &board)| self.report(boglc_abi::BlockEvent::Used, board));
        }
        let results = match instruction.op {
            Op::Call(callee) => self.call(Routine::Function(callee), &arguments),
            Op::Shared(value) => self.shared(value),
            Op::Service(service) => {
                let words = self.serve(service, &arguments).into_iter().zip(types);
                words.map(|(word, ty)| self.narrow_word(word, ty)).collect()
            }
            Op::Draw => vec![self.draw(arguments[0])],
            Op::LoadNote(note) => vec![self.load_state(self.game.symbols.state.note(note))],
            Op::StoreNote(note) => {
                return self.store_state(self.game.symbols.state.note(note), arguments[0]);
            }
            Op::Recall => self.recall(&types[1..]),
            Op::Check(fault) => return self.check(fault, site, operands),
            Op::Remember => return self.remember(&arguments),
            Op::Retain => return self.retain(arguments[0]),
            Op::Release => return self.release(arguments[0], true),
            Op::Undo => return self.undo(operands),
            Op::NewBoard => {
                let board = self.allocate(None);
                self.clear_logs(board);
                vec![board]
            }
            Op::Cell(field) => vec![self.cell(field, operands, types[0])],
            Op::SetCell(reuse) => vec![self.set_cell(reuse, operands)],
            Op::Matches { field, cells } => vec![self.matches(field, cells, operands)],
            Op::Unshare => vec![self.unshare(arguments[0], None)],
            Op::Log => self.log(arguments[0], arguments[1]),
            Op::LoggedCell => vec![self.logged_cell(arguments[0], arguments[1], arguments[2])],
            Op::RestartLog => return self.restart_log(arguments[0], arguments[1], arguments[2]),
            Op::HasRun { lines, length } => {
                vec![self.has_run(lines, length, arguments[0], arguments[1])]
            }
            Op::Splat => vec![self.splat(operands[0], clif_type(types[0]))],
            Op::SameCells => vec![self.same_cells(arguments[0], arguments[1])],
            op => vec![self.arithmetic(op, operands, &arguments)],
        };
        if let (Op::Binary(ir::Binary::Add), &[root, ir::Value::Constant(_, offset)]) =
            (instruction.op, operands)
        {
            self.offsets[instruction.results[0]] = Some((root, offset));
        }
        self.define(&instruction.results, results);
    }

    fn define(&mut self, variables: &[ir::Variable], values: Vec<Value>) {
        variables
            .iter()
            .zip(values)
            .for_each(|(&variable, value)| self.variables[variable] = Some(value));
    }

    fn value(&mut self, value: ir::Value) -> Value {
        match value {
            ir::Value::Variable(variable) => {
                self.variables[variable].expect("definitions come first")
            }
            ir::Value::Constant(Ty::Board, index) => {
                self.address(self.game.symbols.constant_boards[&index])
            }
            ir::Value::Constant(ty, number) => self.code.ins().iconst(clif_type(ty), number),
        }
    }

    /// The value as another plus a constant, which may be 0.
    fn split_offset(&mut self, value: ir::Value) -> (Value, i64) {
        let split = value.variable().and_then(|variable| self.offsets[variable]);
        let (root, offset) = split.unwrap_or((value, 0));
        (self.value(root), offset)
    }

    fn values(&mut self, values: &[ir::Value]) -> Vec<Value> {
        values.iter().map(|&value| self.value(value)).collect()
    }

    fn word(&mut self, number: i64) -> Value {
        self.code.ins().iconst(I64, number)
    }

    fn constant(&self, word: Value) -> Option<i64> {
        let dfg = &self.code.func.dfg;
        match dfg.insts[dfg.value_def(word).inst()?] {
            clif::InstructionData::UnaryImm { imm, .. } => Some(imm.bits()),
            _ => None,
        }
    }

    fn widen_to_word(&mut self, value: Value) -> Value {
        match self.code.func.dfg.value_type(value) {
            I64 => value,
            _ => self.code.ins().uextend(I64, value),
        }
    }

    fn narrow(&mut self, word: Value, ty: Type) -> Value {
        if self.code.func.dfg.value_type(word) == ty {
            word
        } else {
            self.code.ins().ireduce(ty, word)
        }
    }

    fn narrow_word(&mut self, word: Value, ty: Ty) -> Value {
        self.narrow(word, clif_type(ty))
    }

    fn address(&mut self, data: DataId) -> Value {
        let global = *self.data.entry(data).or_insert_with(|| {
            let name = external_name(&mut self.code, DATA, data.as_u32());
            let (offset, colocated, tls) = (0.into(), true, false);
            self.code.create_global_value(clif::GlobalValueData::Symbol {
                name,
                offset,
                colocated,
                tls,
            })
        });
        self.code.ins().symbol_value(I64, global)
    }

    /// Worked out once for each instruction of the IR and each block: any longer wastes a register.
    fn state_address(&mut self) -> Value {
        let address =
            self.recent_state_address.unwrap_or_else(|| self.address(self.game.symbols.state_data));
        *self.recent_state_address.insert(address)
    }

    fn import(&mut self, id: FuncId) -> FuncRef {
        *self.imports.entry(id).or_insert_with(|| {
            let name = external_name(&mut self.code, FUNCTIONS, id.as_u32());
            let signature = self.game.symbols.functions[id].signature.clone();
            let signature = self.code.import_signature(signature);
            // The runtime is linked statically, so it is within reach of a direct call.
            let (colocated, patchable) = (true, false);
            self.code.import_function(clif::ExtFuncData { name, signature, colocated, patchable })
        })
    }

    fn call(&mut self, routine: Routine, arguments: &[Value]) -> Vec<Value> {
        self.call_id(self.game.symbols.routines[&routine], arguments)
    }

    fn serve(&mut self, service: Service, arguments: &[Value]) -> Vec<Value> {
        self.call_id(self.game.symbols.services[&service], arguments)
    }

    fn call_id(&mut self, id: FuncId, arguments: &[Value]) -> Vec<Value> {
        let callee = self.import(id);
        let call = self.code.ins().call(callee, arguments);
        self.code.inst_results(call).to_vec()
    }

    fn set_site(&mut self, site: Site) {
        if site.line() != 0 {
            if self.sites.last() != Some(&site) {
                self.sites.push(site);
            }
            self.code.set_srcloc(clif::SourceLoc::new(self.sites.len() as u32 - 1));
        }
    }

    fn new_block(&mut self, parameters: &[Type]) -> Block {
        let block = self.code.create_block();
        for &ty in parameters {
            self.code.append_block_param(block, ty);
        }
        block
    }

    /// Goes on in `block`, and gives its parameters.
    fn enter(&mut self, block: Block) -> Vec<Value> {
        self.code.switch_to_block(block);
        if self.is_cold {
            self.code.set_cold_block(block);
        }
        self.recent_state_address = None;
        self.code.block_params(block).to_vec()
    }

    /// Writes `block`, and whatever blocks `body` adds, out of the way of the hot code.
    fn cold(&mut self, block: Block, body: impl FnOnce(&mut Self)) {
        let was_cold = std::mem::replace(&mut self.is_cold, true);
        self.enter(block);
        body(self);
        self.is_cold = was_cold;
    }

    fn jump(&mut self, block: Block, arguments: &[Value]) {
        self.code.ins().jump(block, &block_arguments(arguments));
    }

    fn branch(&mut self, condition: Value, then: (Block, &[Value]), otherwise: (Block, &[Value])) {
        let (then_arguments, other_arguments) =
            (block_arguments(then.1), block_arguments(otherwise.1));
        self.code.ins().brif(condition, then.0, &then_arguments, otherwise.0, &other_arguments);
    }
}

fn block_arguments(values: &[Value]) -> Vec<BlockArg> {
    values.iter().map(|&value| value.into()).collect()
}

fn external_name(code: &mut FunctionBuilder, namespace: u32, index: u32) -> clif::ExternalName {
    let name = clif::UserExternalName { namespace, index };
    clif::ExternalName::user(code.func.declare_imported_user_function(name))
}
