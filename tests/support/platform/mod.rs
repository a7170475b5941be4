//! Plays a game in a pipe, whatever it was compiled for. The differential tester uses this too.

mod node;
pub mod wine;

use boglc_codegen::{Architecture, Target};
use std::fs::{self, File};
use std::io;
use std::path::Path;
use std::process::{Child, Command};
use std::time::Duration;
use wait_timeout::ChildExt;

/// Long enough that only a hang reaches it, however busy the machine.
pub const PATIENCE: Duration = Duration::from_secs(120);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Platform {
    /// Under QEMU, on another processor.
    Linux(Architecture),
    /// Under Wine, on another system.
    Windows,
    /// The bare WebAssembly module, under Node.
    Web,
}

/// A command that has ended.
#[derive(Debug)]
pub struct Ran {
    /// `None` after a signal.
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Platform {
    /// Where games run with no other program.
    pub fn host() -> Option<Self> {
        Target::host().map(|target| match target {
            Target::Linux(architecture) => Self::Linux(architecture),
            Target::Windows => Self::Windows,
        })
    }

    /// Those besides the host's that some tool can run here.
    pub fn others() -> Vec<Self> {
        let mut others = vec![Self::Web];
        if cfg!(target_os = "linux") {
            others.extend(Architecture::ALL.map(Self::Linux));
            others.extend(cfg!(target_arch = "x86_64").then_some(Self::Windows));
        }
        others.retain(|&other| Some(other) != Self::host());
        others
    }

    /// `None` where a game is no executable.
    pub fn target(self) -> Option<Target> {
        match self {
            Self::Linux(architecture) => Some(Target::Linux(architecture)),
            Self::Windows => Some(Target::Windows),
            Self::Web => None,
        }
    }

    /// As `--target` spells it.
    pub fn name(self) -> &'static str {
        self.target().map_or("web", Target::name)
    }

    pub fn file_name(self) -> &'static str {
        match self {
            Self::Linux(_) => "game",
            Self::Windows => "game.exe",
            Self::Web => "game.wasm",
        }
    }

    /// Whether its games can be linked and run here; if not, what is missing.
    pub fn is_ready(self) -> Result<(), String> {
        if self.target().is_some_and(|target| !target.has_runtime()) {
            return Err(format!("this boglc was built without the {} runtime", self.name()));
        }
        match self {
            _ if Some(self) == Self::host() => Ok(()),
            Self::Linux(architecture) => is_installed(&emulator(architecture)),
            Self::Windows => is_installed("wine"),
            Self::Web => is_installed("node"),
        }
    }

    /// The game's folder gets scratch files. A game is stopped after `seconds` of processor time,
    /// which ignores the machine's load, or where that cannot be measured, after [`PATIENCE`].
    pub fn play(
        self,
        game: &Path,
        arguments: &[&str],
        input: &str,
        seconds: u64,
    ) -> io::Result<Ran> {
        let mut command = match self {
            _ if Some(self) == Self::host() => Command::new(game),
            Self::Linux(architecture) => {
                let mut command = Command::new(emulator(architecture));
                command.arg(game);
                command
            }
            Self::Windows => wine::command(game).map_err(io::Error::other)?,
            Self::Web => return node::play(game, arguments, input),
        };
        // Files need no threads to drain them, and can be limited in size.
        let [stdin, stdout, stderr] = ["in", "out", "err"].map(|end| game.with_extension(end));
        fs::write(&stdin, input)?;
        command.args(arguments).stdin(File::open(stdin)?);
        let mut child =
            spawn(command.stdout(File::create(&stdout)?).stderr(File::create(&stderr)?))?;
        limit(&child, seconds);
        if child.wait_timeout(PATIENCE)?.is_none() {
            child.kill()?;
        }
        let status = child.wait()?;
        let text = |path| fs::read(path).map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
        let signal = if status.code().is_none() { status.to_string() } else { String::new() };
        Ok(Ran { status: status.code(), stdout: text(stdout)?, stderr: text(stderr)? + &signal })
    }
}

pub fn emulator(architecture: Architecture) -> String {
    format!("qemu-{}", architecture.name())
}

pub fn is_installed(tool: &str) -> Result<(), String> {
    let started = Command::new(tool).arg("--version").output();
    started.map(drop).map_err(|_| format!("`{tool}` is not installed"))
}

fn repository() -> &'static Path {
    let mut folders = Path::new(env!("CARGO_MANIFEST_DIR")).ancestors();
    folders.find(|folder| folder.join("Cargo.lock").is_file()).expect("a workspace")
}

/// A child that another thread is starting can hold a new executable open for a moment.
fn spawn(command: &mut Command) -> io::Result<Child> {
    loop {
        match command.spawn() {
            Err(error) if error.kind() == io::ErrorKind::ExecutableFileBusy => {
                std::thread::yield_now();
            }
            started => return started,
        }
    }
}

#[cfg(target_os = "linux")]
fn limit(child: &Child, seconds: u64) {
    use libc::{RLIMIT_CORE, RLIMIT_CPU, RLIMIT_FSIZE};
    for (resource, most) in [(RLIMIT_CPU, seconds), (RLIMIT_FSIZE, 1 << 28), (RLIMIT_CORE, 0)] {
        let limit = libc::rlimit { rlim_cur: most, rlim_max: most };
        // SAFETY: `limit` outlives the call, and the old limit, which is not wanted, may be null.
        unsafe { libc::prlimit(child.id() as _, resource, &limit, std::ptr::null_mut()) };
    }
}

#[cfg(not(target_os = "linux"))]
fn limit(_: &Child, _seconds: u64) {}
