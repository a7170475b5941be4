//! One routine of the game as CLIF.

mod arithmetic;
mod backtracking;
mod blocks;
mod control;
mod line_logs;
mod references;
mod row_masks;
mod shared_values;
mod state;
mod vectors;

use crate::Options;
use crate::symbols::{Routine, Symbols, clif_type, signature};
use boglc_lower::ir::{self, Lines, Op, Service, Site, Ty};
use cranelift_codegen::cursor::{Cursor, FuncCursor};
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{self as clif, Block, BlockArg, FuncRef, InstBuilder, Type, Value};
use cranelift_entity::SecondaryMap;
use cranelift_module::{DataId, FuncId, Module};
use cranelift_object::ObjectModule;
use std::collections::HashMap;

/// Aligned, and inside memory that the game has.
const TRUSTED: clif::MemFlagsData = clif::MemFlagsData::trusted();

/// What all of a game's routines are written against.
#[derive(Clone, Copy)]
pub struct Game<'a> {
    pub module: &'a ir::Module,
    pub symbols: &'a Symbols,
    pub options: &'a Options,
}

struct Writer<'a> {
    game: Game<'a>,
    object: &'a mut ObjectModule,
    code: FuncCursor<'a>,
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
pub fn write(
    game: Game,
    routine: Routine,
    object: &mut ObjectModule,
    into: &mut clif::Function,
) -> Vec<Site> {
    into.signature = signature(game.module, routine);
    let (sites, imports, data, variables, offsets) = Default::default();
    let code = FuncCursor::new(into);
    let mut writer = Writer {
        game,
        object,
        code,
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
        Routine::HasLine => writer.has_line(),
        Routine::Refill => writer.procedure(Writer::refill),
        Routine::Entry => writer.procedure(Writer::entry),
    }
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
        let arguments = self.values(operands);
        let types: Vec<Ty> = instruction.results.iter().map(|&r| function.variables[r]).collect();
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
            Op::Recall => self.recall(&types[1..]),
            Op::Check(fault) => return self.check(fault, site, operands),
            Op::Remember => return self.remember(&arguments),
            Op::Retain => return self.retain(arguments[0]),
            Op::Release => return self.release(arguments[0], true),
            Op::Undo => return self.undo(operands),
            Op::NewBoard => {
                let board = self.new_board();
                self.clear_logs(board);
                vec![board]
            }
            Op::Cell(field) => vec![self.cell(field, operands, types[0])],
            Op::SetCell(reuse) => vec![self.set_cell(reuse, operands)],
            Op::Matches { field, cells } => vec![self.matches(field, cells, operands)],
            Op::Unshare => vec![self.unshare(arguments[0], Self::new_board)],
            Op::HasLine => self.call(Routine::HasLine, &arguments),
            Op::HasRun { lines: Lines::All, length } if self.game.symbols.block.prefers_logs => {
                vec![self.has_logged_run(length, arguments[0], arguments[1])]
            }
            Op::HasRun { lines, length } => {
                vec![self.has_run(lines, length, arguments[0], arguments[1])]
            }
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
        let declare = || self.object.declare_data_in_func(data, self.code.func);
        let global = *self.data.entry(data).or_insert_with(declare);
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
            let import = self.object.declare_func_in_func(id, self.code.func);
            // The runtime is linked statically, so it is within reach of a direct call.
            self.code.func.dfg.ext_funcs[import].colocated = true;
            import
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
        self.code.func.dfg.inst_results(call).to_vec()
    }

    fn set_site(&mut self, site: Site) {
        if self.game.options.debug_info && site.line() != 0 {
            if self.sites.last() != Some(&site) {
                self.sites.push(site);
            }
            self.code.set_srcloc(clif::SourceLoc::new(self.sites.len() as u32 - 1));
        }
    }

    fn new_block(&mut self, parameters: &[Type]) -> Block {
        let block = self.code.func.dfg.make_block();
        for &ty in parameters {
            self.code.func.dfg.append_block_param(block, ty);
        }
        block
    }

    /// Goes on in `block`, and gives its parameters.
    fn enter(&mut self, block: Block) -> Vec<Value> {
        self.code.func.layout.append_block(block);
        if self.is_cold {
            self.code.func.layout.set_cold(block);
        }
        self.code.goto_bottom(block);
        self.recent_state_address = None;
        self.code.func.dfg.block_params(block).to_vec()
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
