//! What is known of one function's machine code.

use boglc_lower::ir::{self, Site};
use cranelift_codegen::Context;
use cranelift_module::FuncId;

pub struct Compiled {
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

impl Compiled {
    pub fn new(
        id: FuncId,
        function: &ir::Function,
        is_recursive: bool,
        context: &Context,
        sites: &[Site],
    ) -> Self {
        let buffer = &context.compiled_code().expect("it was just compiled").buffer;
        let own_frame = buffer.frame_layout().map_or(0, |layout| layout.frame_to_fp_offset);
        // The return address, the frame pointer, and arguments that may come on the stack: its own,
        // or those of a tail call, for which every frame makes room.
        let tail_calls = function.blocks.values().filter_map(|block| match &block.exit {
            ir::Exit::TailCall(_, arguments) => Some(arguments.len()),
            _ => None,
        });
        let words_above = 2 + tail_calls.fold(function.parameters().len(), usize::max) as u64;
        let located = buffer.get_srclocs_sorted().iter();
        Self {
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
}
