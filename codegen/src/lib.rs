//! IR to CLIF, and CLIF to each target: a native object file and its executable, or WebAssembly.

mod architecture;
mod error;
mod function;
#[cfg(feature = "native")]
pub mod link;
mod memory_layout;
#[cfg(feature = "native")]
mod native;
#[cfg(feature = "native")]
pub mod runtimes;
mod symbols;
#[cfg(feature = "native")]
mod target;
mod unit;
pub mod wasm;

pub use architecture::Architecture;
pub use error::Error;
#[cfg(feature = "native")]
pub use native::{Cpu, Options, assembly, clif, object};
#[cfg(feature = "native")]
pub use target::Target;
