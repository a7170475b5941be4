//! Everything that the runtime assumes of Windows. Each system has a module with these names.

mod classic;
mod files;
mod kernel32;
mod memory;
pub mod stack;
mod start;
mod streams;
pub mod tty;
mod wide;

pub use self::{
    files::{File, Reason, expand_home, is_ordinary_file, replace_file},
    memory::{available_memory, map, unmap},
    start::{exit, random_word},
};
