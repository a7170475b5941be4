//! What Linux and macOS have in common.

mod files;
mod limits;
mod signals;
mod streams;

pub use {files::*, limits::*, signals::*, streams::*};
