//! Runs games, under an emulator if they are for another architecture.

use boglc_codegen::{Architecture, runtimes};
use std::fs::{self, File};
use std::io::{self, Write};
use std::os::unix::fs::OpenOptionsExt;
use std::path::PathBuf;
use std::process::{Command, Output};
use tempfile::TempDir;

/// A miscompiled game may never end. Processor time, unlike the clock, ignores the machine's load.
const LIMITS: [(libc::c_int, u64); 3] =
    [(libc::RLIMIT_CPU as _, 1), (libc::RLIMIT_FSIZE as _, 1 << 26), (libc::RLIMIT_CORE as _, 0)];

/// Whether games for `architecture` can be linked and run here; if not, why.
pub fn supports(architecture: Architecture) -> Result<(), String> {
    runtimes::object(architecture).map_err(|missing| missing.to_string())?;
    let Some(emulator) = emulator(architecture) else { return Ok(()) };
    let started = Command::new(&emulator).arg("--version").output();
    started.map(drop).map_err(|error| format!("{emulator}: {error}"))
}

fn emulator(architecture: Architecture) -> Option<String> {
    (Some(architecture) != Architecture::host()).then(|| format!("qemu-{}", architecture.name()))
}

pub struct Game {
    folder: TempDir,
    architecture: Architecture,
}

impl Game {
    pub fn install(executable: &[u8], architecture: Architecture) -> io::Result<Self> {
        let game = Self { folder: TempDir::new()?, architecture };
        let mut file =
            File::options().write(true).create_new(true).mode(0o700).open(game.path("game"))?;
        file.write_all(executable)?;
        Ok(game)
    }

    pub fn play(&self, inputs: &[String]) -> io::Result<Output> {
        fs::write(
            self.path("in"),
            inputs.iter().flat_map(|line| [line, "\n"]).collect::<String>(),
        )?;
        let mut command = Command::new(self.path("game"));
        if let Some(emulator) = emulator(self.architecture) {
            command = Command::new(emulator);
            command.arg(self.path("game"));
        }
        let mut child = command
            .stdin(File::open(self.path("in"))?)
            .stdout(File::create(self.path("out"))?)
            .stderr(File::create(self.path("err"))?)
            .spawn()?;
        for (resource, most) in LIMITS {
            let limit = libc::rlimit { rlim_cur: most, rlim_max: most };
            // SAFETY: `limit` outlives the call, and the old limit, which is not wanted, may be null.
            unsafe { libc::prlimit(child.id() as _, resource as _, &limit, std::ptr::null_mut()) };
        }
        let status = child.wait()?;
        Ok(Output {
            status,
            stdout: fs::read(self.path("out"))?,
            stderr: fs::read(self.path("err"))?,
        })
    }

    fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }
}
