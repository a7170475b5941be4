//! The standard streams, and files.

use alloc::vec::Vec;
use core::{ffi::CStr, fmt};

use linux_raw_sys::general::PATH_MAX;
use rustix::{
    event::{PollFd, PollFlags, Timespec, poll},
    fd::{AsFd, BorrowedFd, OwnedFd},
    fs::{self, Access, FileType, Gid, Mode, OFlags, Uid},
    io::{self, Errno},
    stdio, termios,
};

use super::{signals, start::variable};
use crate::{
    process::{Stream, save},
    text::Sink,
};

/// Why the system refused.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Reason(pub(super) Errno);

impl Reason {
    pub fn is_closed_pipe(self) -> bool {
        matches!(self.0, Errno::PIPE | Errno::CONNRESET)
    }

    pub fn is_missing(self) -> bool {
        self.0 == Errno::NOENT
    }
}

impl From<Errno> for Reason {
    fn from(errno: Errno) -> Self {
        Self(errno)
    }
}

impl fmt::Display for Reason {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self.0 {
            Errno::NOENT | Errno::NOTDIR => "there is no such file or folder",
            Errno::ACCESS | Errno::PERM => "permission was denied",
            Errno::ISDIR => "it is a folder",
            Errno::NOSPC | Errno::DQUOT => "the disk is full",
            Errno::FBIG => "the file is too large",
            Errno::ROFS => "the disk is read-only",
            Errno::NAMETOOLONG => "the name is too long",
            Errno::LOOP => "its symbolic links go round in a circle",
            Errno::BADF => "it is not open",
            Errno::IO => "the device failed",
            other => return write!(f, "system error {}", i64::from(other.raw_os_error())),
        })
    }
}

impl Stream {
    pub(super) fn fd(self) -> BorrowedFd<'static> {
        // SAFETY: the runtime never closes these, and uses none while it has a file open that
        // could have taken the number of one that was closed from the start.
        unsafe {
            match self {
                Self::Input => stdio::stdin(),
                Self::Output => stdio::stdout(),
                Self::Error => stdio::stderr(),
            }
        }
    }

    pub fn is_terminal(self) -> bool {
        termios::isatty(self.fd())
    }

    pub fn read(self, buffer: &mut [u8]) -> Result<usize, Reason> {
        read(self.fd(), buffer)
    }

    /// Whether a read would then end at once.
    pub fn is_readable_within(self, milliseconds: u32) -> bool {
        let wait = Timespec { tv_sec: 0, tv_nsec: i64::from(milliseconds) * 1_000_000 };
        poll(&mut [PollFd::new(&self.fd(), PollFlags::IN)], Some(&wait)) == Ok(1)
    }

    pub fn write_all(self, bytes: &[u8]) -> Result<(), Reason> {
        write_all(self.fd(), bytes)
    }
}

/// For messages, whose failure there is nowhere to report.
impl Sink for Stream {
    fn put(&mut self, text: &str) {
        let _ = self.write_all(text.as_bytes());
    }
}

pub struct File(OwnedFd);

impl File {
    pub fn open(path: &[u8]) -> Result<Self, Reason> {
        let flags = OFlags::RDONLY | OFlags::NOCTTY;
        Ok(Self(fs::open(Path::new(path).as_c_str()?, flags, Mode::empty())?))
    }

    pub fn read(&self, buffer: &mut [u8]) -> Result<usize, Reason> {
        read(self.0.as_fd(), buffer)
    }
}

pub fn is_ordinary_file(path: &[u8]) -> Result<bool, Reason> {
    match FileType::from_raw_mode(fs::stat(Path::new(path).as_c_str()?)?.st_mode) {
        FileType::Directory => Err(Errno::ISDIR.into()),
        kind => Ok(kind == FileType::RegularFile),
    }
}

/// Reads `~/` as a shell would.
pub fn expand_home(path: &str) -> Vec<u8> {
    let mut expanded = Vec::new();
    let mut rest = path.as_bytes();
    if let (Some(home), [b'~', b'/', ..]) = (variable("HOME"), rest) {
        expanded.extend_from_slice(home);
        rest = &rest[1..];
    }
    expanded.extend_from_slice(rest);
    expanded
}

