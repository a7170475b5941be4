//! Starting a game that has no name on any disk, so that nothing can be left behind.

use crate::system::{HeldSignals, draft_in};
use std::convert::Infallible;
use std::ffi::CStr;
use std::fs::File;
use std::io::{self, Write};
use std::os::fd::{AsRawFd, FromRawFd};
use std::os::unix::process::CommandExt;
use std::path::Path;
use std::process::{Child, Command};
use std::sync::RwLock;

/// A file that is open for writing cannot be run, and a fork holds every open file until its
/// `exec`. So no thread starts a game while another writes one to a folder.
static FORKS: RwLock<()> = RwLock::new(());

/// An executable, held open.
pub struct Game {
    file: File,
}

impl Game {
    pub const ADVICE: &str = "boglc runs it from memory or else from the temporary folder, by way \
        of /proc. Set TMPDIR to a folder that allows execution, or compile the game with `-o`.";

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
        let _no_forks = FORKS.write();
        let _until_unlinked = HeldSignals::postpone_stopping();
        let mut named = draft_in(folder, true)?;
        named.write_all(executable)?;
        Self::runnable(File::open(named.path())?)
    }

    fn runnable(file: File) -> io::Result<Self> {
        let game = Self { file };
        let path = std::ffi::CString::new(game.path())?;
        // SAFETY: `path` ends in a NUL and outlives the call.
        let failed = unsafe { libc::access(path.as_ptr(), libc::X_OK) != 0 };
        if failed { Err(io::Error::last_os_error()) } else { Ok(game) }
    }

    fn path(&self) -> String {
        format!("/proc/self/fd/{}", self.file.as_raw_fd())
    }

    fn command(&self, name: &str, prepare: impl FnOnce(&mut Command) -> &mut Command) -> Command {
        let mut command = Command::new(self.path());
        prepare(command.arg0(name));
        let descriptor = self.file.as_raw_fd();
        // SAFETY: between fork and exec the closure makes one system call and allocates nothing.
        // The file is left open across `exec` because an emulator opens the game again by its path.
        unsafe {
            command.pre_exec(move || {
                libc::fcntl(descriptor, libc::F_SETFD, 0);
                Ok(())
            })
        };
        command
    }

    /// Turns this process into the game, which so gets its signals and gives its exit status.
    pub fn replace_process(
        self,
        name: &str,
        prepare: impl FnOnce(&mut Command) -> &mut Command,
    ) -> io::Result<Infallible> {
        Err(self.command(name, prepare).exec())
    }

    /// Starts the game. It ends with this thread, so that no endless loop is left running.
    pub fn spawn(&self, prepare: impl FnOnce(&mut Command) -> &mut Command) -> io::Result<Child> {
        let mut command = self.command("game", prepare);
        // SAFETY: between fork and exec the closure makes one system call and allocates nothing.
        unsafe {
            command.pre_exec(|| {
                libc::prctl(libc::PR_SET_PDEATHSIG, libc::SIGKILL as libc::c_ulong);
                Ok(())
            })
        };
        let _no_writing = FORKS.read();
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

/// The reading and writing ends of a pipe from which a read takes what one write gave, and no more.
pub fn packet_pipe() -> io::Result<[File; 2]> {
    let mut ends = [0; 2];
    let kind = libc::SOCK_SEQPACKET | libc::SOCK_CLOEXEC;
    // SAFETY: `ends` has room for the two descriptors.
    if unsafe { libc::socketpair(libc::AF_UNIX, kind, 0, ends.as_mut_ptr()) } != 0 {
        return Err(io::Error::last_os_error());
    }
    // SAFETY: both descriptors are new, so nothing else owns them.
    Ok(ends.map(|end| unsafe { File::from_raw_fd(end) }))
}
