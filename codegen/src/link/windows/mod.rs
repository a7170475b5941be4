//! Executables and objects for Windows, which libwild does not write.
//!
//! A game's code is the same as on Linux, and comes as the same ELF object. The runtime is ELF or
//! COFF, after the standard library that Rust had when boglc was built. `merge` reads either.

mod coff;
mod imports;
mod merge;
mod pe;

use self::merge::{Merged, Roots};
use super::LinkError;

type Failure = Box<dyn std::error::Error>;

const ENTRY: &str = "mainCRTStartup";

/// Symbols and line tables are kept only with `debug_info`.
pub fn executable(object: &[u8], runtime: &[u8], debug_info: bool) -> Result<Vec<u8>, LinkError> {
    Merged::of(&[object, runtime], Roots::Entry { name: ENTRY, debug_info })
        .and_then(|merged| pe::write(merged, ENTRY, debug_info))
        .map_err(failed)
}

/// The object in the form that Windows' linkers read.
pub fn object(object: &[u8]) -> Result<Vec<u8>, LinkError> {
    Merged::of(&[object], Roots::Everything).and_then(coff::write).map_err(failed)
}

fn failed(failure: Failure) -> LinkError {
    LinkError::Failed(failure.to_string())
}
