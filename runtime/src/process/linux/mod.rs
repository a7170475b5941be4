//! Everything that the runtime assumes of Linux. Each system has a module with these names.

#[cfg_attr(target_arch = "aarch64", path = "aarch64.rs")]
#[cfg_attr(target_arch = "x86_64", path = "x86_64.rs")]
mod architecture;
mod files;
mod memory;
mod signals;
pub mod stack;
mod start;
pub mod tty;

#[cfg(target_arch = "aarch64")]
pub use self::start::hardware_capabilities;
pub use self::{
    files::{File, Reason, expand_home, is_ordinary_file, replace_file},
    memory::{available_memory, map, unmap},
    start::{exit, random_word},
};
