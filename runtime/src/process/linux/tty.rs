//! Taking the terminal for single keys and clicks, and giving it back however the game ends.

use core::{
    ffi::c_int,
    sync::atomic::{AtomicBool, Ordering::SeqCst},
};

use linux_raw_sys::{
    general::{ECHO, ICANON, IEXTEN, VMIN, VTIME, siginfo_t, termios as Termios},
    ioctl::{TCGETS, TCSETS},
};
use rustix::{
    event::{PollFd, PollFlags, poll},
    io::{self, Errno},
    ioctl::{Getter, Setter, ioctl},
    process::Signal,
    termios,
};

use super::{
    signals::{self, Action, Context, Postponed},
    start::variable,
};
use crate::{
    process::{Stream, freestanding::Global},
    terminal::{
        Abilities, Window,
        escapes::{ASK_FOR_CURSOR, Decoded, Decoder},
        keys::Typed,
    },
    text::Sink,
};

/// Every signal that ends or stops a process by default, and that something may send a game.
const ENDING_SIGNALS: [Signal; 19] = [
    Signal::HUP,
    Signal::INT,
    Signal::QUIT,
    Signal::ILL,
    Signal::TRAP,
    Signal::ABORT,
    Signal::BUS,
    Signal::FPE,
    Signal::USR1,
    Signal::USR2,
    Signal::ALARM,
    Signal::TERM,
    Signal::XCPU,
    Signal::VTALARM,
    Signal::PROF,
    Signal::IO,
    Signal::POWER,
    Signal::SYS,
    Signal::TSTP,
];

/// Written once, before `IS_TAKEN` is first set.
static ORIGINAL: Global<Option<Termios>> = Global::new(None);
static IS_TAKEN: AtomicBool = AtomicBool::new(false);
static IS_PROMPTING: AtomicBool = AtomicBool::new(false);
static HAS_MOUSE: AtomicBool = AtomicBool::new(false);
static WAS_STOPPED: AtomicBool = AtomicBool::new(false);

/// A sequence's bytes come sooner than this after its Escape; a player's next key comes later.
const ESCAPE_MILLISECONDS: u32 = 100;

struct Keys {
    decoder: Decoder,
    /// A click's column and row, until the terminal says where the cursor is.
    click: Option<(usize, usize)>,
}

static KEYS: Global<Keys> = Global::new(Keys { decoder: Decoder::new(), click: None });

/// What standard output can show, if it obeys escape sequences at all.
pub fn abilities() -> Option<Abilities> {
    variable("TERM").filter(|&name| name != b"dumb")?;
    let locale = ["LC_ALL", "LC_CTYPE", "LANG"].into_iter().find_map(variable).unwrap_or_default();
    Some(Abilities {
        colour: variable("NO_COLOR").is_none(),
        unicode: locale.windows(3).any(|letters| letters.eq_ignore_ascii_case(b"utf")),
    })
}

pub fn window() -> Window {
    match termios::tcgetwinsize(Stream::Output.fd()) {
        Ok(size) if size.ws_col > 0 && size.ws_row > 0 => {
            Window { columns: size.ws_col.into(), rows: size.ws_row.into() }
        }
        _ => Window { columns: 80, rows: 24 },
    }
}

/// Turns off echo and line buffering until the game ends or is stopped, so that keys pressed
/// while it thinks do not disturb the screen. Gives whether the terminal agreed.
pub fn take() -> bool {
    let Some(mut settings) = original() else { return false };
    settings.c_lflag &= !(ICANON | ECHO | IEXTEN);
    settings.c_cc[VMIN as usize] = 1;
    settings.c_cc[VTIME as usize] = 0;
    loop {
        // In the background, this waits here until the game is brought back.
        let applied = termios::tcdrain(Stream::Input.fd()).and_then(|()| {
            let _whole = Postponed::new();
            apply(&settings).inspect(|()| IS_TAKEN.store(true, SeqCst))
        });
        if applied != Err(Errno::INTR) {
            return applied.is_ok();
        }
    }
}

