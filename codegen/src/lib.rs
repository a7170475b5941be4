//! IR to object file, and object file to executable.

mod architecture;
pub mod link;
pub mod runtimes;

pub use architecture::Architecture;
