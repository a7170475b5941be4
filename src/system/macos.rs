//! macOS, beyond what is in `unix`. No game runs here, so there is nothing to start one with.

use std::convert::Infallible;
use std::fs::File;
use std::io::{self, ErrorKind};
use std::process::{Child, Command};

pub use tempfile::tempfile as scratch_file;

pub struct Game(Infallible);

impl Game {
    pub const ADVICE: &str = "Make a page with `--target web`.";

    pub fn new(_executable: &[u8]) -> io::Result<Self> {
        Err(ErrorKind::Unsupported.into())
    }

    pub fn replace_process(
        self,
        _name: &str,
        _prepare: impl FnOnce(&mut Command) -> &mut Command,
    ) -> io::Result<Infallible> {
        match self.0 {}
    }

    pub fn spawn(&self, _prepare: impl FnOnce(&mut Command) -> &mut Command) -> io::Result<Child> {
        match self.0 {}
    }
}

pub fn packet_pipe() -> io::Result<[File; 2]> {
    Err(ErrorKind::Unsupported.into())
}

pub fn leaving_later_lines<T>(edit: impl FnOnce() -> T) -> T {
    edit()
}

pub fn tune_allocator(_is_parallel: bool) {}
