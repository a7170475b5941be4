//! Everything that the runtime assumes of Linux. Another system needs a module with these names.

#[cfg_attr(target_arch = "aarch64", path = "aarch64.rs")]
#[cfg_attr(target_arch = "x86_64", path = "x86_64.rs")]
mod architecture;
mod files;
mod memory;
mod signals;
mod start;
pub mod tty;

pub use self::{
    files::{File, Reason, Stream, expand_home, is_ordinary_file, replace_file},
    memory::{map, map_stack, memory_limit, unmap},
    signals::Crash,
    start::{Launch, exit, random_word, uses_utf8, variable},
};
