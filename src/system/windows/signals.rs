//! Ctrl-C and the closing of the console. Windows reports each on a thread of its own.

use crate::system::Ending;
use std::os::windows::io::AsRawHandle;
use std::process::{Child, ExitStatus};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;
use windows_sys::Win32::Foundation::STATUS_CONTROL_C_EXIT;
use windows_sys::Win32::System::Console::{CTRL_BREAK_EVENT, CTRL_C_EVENT, SetConsoleCtrlHandler};
use windows_sys::Win32::System::Threading::TerminateProcess;
use windows_sys::core::BOOL;

/// Windows allows five seconds after the console is closed.
const LONGEST_POSTPONEMENT: Duration = Duration::from_secs(4);

struct State {
    postponements: usize,
    survives_keyboard: bool,
    /// Ctrl-C came, and was survived.
    is_interrupted: bool,
    is_stopping: bool,
}

static STATE: Mutex<State> = Mutex::new(State {
    postponements: 0,
    survives_keyboard: false,
    is_interrupted: false,
    is_stopping: false,
});
static RELEASED: Condvar = Condvar::new();

fn state() -> MutexGuard<'static, State> {
    STATE.lock().unwrap_or_else(PoisonError::into_inner)
}

pub fn prepare_process() {
    // SAFETY: the handler is a function, so it lives as long as the process.
    unsafe { SetConsoleCtrlHandler(Some(handle), true.into()) };
}

/// Unless this gives true, the process then ends.
extern "system" fn handle(event: u32) -> BOOL {
    let mut state = state();
    if state.survives_keyboard && matches!(event, CTRL_C_EVENT | CTRL_BREAK_EVENT) {
        state.is_interrupted = true;
        return true.into();
    }
    state.is_stopping = true;
    drop(RELEASED.wait_timeout_while(state, LONGEST_POSTPONEMENT, |now| now.postponements > 0));
    false.into()
}

impl From<ExitStatus> for Ending {
fn from(status: ExitStatus) -> Self {
    match status.code().unwrap_or_default() {
        STATUS_CONTROL_C_EXIT => Self::Interrupted,
        0.. => Self::Exited,
        exception => Self::Killed(format!("the game was stopped by exception {exception:#X}")),
    }
}
}

/// While this lives, Ctrl-C does not end boglc. Programs started meanwhile still get it.
pub struct HeldSignals {
    postpones: bool,
}

impl HeldSignals {
    /// A request to stop takes effect when this is dropped. After one, no new work starts.
    pub fn postpone_stopping() -> Self {
        let waited = RELEASED.wait_while(state(), |now| now.is_stopping);
        waited.unwrap_or_else(PoisonError::into_inner).postponements += 1;
        Self { postpones: true }
    }

    /// Ctrl-C stops the running game, and not boglc.
    pub fn survive_keyboard() -> Self {
        let mut state = state();
        (state.survives_keyboard, state.is_interrupted) = (true, false);
        Self { postpones: false }
    }

    /// Stops a new child if Ctrl-C came before it had started.
    pub fn pass_on(&self, child: &Child) {
        if state().is_interrupted {
            // SAFETY: the child's handle is open.
            unsafe { TerminateProcess(child.as_raw_handle(), STATUS_CONTROL_C_EXIT as u32) };
        }
    }
}

impl Drop for HeldSignals {
    fn drop(&mut self) {
        if self.postpones {
            state().postponements -= 1;
            RELEASED.notify_all();
        } else {
            state().survives_keyboard = false;
        }
    }
}
