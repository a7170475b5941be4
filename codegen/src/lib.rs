//! IR to object file, and object file to executable.

mod architecture;
mod compile;
mod cpu;
mod debug_info;
mod descriptor;
mod error;
mod function;
pub mod link;
mod memory_layout;
pub mod runtimes;
mod symbols;

pub use architecture::Architecture;
pub use compile::{assembly, clif, object};
pub use cpu::Cpu;
pub use error::Error;

#[derive(Clone, Debug)]
pub struct Options {
    pub architecture: Architecture,
    pub cpu: Cpu,
    pub optimise: bool,
    pub debug_info: bool,
    /// The game reports each use of a board's block to the runtime, and Cranelift checks its input.
    pub check_memory: bool,
}
