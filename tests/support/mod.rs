//! What the end-to-end tests share: scratch folders, finished commands, a terminal, and the
//! ways to run games for other platforms.

#![allow(dead_code, reason = "each test binary uses its own part")]

pub mod platform;
pub mod terminal;

pub use platform::{PATIENCE, Ran};

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::Command;
use tempfile::TempDir;

pub const BOGLC: &str = env!("CARGO_BIN_EXE_boglc");

/// A path from the root of the repository.
pub fn repository(path: impl AsRef<Path>) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

pub fn in_ci() -> bool {
    std::env::var("CI").is_ok_and(|value| value == "true")
}

pub fn find_tool(name: &str) -> Option<PathBuf> {
    let folders = std::env::var_os("PATH")?;
    let name = format!("{name}{}", std::env::consts::EXE_SUFFIX);
    std::env::split_paths(&folders).map(|folder| folder.join(&name)).find(|path| path.is_file())
}

/// Says that the running test does nothing. In CI, it fails instead.
pub fn skip(reason: &str) {
    assert!(!in_ci(), "{reason}, and CI skips nothing");
    let thread = std::thread::current();
    // Unlike `eprintln!`, this is not hidden when the test passes.
    let _ = writeln!(io::stderr(), "SKIPPED {}: {reason}", thread.name().unwrap_or("test"));
}

/// Whether a program is installed. If not, the test is [skipped](skip) and should return.
pub fn has_tool(name: &str) -> bool {
    let found = find_tool(name).is_some();
    if !found {
        skip(&format!("`{name}` is not installed"));
    }
    found
}

pub fn run(command: Command, input: impl Into<Vec<u8>>) -> Ran {
    let mut command = assert_cmd::Command::from_std(command);
    let output = command.write_stdin(input).timeout(PATIENCE).output().expect("it should start");
    let text = |bytes| String::from_utf8_lossy(bytes).into_owned();
    Ran { status: output.status.code(), stdout: text(&output.stdout), stderr: text(&output.stderr) }
}

impl Ran {
    /// The standard output of a command that must have succeeded.
    #[track_caller]
    pub fn succeeded(&self) -> &str {
        assert_eq!(self.status, Some(0), "{self:#?}");
        &self.stdout
    }

    #[track_caller]
    pub fn failed(&self, status: i32, complaint: &str) {
        assert!(
            self.status == Some(status) && self.stderr.contains(complaint),
            "expected status {status} and {complaint:?}: {self:#?}"
        );
    }

    pub fn last_line(&self) -> &str {
        self.stdout.lines().last().unwrap_or_default()
    }

    /// What `--message-format json` wrote.
    #[track_caller]
    pub fn json_messages(&self) -> Vec<serde_json::Value> {
        let parse =
            |line| serde_json::from_str(line).unwrap_or_else(|_| panic!("not JSON: {line}"));
        self.stderr.lines().map(parse).collect()
    }
}

/// A scratch folder, in which commands run.
pub struct Folder(TempDir);

impl Folder {
    pub fn empty() -> Self {
        Self(TempDir::new().expect("a temporary folder"))
    }

    /// Holds `source` as `game.bgl`.
    pub fn with_game(source: &str) -> Self {
        let folder = Self::empty();
        folder.write("game.bgl", source);
        folder
    }

    pub fn root(&self) -> &Path {
        self.0.path()
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.root().join(name)
    }

    /// Makes the folders on the way too.
    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, contents).unwrap();
    }

    #[track_caller]
    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    /// The names of its entries, hidden ones too, in order.
    pub fn entries(&self) -> Vec<String> {
        let name = |entry: io::Result<fs::DirEntry>| entry.unwrap().file_name().into_string();
        let entries = fs::read_dir(self.root()).unwrap();
        let mut names: Vec<_> = entries.map(|entry| name(entry).unwrap()).collect();
        names.sort();
        names
    }

    /// A command that runs here, with this folder as its home.
    pub fn command(&self, program: impl AsRef<Path>) -> Command {
        let mut command = Command::new(program.as_ref());
        command.current_dir(self.root()).env("HOME", self.root()).env("TERM", "xterm-256color");
        // Where Windows keeps a user's state.
        command.env("LOCALAPPDATA", self.root());
        for inherited in ["NO_COLOR", "CLICOLOR_FORCE", "XDG_STATE_HOME"] {
            command.env_remove(inherited);
        }
        command
    }

    /// boglc must need no other program, so it gets an empty PATH.
    pub fn boglc_command(&self, arguments: &[&str]) -> Command {
        let mut command = self.command(BOGLC);
        command.args(arguments).env("PATH", "");
        command
    }

    pub fn boglc(&self, arguments: &[&str]) -> Ran {
        self.boglc_with_input(arguments, "")
    }

    pub fn boglc_with_input(&self, arguments: &[&str], input: &str) -> Ran {
        run(self.boglc_command(arguments), input)
    }

    /// Runs an executable of this folder.
    pub fn play(&self, name: &str, input: &str) -> Ran {
        run(self.command(self.path(name)), input)
    }

    /// In the script, `$BOGLC` is the compiler.
    pub fn shell_command(&self, script: &str) -> Command {
        let mut command = self.command("sh");
        command.args(["-c", script]).env("BOGLC", BOGLC);
        command
    }

    pub fn shell(&self, script: &str) -> Ran {
        run(self.shell_command(script), "")
    }
}
