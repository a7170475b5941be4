//! Signals: those that boglc inherits, those that it puts off, and those that end a game.

use crate::system::Ending;
use libc::c_int;
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, ExitStatus};
use std::sync::atomic::{AtomicI32, Ordering};
use std::{mem, ptr};

pub fn prepare_process() {
    // SAFETY: neither setting runs any code of ours.
    unsafe {
        // A write past the limit on a file's size then fails like any other.
        libc::signal(libc::SIGXFSZ, libc::SIG_IGN);
        // If this was inherited as ignored, the system would discard how each game ended.
        libc::signal(libc::SIGCHLD, libc::SIG_DFL);
    }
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

static ARRIVED: AtomicI32 = AtomicI32::new(0);

extern "C" fn note_arrival(signal: c_int) {
    ARRIVED.store(signal, Ordering::SeqCst);
}

/// While this lives, some signals are only noted. Programs started meanwhile still get them.
pub struct HeldSignals {
    previous: Vec<(c_int, libc::sigaction)>,
    deliver: bool,
}

impl HeldSignals {
    /// A request to stop takes effect when this is dropped.
    pub fn postpone_stopping() -> Self {
        Self::hold(&[libc::SIGINT, libc::SIGQUIT, libc::SIGTERM, libc::SIGHUP], true)
    }

    /// Ctrl-C stops the running game, and not boglc.
    pub fn survive_keyboard() -> Self {
        Self::hold(&[libc::SIGINT, libc::SIGQUIT], false)
    }

    /// Gives a new child the signal that came before it had started.
    pub fn pass_on(&self, child: &Child) {
        let arrived = ARRIVED.load(Ordering::SeqCst);
        if arrived != 0 {
            // SAFETY: `kill` has no requirements.
            unsafe { libc::kill(child.id() as libc::pid_t, arrived) };
        }
    }

    fn hold(signals: &[c_int], deliver: bool) -> Self {
        // SAFETY: `sigaction` is plain data, and all zeros is an action with an empty mask.
        let mut noting: libc::sigaction = unsafe { mem::zeroed() };
        noting.sa_sigaction = note_arrival as extern "C" fn(c_int) as libc::sighandler_t;
        noting.sa_flags = libc::SA_RESTART;
        let replace = |&signal| {
            let mut previous = noting;
            // SAFETY: both pointers are to live actions, and the handler only stores to an atomic.
            unsafe { libc::sigaction(signal, &noting, &mut previous) };
            (signal, previous)
        };
        Self { previous: signals.iter().map(replace).collect(), deliver }
    }
}

impl Drop for HeldSignals {
    fn drop(&mut self) {
        for (signal, action) in &self.previous {
            // SAFETY: `action` is what the system gave for this signal.
            unsafe { libc::sigaction(*signal, action, ptr::null_mut()) };
        }
        let arrived = ARRIVED.swap(0, Ordering::SeqCst);
        if self.deliver && arrived != 0 {
            // SAFETY: `raise` has no requirements.
            unsafe { libc::raise(arrived) };
        }
    }
}
