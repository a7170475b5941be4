//! Windows.

mod files;
mod launch;
mod signals;
mod streams;

pub use {files::*, launch::*, signals::*, streams::*};

use windows_sys::Win32::Foundation as error;

pub fn tune_allocator(_is_parallel: bool) {}

/// The limit that an error number speaks of.
pub fn shortage(error_number: i32) -> Option<&'static str> {
    match error_number as u32 {
        error::ERROR_TOO_MANY_OPEN_FILES => Some("too many files are open"),
        error::ERROR_NOT_ENOUGH_MEMORY
        | error::ERROR_OUTOFMEMORY
        | error::ERROR_COMMITMENT_LIMIT => Some("boglc ran out of memory"),
        _ => None,
    }
}

/// How many bytes this process may reserve. Only those that it uses are charged.
pub fn address_space() -> u64 {
    u64::MAX
}