/// Whatever happens, the file holds either what it held before or all of `contents`. It keeps its
/// mode, its owner where that is allowed, and any symbolic links to it.
pub fn replace_file(path: &[u8], contents: &[u8]) -> Result<(), Reason> {
    let path = behind_links(path)?;
    let draft = beside(&path, save::draft_name().as_bytes());
    let (path, draft) = (Path::new(&path), Path::new(&draft));
    let (path, draft) = (path.as_c_str()?, draft.as_c_str()?);
    let old = fs::stat(path).ok();
    if old.is_some() {
        fs::access(path, Access::WRITE_OK)?;
    }

    let _no_interruption = signals::Postponed::new();
    let mode = Mode::from_raw_mode(old.map_or(0o666, |old| old.st_mode));
    let file = fs::open(draft, OFlags::WRONLY | OFlags::CREATE | OFlags::EXCL, mode)?;
    if let Some(old) = old {
        // Some mounts refuse these, and only root may give a file away.
        let _ = fs::fchown(&file, None, Some(Gid::from_raw_unchecked(old.st_gid)));
        let _ = fs::fchown(&file, Some(Uid::from_raw_unchecked(old.st_uid)), None);
        let _ = fs::fchmod(&file, mode);
    }
    write_all(file.as_fd(), contents)
        .and_then(|()| Ok(fs::fsync(&file).and_then(|()| fs::rename(draft, path))?))
        .inspect_err(|_| _ = fs::unlink(draft))
}

/// Where a chain of symbolic links ends, whether or not a file is there.
fn behind_links(path: &[u8]) -> Result<Vec<u8>, Errno> {
    const MOST_LINKS: usize = 40;
    let (mut path, mut target) = (path.to_vec(), [0; PATH_MAX as usize]);
    for _ in 0..MOST_LINKS {
        path = match fs::readlinkat_raw(fs::CWD, Path::new(&path).as_c_str()?, &mut target[..]) {
            Ok(len) if target[0] == b'/' => target[..len].to_vec(),
            Ok(len) => beside(&path, &target[..len]),
            Err(_) => return Ok(path),
        };
    }
    Err(Errno::LOOP)
}

fn beside(path: &[u8], name: &[u8]) -> Vec<u8> {
    let folder = path.iter().rposition(|&byte| byte == b'/').map_or(0, |slash| slash + 1);
    let mut joined = path[..folder].to_vec();
    joined.extend_from_slice(name);
    joined
}

struct Path(Vec<u8>);

impl Path {
    fn new(path: &[u8]) -> Self {
        let mut bytes = path.to_vec();
        bytes.push(0);
        Self(bytes)
    }

    fn as_c_str(&self) -> Result<&CStr, Errno> {
        CStr::from_bytes_with_nul(&self.0).map_err(|_| Errno::NOENT)
    }
}

fn read(fd: BorrowedFd, buffer: &mut [u8]) -> Result<usize, Reason> {
    persist(fd, PollFlags::IN, &mut || io::read(fd, &mut *buffer))
}

fn write_all(fd: BorrowedFd, mut bytes: &[u8]) -> Result<(), Reason> {
    while !bytes.is_empty() {
        let written = persist(fd, PollFlags::OUT, &mut || io::write(fd, bytes))?;
        bytes = &bytes[written..];
    }
    Ok(())
}

/// Tries again after a signal, and waits on a stream that was left non-blocking.
fn persist(
    fd: BorrowedFd,
    ready: PollFlags,
    attempt: &mut dyn FnMut() -> io::Result<usize>,
) -> Result<usize, Reason> {
    loop {
        match attempt() {
            Err(Errno::INTR) => {}
            Err(Errno::AGAIN) => _ = poll(&mut [PollFd::new(&fd, ready)], None),
            done => return Ok(done?),
        }
    }
}