fn original() -> Option<Termios> {
    if let Some(settings) = saved_settings() {
        return Some(settings);
    }
    // In the background, the settings would be the shell's own.
    let _ = termios::tcdrain(Stream::Input.fd());
    // SAFETY: `TCGETS` fills a `Termios`. rustix's `tcgetattr` uses a newer call that qemu lacks.
    let settings = unsafe { ioctl(Stream::Input.fd(), Getter::<TCGETS, Termios>::new()) }.ok();
    // SAFETY: a handler reads this only once `IS_TAKEN` is set.
    unsafe { *ORIGINAL.get() = settings };
    ENDING_SIGNALS.into_iter().for_each(signals::catch_ending);
    signals::set(Signal::CONT, Action::Call(on_continue));
    settings
}

fn saved_settings() -> Option<Termios> {
    let _whole = Postponed::new();
    // SAFETY: the reference ends with this call, and no handler can run during it.
    unsafe { *ORIGINAL.get() }
}

fn apply(settings: &Termios) -> io::Result<()> {
    // SAFETY: `TCSETS` reads a `Termios`.
    unsafe { ioctl(Stream::Input.fd(), Setter::<TCSETS, Termios>::new(*settings)) }
}

pub fn start_prompt(with_mouse: bool) {
    let _whole = Postponed::new();
    IS_PROMPTING.store(true, SeqCst);
    if with_mouse {
        HAS_MOUSE.store(true, SeqCst);
        Stream::Output.put("\x1B[?1000h\x1B[?1006h");
    }
}

/// Leaves the cursor at the start of the next line.
pub fn end_prompt() {
    let _whole = Postponed::new();
    if HAS_MOUSE.load(SeqCst) {
        Stream::Output.put("\x1B[?1006l\x1B[?1000l");
    }
    if IS_PROMPTING.load(SeqCst) {
        Stream::Output.put("\n");
    }
    HAS_MOUSE.store(false, SeqCst);
    IS_PROMPTING.store(false, SeqCst);
}

/// Safe in a signal handler, and free if the terminal was never taken.
pub fn give_back() {
    if !IS_TAKEN.load(SeqCst) {
        return;
    }
    let _whole = Postponed::new();
    end_prompt();
    if let Some(settings) = saved_settings() {
        let _ = apply(&settings);
    }
    IS_TAKEN.store(false, SeqCst);
}

/// Whether the game has been stopped since the last call, so that others have used the terminal.
pub fn was_stopped() -> bool {
    let was_stopped = WAS_STOPPED.load(SeqCst);
    WAS_STOPPED.store(false, SeqCst);
    was_stopped
}

/// Reads a single byte, so that whatever is typed past the game's end is left for the shell.
pub fn next() -> Typed {
    // SAFETY: only this function uses it, and no handler calls it.
    let Keys { decoder, click } = unsafe { KEYS.get() };
    if decoder.is_after_escape() && !Stream::Input.is_readable_within(ESCAPE_MILLISECONDS) {
        *decoder = Decoder::new();
    }
    let (fd, mut byte) = (Stream::Input.fd(), [0]);
    loop {
        if WAS_STOPPED.load(SeqCst) {
            return Typed::Resumed;
        }
        match io::read(fd, &mut byte[..]) {
            Ok(1) => break,
            Err(Errno::INTR) => {}
            Err(Errno::AGAIN) => _ = poll(&mut [PollFd::new(&fd, PollFlags::IN)], None),
            _ => return Typed::HungUp,
        }
    }
    match decoder.push(byte[0]) {
        Some(Decoded::Key(key)) => return Typed::Key(key),
        Some(Decoded::Click { column, row }) if HAS_MOUSE.load(SeqCst) => {
            *click = Some((column, row));
            Stream::Output.put(ASK_FOR_CURSOR);
        }
        Some(Decoded::CursorRow(cursor)) if let Some((column, row)) = click.take() => {
            let (column, lines_up) = (column.saturating_sub(1), cursor.saturating_sub(row));
            return Typed::Click { column, lines_up };
        }
        _ => {}
    }
    Typed::Nothing
}

pub fn has_keys_waiting() -> bool {
    io::ioctl_fionread(Stream::Input.fd()).is_ok_and(|count| count > 0)
}

pub(super) fn note_stop() {
    WAS_STOPPED.store(true, SeqCst);
}

extern "C" fn on_continue(_: c_int, _: &siginfo_t, _: &Context) {
    note_stop();
}
