//! Starting a game that has no name on any disk, so that nothing can be left behind.

use super::HeldSignals;
use std::convert::Infallible;
use std::ffi::CStr;
use std::fs::File;
use std::io::{self, Write};
use std::os::fd::{AsRawFd, FromRawFd};
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::path::Path;
use std::process::{Child, Command, ExitStatus};

/// An executable, held open.
pub struct Game {
    file: File,
}

impl Game {
    /// Keeps the game in memory. Where the system forbids running that, it tries the temporary
    /// folder and then the current one.
    pub fn new(executable: &[u8]) -> io::Result<Self> {
        Self::in_memory(executable)
            .or_else(|_| Self::in_folder(executable, &std::env::temp_dir()))
            .or_else(|error| Self::in_folder(executable, Path::new(".")).map_err(|_| error))
    }

    fn in_memory(executable: &[u8]) -> io::Result<Self> {
        // Kernels before 6.3 do not know the flag, and allow execution without it.
        let mut file = memory_file(c"game", libc::MFD_EXEC).or_else(|_| memory_file(c"game", 0))?;
        file.write_all(executable)?;
        Self::runnable(file)
    }

    fn in_folder(executable: &[u8], folder: &Path) -> io::Result<Self> {
        let _until_unlinked = HeldSignals::postpone_stopping();
        let mut named = tempfile::Builder::new()
            .permissions(super::new_file_permissions(true))
            .tempfile_in(folder)?;
        named.write_all(executable)?;
        // A file that is open for writing cannot be run.
        Self::runnable(File::open(named.path())?)
    }

    fn runnable(file: File) -> io::Result<Self> {
        let game = Self { file };
        let path = std::ffi::CString::new(game.path())?;
        // SAFETY: `path` ends in a NUL and outlives the call, and the descriptor is open.
        // It is left open across `exec` because an emulator opens the game again by its path.
        let failed = unsafe {
            libc::access(path.as_ptr(), libc::X_OK) != 0
                || libc::fcntl(game.file.as_raw_fd(), libc::F_SETFD, 0) != 0
        };
        if failed { Err(io::Error::last_os_error()) } else { Ok(game) }
    }

    fn path(&self) -> String {
        format!("/proc/self/fd/{}", self.file.as_raw_fd())
    }

    fn command(&self, name: &str, prepare: impl FnOnce(&mut Command) -> &mut Command) -> Command {
        let mut command = Command::new(self.path());
        prepare(command.arg0(name));
        command
    }

    /// Turns this process into the game, which so gets its signals and gives its exit status.
    pub fn replace_process(
        &self,
        name: &str,
        prepare: impl FnOnce(&mut Command) -> &mut Command,
    ) -> io::Result<Infallible> {
        Err(self.command(name, prepare).exec())
    }

    /// Starts the game. It ends with boglc, so that no endless loop is left running.
    pub fn spawn(&self, prepare: impl FnOnce(&mut Command) -> &mut Command) -> io::Result<Child> {
        let mut command = self.command("game", prepare);
        // SAFETY: between fork and exec the closure makes one system call and allocates nothing.
        unsafe {
            command.pre_exec(|| {
                libc::prctl(libc::PR_SET_PDEATHSIG, libc::SIGKILL as libc::c_ulong);
                Ok(())
            })
        };
        command.spawn()
    }
}

/// An empty file without a name.
pub fn scratch_file() -> io::Result<File> {
    memory_file(c"scratch", 0).or_else(|_| tempfile::tempfile())
}

fn memory_file(name: &CStr, flags: libc::c_uint) -> io::Result<File> {
    // SAFETY: `name` ends in a NUL and outlives the call.
    match unsafe { libc::memfd_create(name.as_ptr(), flags | libc::MFD_CLOEXEC) } {
        -1 => Err(io::Error::last_os_error()),
        // SAFETY: the descriptor is new, so nothing else owns it.
        descriptor => Ok(unsafe { File::from_raw_fd(descriptor) }),
    }
}

/// How a game ended.
pub enum Ending {
    /// By itself, having said what there is to say.
    Exited,
    Interrupted,
    /// With an explanation.
    Killed(String),
}

impl From<ExitStatus> for Ending {
    fn from(status: ExitStatus) -> Self {
        match status.signal() {
            None => Self::Exited,
            Some(libc::SIGINT | libc::SIGQUIT) => Self::Interrupted,
            Some(libc::SIGKILL) => {
                Self::Killed("the system stopped the game; memory may have run out".to_owned())
            }
            Some(signal) => Self::Killed(format!("the game was stopped by signal {signal}")),
        }
    }
}
