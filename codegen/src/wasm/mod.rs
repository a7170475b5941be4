//! CLIF to WebAssembly: the same routines and layouts as a native game, with the runtime's
//! services as imports. `docs/web.md` describes the module.

mod code;
mod description;
mod flow;
mod function;
mod globals;
mod locals;
mod memory;
mod nesting;
#[cfg(test)]
mod tests;
mod trees;

use self::flow::Flow;
use self::function::{Links, callee, signature_types};
use self::memory::Memory;
use crate::Error;
use crate::function::Style;
use crate::symbols::{Body, Routine};
use crate::unit::Unit;
use boglc_lower::ir;
use cranelift_codegen::ir::{Function, UserFuncName};
use cranelift_entity::SecondaryMap;
use cranelift_module::FuncId;
use std::collections::{BTreeMap, HashMap};
use wasm_encoder::{
    BranchHints, CodeSection, EntityType, ExportKind, ExportSection, FunctionSection,
    ImportSection, Module, TypeSection,
};

/// The name of the imports' module, and of the custom section.
const NAMESPACE: &str = "bogl";

#[derive(Clone, Copy, Debug)]
pub struct Options {
    pub optimise: bool,
    /// The game reports each use of a board's block to its host.
    pub check_memory: bool,
}

/// The bare module.
pub fn module(module: &ir::Module, options: &Options) -> Result<Vec<u8>, Error> {
    let unit = unit(module, options);
    let mut links = Links { memory: Memory::new(&unit.symbols), ..Links::default() };

    let (mut types, mut type_indices) = (TypeSection::new(), HashMap::new());
    let (mut imports, mut functions) = (ImportSection::new(), FunctionSection::new());
    for (id, declaration) in &unit.symbols.functions {
        let signature = signature_types(&declaration.signature);
        let ty = *type_indices.entry(signature).or_insert_with_key(|[parameters, results]| {
            types.ty().function(parameters.iter().copied(), results.iter().copied());
            types.len() - 1
        });
        links.functions[id] = match declaration.body {
            Body::Service => {
                imports.import(NAMESPACE, &declaration.name, EntityType::Function(ty)).len() - 1
            }
            Body::Routine => unit.symbols.services.len() as u32 + functions.function(ty).len() - 1,
        };
    }

    let with_flow = |(id, function)| (id, (Flow::new(&function), function));
    let routines: BTreeMap<_, _> = routines(&unit).map(with_flow).collect();
    let is_called_often = called_often(&unit, &routines);
    let (mut code, mut hints) = (CodeSection::new(), BranchHints::new());
    for (&id, (flow, function)) in &routines {
        let index = links.functions[id];
        let reentry = (options.optimise && !is_called_often[id]).then_some(index);
        let body = function::translate(function, flow, reentry, &mut links)?.ok_or_else(|| {
            let name = &unit.symbols.functions[id].name;
            Error::TooLarge { function: name.trim_start_matches("bogl.").to_owned() }
        })?;
        code.function(&body.function);
        if !body.hints.is_empty() {
            hints.function_hints(index, body.hints);
        }
    }

    let mut exports = ExportSection::new();
    let entry = links.functions[unit.symbols.routines[&Routine::Entry]];
    exports.export("memory", ExportKind::Memory, 0).export("play", ExportKind::Func, entry);
    let mut output = Module::new();
    output.section(&types).section(&imports).section(&functions).section(&links.memory.section());
    output.section(links.globals.section()).section(&exports).section(&hints).section(&code);
    output.section(&links.memory.data).section(&description::section(&unit, &links));
    Ok(output.finish())
}

/// What the module is made from.
pub fn clif(module: &ir::Module, options: &Options) -> Result<String, Error> {
    let unit = unit(module, options);
    let listed = |(id, function)| format!("; {}\n{function}\n", unit.symbols.functions[id].name);
    Ok(routines(&unit).map(listed).collect())
}

fn unit<'a>(module: &'a ir::Module, &Options { optimise, check_memory }: &Options) -> Unit<'a> {
    Unit::new(module, Style { optimise, check_memory, has_high_multiply: false })
}

fn routines(unit: &Unit) -> impl Iterator<Item = (FuncId, Function)> {
    unit.symbols.routines.iter().map(|(&routine, &id)| {
        let mut function = Function::new();
        unit.write(routine, &mut function);
        function.name = UserFuncName::user(0, id.as_u32());
        function.dfg.resolve_all_aliases();
        (id, function)
    })
}

/// The routines that a loop or a recursion may call.
fn called_often(
    unit: &Unit,
    routines: &BTreeMap<FuncId, (Flow, Function)>,
) -> SecondaryMap<FuncId, bool> {
    let callees = |id: FuncId, only_in_loops: bool| {
        routines.get(&id).into_iter().flat_map(move |(flow, function)| {
            let blocks = flow.blocks().filter(move |&block| flow.repeats(block) || !only_in_loops);
            let instructions = blocks.flat_map(|block| function.layout.block_insts(block));
            instructions.filter_map(|instruction| callee(function, instruction))
        })
    };
    let mut found: Vec<FuncId> = recursive_routines(unit).map(|(id, _)| id).collect();
    found.extend(routines.keys().flat_map(|&id| callees(id, true)));
    let mut is_often = SecondaryMap::new();
    while let Some(id) = found.pop() {
        if !std::mem::replace(&mut is_often[id], true) {
            found.extend(callees(id, false));
        }
    }
    is_often
}

fn recursive_routines<'a>(unit: &'a Unit) -> impl Iterator<Item = (FuncId, &'a ir::Function)> {
    let is_recursive = unit.module.recursive_functions();
    let recursive = unit.module.functions.iter().filter(move |&(id, _)| is_recursive[id]);
    recursive.map(|(id, function)| (unit.symbols.routines[&Routine::Function(id)], function))
}
