//! IR to object file, and object file to executable.

mod architecture;

pub use architecture::Architecture;
