//! Executables for Linux, by libwild.

use std::fs;

use super::scratch::Scratch;
use crate::Architecture;

pub fn link(
    objects: [&[u8]; 2],
    architecture: Architecture,
    debug_info: bool,
) -> libwild::error::Result<Vec<u8>> {
    let [game, runtime] = objects.map(Scratch::holding);
    let (game, runtime, output) = (game?, runtime?, Scratch::holding(&[])?);
    let emulation = match architecture {
        Architecture::X86_64 => "elf_x86_64",
        Architecture::Aarch64 => "aarch64linux",
    };
    let mut arguments = vec!["ld", "-m", emulation, "-static", "--gc-sections", "-z", "norelro"];
    // A link is too short for more threads, or for merging strings, to repay their start.
    arguments.extend(["--threads=1", "--no-string-merge", "--update-in-place"]);
    arguments.extend(["-o", &output.path, &game.path, &runtime.path]);
    if !debug_info {
        arguments.push("--strip-all");
    }
    let mut options = libwild::Args::new(|| arguments.iter())?;
    options.parse(|| arguments.iter())?;
    libwild::run(options)?;
    Ok(fs::read(&output.path)?)
}
