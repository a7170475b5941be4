//! Starting a game, from a temporary folder that goes when the game does.

use super::HeldSignals;
use std::convert::Infallible;
use std::fs::{self, File};
use std::os::windows::io::{AsRawHandle, FromRawHandle};
use std::path::PathBuf;
use std::process::{self, Child, Command};
use std::sync::LazyLock;
use std::time::Duration;
use std::{io, ptr, thread};
use windows_sys::Win32::Foundation::INVALID_HANDLE_VALUE;
use windows_sys::Win32::Storage::FileSystem::{FILE_FLAG_FIRST_PIPE_INSTANCE, PIPE_ACCESS_INBOUND};
use windows_sys::Win32::System::JobObjects as job;
use windows_sys::Win32::System::Pipes as pipe;

pub use tempfile::tempfile as scratch_file;

/// Every game is put in this job. Its only handle closes when boglc ends, however that happens,
/// and the system then ends the games.
static JOB: LazyLock<usize> = LazyLock::new(|| {
    let mut limits = job::JOBOBJECT_EXTENDED_LIMIT_INFORMATION::default();
    limits.BasicLimitInformation.LimitFlags = job::JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE;
    let (kind, size) = (job::JobObjectExtendedLimitInformation, size_of_val(&limits) as u32);
    // SAFETY: the names may be null, and `limits` is of the kind and the size given.
    unsafe {
        let handle = job::CreateJobObjectW(ptr::null(), ptr::null());
        job::SetInformationJobObject(handle, kind, (&raw const limits).cast(), size);
        handle as usize
    }
});

/// An executable, on the disk until this is dropped.
pub struct Game {
    folder: PathBuf,
    file: PathBuf,
    _until_removed: HeldSignals,
}

impl Game {
    pub const ADVICE: &str = "boglc runs it from the temporary folder. Set TMP to a folder from \
        which programs may run, or compile the game with `-o`.";

    pub fn new(executable: &[u8]) -> io::Result<Self> {
        let _until_removed = HeldSignals::postpone_stopping();
        let folder = tempfile::Builder::new().prefix("boglc-").tempdir()?.keep();
        let game = Self { file: folder.join("game.exe"), folder, _until_removed };
        fs::write(&game.file, executable)?;
        Ok(game)
    }

    /// A process cannot become another here. So this waits, leaves Ctrl-C to the game, and then
    /// ends with the game's exit status.
    pub fn replace_process(
        mut self,
        name: &str,
        prepare: impl FnOnce(&mut Command) -> &mut Command,
    ) -> io::Result<Infallible> {
        let named = self.folder.join(format!("{name}.exe"));
        if fs::rename(&self.file, &named).is_ok() {
            self.file = named;
        }
        let held = HeldSignals::survive_keyboard();
        let mut child = self.spawn(prepare)?;
        held.pass_on(&child);
        let status = child.wait()?;
        drop((child, self));
        process::exit(status.code().unwrap_or(1))
    }

    /// Starts the game. It ends with boglc, so that no endless loop is left running.
    pub fn spawn(&self, prepare: impl FnOnce(&mut Command) -> &mut Command) -> io::Result<Child> {
        let child = prepare(&mut Command::new(&self.file)).spawn()?;
        // SAFETY: the child's handle is open, and the job's is open or null, which only fails.
        unsafe { job::AssignProcessToJobObject(*JOB as _, child.as_raw_handle()) };
        Ok(child)
    }
}

impl Drop for Game {
    /// The system, or a virus scanner, may hold the file for a moment after the game has ended.
    fn drop(&mut self) {
        for milliseconds in [1, 4, 16, 64, 256] {
            if fs::remove_dir_all(&self.folder).is_ok() {
                break;
            }
            thread::sleep(Duration::from_millis(milliseconds));
        }
    }
}

/// The reading and writing ends of a pipe from which a read takes what one write gave, and no more.
pub fn packet_pipe() -> io::Result<[File; 2]> {
    let name = format!(r"\\.\pipe\boglc-{}", process::id());
    let wide: Vec<u16> = name.encode_utf16().chain([0]).collect();
    let access = PIPE_ACCESS_INBOUND | FILE_FLAG_FIRST_PIPE_INSTANCE;
    let mode =
        pipe::PIPE_TYPE_MESSAGE | pipe::PIPE_READMODE_MESSAGE | pipe::PIPE_REJECT_REMOTE_CLIENTS;
    // SAFETY: `wide` ends in a NUL and outlives the call, and the attributes may be null.
    match unsafe { pipe::CreateNamedPipeW(wide.as_ptr(), access, mode, 1, 0, 4096, 0, ptr::null()) }
    {
        INVALID_HANDLE_VALUE => Err(io::Error::last_os_error()),
        handle => {
            // SAFETY: the handle is new, so nothing else owns it.
            let reading = unsafe { File::from_raw_handle(handle) };
            Ok([reading, File::options().write(true).open(name)?])
        }
    }
}
