//! Runs Cranelift over each routine, for an object file or a listing.

use crate::function::{self, Game};
use crate::symbols::{Routine, Symbols};
use crate::{Error, Options, cpu, debug_info, descriptor};
use boglc_lower::ir::{self, Site};
use cranelift_codegen::{CodegenError, Context};
use cranelift_module::{FuncId, Module, ModuleError, default_libcall_names};
use cranelift_object::{ObjectBuilder, ObjectModule};
use std::fmt::Write;

/// What is known of one function's machine code.
pub(crate) struct Compiled {
    pub id: FuncId,
    /// As the program has it.
    pub name: String,
    pub site: Site,
    pub is_recursive: bool,
    pub bytes: u32,
    pub frame_bytes: u64,
    /// The offset at which each line's code starts.
    pub lines: Vec<(u32, Site)>,
}

/// An ordinary relocatable ELF object, to be linked with the runtime.
pub fn object(module: &ir::Module, options: &Options) -> Result<Vec<u8>, Error> {
    let (mut object, symbols) = declare(module, options)?;
    let game = Game { module, symbols: &symbols, options };
    let is_recursive = module.recursive_functions();
    let mut compiled = Vec::new();
    let mut context = Context::new();
    for (&routine, &id) in &symbols.routines {
        context.clear();
        let sites = function::write(game, routine, &mut object, &mut context.func);
        define(&mut object, id, &mut context)?;
        if let Routine::Function(function) = routine {
            compiled.push(describe(
                id,
                &module.functions[function],
                is_recursive[function],
                &context,
                &sites,
            ));
        }
    }
    descriptor::define(game, &compiled, &mut object)?;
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
    let (mut object, symbols) = declare(module, options)?;
    let game = Game { module, symbols: &symbols, options };
    let mut listing = String::new();
    for (&routine, &id) in &symbols.routines {
        let mut context = Context::new();
        function::write(game, routine, &mut object, &mut context.func);
        context.func.name = cranelift_codegen::ir::UserFuncName::user(0, id.as_u32());
        let text = text_of(&mut object, id, &mut context)?;
        writeln!(listing, "; {}\n{text}", name_of(&object, id)).map_err(Error::internal)?;
    }
    Ok(listing)
}

fn declare(module: &ir::Module, options: &Options) -> Result<(ObjectModule, Symbols), Error> {
    let name = module.interface.name.as_str();
    let mut builder = ObjectBuilder::new(cpu::target_isa(options)?, name, default_libcall_names())?;
    builder.unwind_info(options.debug_info);
    let mut object = ObjectModule::new(builder);
    let symbols = Symbols::declare(module, options, &mut object)?;
    Ok((object, symbols))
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

fn describe(
    id: FuncId,
    function: &ir::Function,
    is_recursive: bool,
    context: &Context,
    sites: &[Site],
) -> Compiled {
    let buffer = &context.compiled_code().expect("it was just compiled").buffer;
    let own_frame = buffer.frame_layout().map_or(0, |layout| layout.frame_to_fp_offset);
    // The return address, the frame pointer, and arguments that may come on the stack.
    let words_above = 2 + function.parameters().len() as u64;
    let located = buffer.get_srclocs_sorted().iter();
    Compiled {
        id,
        name: function.source_name().to_owned(),
        site: function.site,
        is_recursive,
        bytes: buffer.total_size(),
        frame_bytes: u64::from(own_frame) + 8 * words_above,
        lines: located
            .filter_map(|at| Some((at.start, *sites.get(at.loc.bits() as usize)?)))
            .collect(),
    }
}
