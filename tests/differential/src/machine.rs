//! A compiled game in a folder of its own.

use crate::platform::{Platform, Ran};
use crate::reference::Play;
use std::io::{self, Write};
use std::path::PathBuf;
use tempfile::TempDir;

/// A miscompiled game may never end.
const PROCESSOR_SECONDS: u64 = 2;

pub struct Game {
    folder: TempDir,
    platform: Platform,
}

impl Game {
    pub fn install(executable: &[u8], platform: Platform) -> io::Result<Self> {
        let game = Self { folder: TempDir::new()?, platform };
        let mut options = std::fs::File::options();
        #[cfg(unix)]
        std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o700);
        options.write(true).create_new(true).open(game.path())?.write_all(executable)?;
        Ok(game)
    }

    pub fn play(&self, play: &Play) -> io::Result<Ran> {
        let arguments = ["--seed", &play.seed.to_string()];
        self.platform.play(&self.path(), &arguments, &play.input_text(), PROCESSOR_SECONDS)
    }

    pub fn path(&self) -> PathBuf {
        self.folder.path().join(self.platform.file_name())
    }
}
