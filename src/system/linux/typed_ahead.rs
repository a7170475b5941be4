//! Keeping a line editor from reading past the end of its line.
//!
//! rustyline reads all that has been typed, and drops what follows Enter. That may be the next
//! expression or a move for the game, and a terminal takes nothing back. So the editor reads from
//! a pseudo-terminal, to which the keys are passed one by one until the line ends.

use std::fs::File;
use std::io::{self, PipeReader, Read, Write};
use std::os::fd::{AsFd, AsRawFd, FromRawFd};
use std::{env, mem, ptr, thread};

/// Ctrl-C and both kinds of Enter.
const ENDS_LINE: [u8; 3] = *b"\x03\n\r";
const CTRL_Z: u8 = 0x1A;
const REDRAW: &[u8] = b"\x0C";
/// Between these, the editor would take several lines as one.
const PASTE_MARKS: [&[u8]; 2] = [b"\x1B[200~", b"\x1B[201~"];
/// After Tab or another control key, Enter may not end the line: it also steps through a long list.
/// An editor that has not finished after this long is taken to want more.
const FINISHING_MILLISECONDS: i32 = 500;
const FOREVER: i32 = -1;
/// On these rustyline does no editing, and the terminal gives it one line at a time.
const PLAIN_TERMINALS: [&str; 3] = ["dumb", "cons25", "emacs"];

/// Runs a line editor on standard input. What is typed after its line stays with the terminal.
pub fn leaving_later_lines<T>(edit: impl FnOnce() -> T) -> T {
    // SAFETY: `fcntl` on flags touches no memory. The editor cannot wait for a terminal that an
    // earlier program left non-blocking; shells mend that in the same way.
    unsafe { libc::fcntl(0, libc::F_SETFL, libc::fcntl(0, libc::F_GETFL) & !libc::O_NONBLOCK) };
    let is_plain = env::var("TERM").is_ok_and(|name| PLAIN_TERMINALS.contains(&name.as_str()));
    let parts = (!is_plain).then(|| io::pipe().ok().zip(Relay::open().ok())).flatten();
    let Some(((finished, editing), (relay, keys))) = parts else { return edit() };
    thread::scope(|scope| {
        let relay = &relay;
        let passing = move || relay.pass_keys(keys, &finished);
        if thread::Builder::new().spawn_scoped(scope, passing).is_err() {
            relay.restore();
        }
        let _until_finished = editing;
        edit()
    })
}

/// While this lives, standard input is the pseudo-terminal.
struct Relay {
    terminal: File,
    usual: libc::termios,
    raw: libc::termios,
}

impl Relay {
    /// Also gives the end to which keys are written.
    fn open() -> io::Result<(Self, File)> {
        let terminal = File::from(io::stdin().as_fd().try_clone_to_owned()?);
        let checked = |result| if result < 0 { Err(io::Error::last_os_error()) } else { Ok(()) };
        // SAFETY: `termios` is plain data, every pointer is null or to a live value, and the two
        // descriptors are new, so nothing else owns them.
        unsafe {
            let mut usual: libc::termios = mem::zeroed();
            checked(libc::tcgetattr(0, &mut usual))?;
            let mut raw = usual;
            raw.c_lflag &= !(libc::ICANON | libc::ECHO | libc::IEXTEN | libc::ISIG);
            raw.c_iflag &= !libc::IXON;
            (raw.c_cc[libc::VMIN], raw.c_cc[libc::VTIME]) = (1, 0);
            let (mut keys, mut inner) = (0, 0);
            checked(libc::openpty(&mut keys, &mut inner, ptr::null_mut(), &raw, ptr::null()))?;
            let [keys, inner] = [keys, inner].map(|end| File::from_raw_fd(end));
            checked(libc::dup2(inner.as_raw_fd(), 0))?;
            let relay = Self { terminal, usual, raw };
            relay.set_mode(&raw);
            Ok((relay, keys))
        }
    }

    /// Ends when the editor has finished. If the terminal ends first, so does the editor's input.
    fn pass_keys(&self, mut keys: File, finished: &PipeReader) -> io::Result<()> {
        let (mut held, mut key, mut patience) = (Vec::new(), [0], FOREVER);
        while !is_first_ready([finished.as_raw_fd(), self.terminal.as_raw_fd()], FOREVER) {
            (&self.terminal).read_exact(&mut key)?;
            held.extend(if key == [CTRL_Z] { self.suspend() } else { &key });
            if PASTE_MARKS.contains(&&held[..]) {
                held.clear();
            } else if !PASTE_MARKS.iter().any(|mark| mark.starts_with(&held)) {
                if held.iter().any(|key| key.is_ascii_control() && !b"\n\r".contains(key)) {
                    patience = FINISHING_MILLISECONDS;
                }
                keys.write_all(&mem::take(&mut held))?;
            }
            if ENDS_LINE.contains(&key[0]) {
                is_first_ready([finished.as_raw_fd()], patience);
            }
        }
        Ok(())
    }

    /// The editor would restore the wrong terminal. Gives the key to send it afterwards.
    fn suspend(&self) -> &'static [u8] {
        self.set_mode(&self.usual);
        // SAFETY: `raise` has no requirements.
        unsafe { libc::raise(libc::SIGTSTP) };
        self.set_mode(&self.raw);
        REDRAW
    }

    fn set_mode(&self, mode: &libc::termios) {
        // SAFETY: the pointer is to a live `termios`.
        unsafe { libc::tcsetattr(self.terminal.as_raw_fd(), libc::TCSADRAIN, mode) };
    }

    fn restore(&self) {
        self.set_mode(&self.usual);
        // SAFETY: both descriptors are open, and standard input stays so.
        unsafe { libc::dup2(self.terminal.as_raw_fd(), 0) };
    }
}

impl Drop for Relay {
    fn drop(&mut self) {
        self.restore();
    }
}

/// Waits until any can be read.
fn is_first_ready<const N: usize>(descriptors: [i32; N], milliseconds: i32) -> bool {
    let mut polled = descriptors.map(|fd| libc::pollfd { fd, events: libc::POLLIN, revents: 0 });
    // SAFETY: the pointer is to `N` live values.
    while unsafe { libc::poll(polled.as_mut_ptr(), N as libc::nfds_t, milliseconds) } < 0
        && io::Error::last_os_error().kind() == io::ErrorKind::Interrupted
    {}
    polled[0].revents != 0
}
