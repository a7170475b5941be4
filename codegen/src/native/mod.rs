//! Runs Cranelift over each routine, for an object file or a listing.

mod compiled;
mod cpu;
mod debug_info;
mod descriptor;

pub use cpu::{Cpu, Options};

use crate::Error;
use crate::function::Style;
use crate::memory_layout::VECTOR_BYTES;
use crate::symbols::{Body, Contents, Routine};
use crate::unit::Unit;
use boglc_lower::ir;
use compiled::Compiled;
use cranelift_codegen::{CodegenError, Context};
use cranelift_module::{
    DataDescription, FuncId, Linkage, Module, ModuleError, default_libcall_names,
};
use cranelift_object::{ObjectBuilder, ObjectModule};
use std::fmt::Write;

/// An ordinary relocatable ELF object, to be linked with the runtime.
pub fn object(module: &ir::Module, options: &Options) -> Result<Vec<u8>, Error> {
    let (unit, mut object) = declare(module, options)?;
    let is_recursive = module.recursive_functions();
    let mut compiled = Vec::new();
    let mut context = Context::new();
    for (&routine, &id) in &unit.symbols.routines {
        context.clear();
        let sites = unit.write(routine, &mut context.func);
        define(&mut object, id, &mut context)?;
        if let Routine::Function(own) = routine {
            let function = &module.functions[own];
            compiled.push(Compiled::new(id, function, is_recursive[own], &context, &sites));
        }
    }
    descriptor::define(&unit, &compiled, &mut object)?;
    let mut product = object.finish();
    if options.debug_info {
        debug_info::add(&mut product, &module.interface.files, &compiled)?;
    }
    product.emit().map_err(Error::internal)
}

/// What Cranelift is given.
pub fn clif(module: &ir::Module, options: &Options) -> Result<String, Error> {
    listing(module, options, |_, _, context| Ok(context.func.display().to_string()))
}

/// Cranelift's listing of the machine code.
pub fn assembly(module: &ir::Module, options: &Options) -> Result<String, Error> {
    listing(module, options, |object, id, context| {
        context.set_disasm(true);
        define(object, id, context)?;
        Ok(context.compiled_code().and_then(|code| code.vcode.clone()).unwrap_or_default())
    })
}

fn listing(
    module: &ir::Module,
    options: &Options,
    text_of: impl Fn(&mut ObjectModule, FuncId, &mut Context) -> Result<String, Error>,
) -> Result<String, Error> {
    let (unit, mut object) = declare(module, options)?;
    let mut listing = String::new();
    for (&routine, &id) in &unit.symbols.routines {
        let mut context = Context::new();
        unit.write(routine, &mut context.func);
        context.func.name = cranelift_codegen::ir::UserFuncName::user(0, id.as_u32());
        let text = text_of(&mut object, id, &mut context)?;
        writeln!(listing, "; {}\n{text}", name_of(&object, id)).map_err(Error::internal)?;
    }
    Ok(listing)
}

/// Declared in order, the unit's functions and data have the same ids in the object.
fn declare<'a>(
    module: &'a ir::Module,
    options: &Options,
) -> Result<(Unit<'a>, ObjectModule), Error> {
    let &Options { optimise, check_memory, .. } = options;
    let unit = Unit::new(module, Style { optimise, check_memory, has_high_multiply: true });
    let name = module.interface.name.as_str();
    let mut builder = ObjectBuilder::new(cpu::target_isa(options)?, name, default_libcall_names())?;
    builder.unwind_info(options.debug_info);
    let mut object = ObjectModule::new(builder);
    for function in unit.symbols.functions.values() {
        let linkage = match function.body {
            Body::Routine => Linkage::Local,
            Body::Service => Linkage::Import,
        };
        object.declare_function(&function.name, linkage, &function.signature)?;
    }
    for data in unit.symbols.data.values() {
        // Writable, as even a constant board's header is.
        let id = object.declare_data(&data.name, Linkage::Local, true, false)?;
        let mut description = DataDescription::new();
        match &data.contents {
            Contents::Bytes(bytes) => description.define(bytes.clone()),
            Contents::Zeros(count) => description.define_zeroinit(*count),
        }
        description.set_align(VECTOR_BYTES as u64);
        object.define_data(id, &description)?;
    }
    Ok((unit, object))
}

fn define(object: &mut ObjectModule, id: FuncId, context: &mut Context) -> Result<(), Error> {
    object.define_function(id, context).map_err(|error| match error {
        ModuleError::Compilation(CodegenError::CodeTooLarge | CodegenError::ImplLimitExceeded) => {
            Error::TooLarge { function: name_of(object, id).trim_start_matches("bogl.").to_owned() }
        }
        other => other.into(),
    })
}

fn name_of(object: &ObjectModule, id: FuncId) -> String {
    object.declarations().get_function_decl(id).linkage_name(id).into_owned()
}
