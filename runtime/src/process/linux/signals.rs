//! Signals: a stack overflow becomes an error, and so does a failed write.

use core::ffi::c_int;

use linux_raw_sys::general::{
    __NR_rt_sigaction, __NR_rt_sigprocmask, __NR_sigaltstack, SA_NODEFER, SA_ONSTACK, SA_RESTORER,
    SA_SIGINFO, SIG_BLOCK, SIG_SETMASK, SIG_UNBLOCK, siginfo_t, stack_t,
};
use rustix::process::{self, Signal};

use super::architecture::{self, CONTEXT_FRAME_POINTER, CONTEXT_INSTRUCTION, syscall};
use crate::process::{freestanding::Global, machine};

/// A bad memory access.
#[derive(Clone, Copy)]
pub struct Crash {
    pub address: usize,
    pub instruction: usize,
    pub frame_pointer: usize,
}

pub type Handler = extern "C" fn(c_int, &siginfo_t, *const usize);

#[derive(Clone, Copy)]
pub enum Action {
    Default,
    Ignore,
    Call(Handler),
}

/// The kernel's `struct sigaction`.
#[repr(C)]
struct KernelAction {
    handler: usize,
    flags: u64,
    restorer: Option<extern "C" fn()>,
    mask: u64,
}

/// Room for a few signal frames with the largest vector registers.
const SIGNAL_STACK_BYTES: usize = 128 << 10;
static SIGNAL_STACK: Global<[u8; SIGNAL_STACK_BYTES]> = Global::new([0; SIGNAL_STACK_BYTES]);

pub fn install() {
    // SAFETY: only the kernel uses the signal stack, and the call reads `stack` and nothing else.
    unsafe {
        let ss_sp = SIGNAL_STACK.get().as_mut_ptr().cast();
        let stack = stack_t { ss_sp, ss_flags: 0, ss_size: SIGNAL_STACK_BYTES as _ };
        syscall(__NR_sigaltstack, [(&raw const stack).expose_provenance(), 0, 0, 0]);
    }
    set(Signal::SEGV, Action::Call(on_crash));
    change_mask(SIG_UNBLOCK, 1 << (Signal::SEGV.as_raw() - 1));
    set(Signal::PIPE, Action::Ignore);
    set(Signal::XFSZ, Action::Ignore);
}

/// Gives whether the signal was ignored until now.
pub fn set(signal: Signal, action: Action) -> bool {
    const IGNORE: usize = 1;
    let new = KernelAction {
        handler: match action {
            Action::Default => 0,
            Action::Ignore => IGNORE,
            Action::Call(handler) => handler as usize,
        },
        // Without `SA_NODEFER`, leaving `on_crash` by a stack switch would leave its signal blocked.
        flags: (SA_SIGINFO | SA_ONSTACK | SA_NODEFER | SA_RESTORER).into(),
        restorer: Some(architecture::return_from_signal),
        mask: 0,
    };
    let mut old = KernelAction { handler: 0, flags: 0, restorer: None, mask: 0 };
    // SAFETY: both are the kernel's own structure.
    unsafe { exchange(__NR_rt_sigaction, signal.as_raw() as usize, &new, &mut old) };
    old.handler == IGNORE
}

/// Does what the signal would have done with no handler, after giving the terminal back.
pub fn raise_by_default(signal: Signal) {
    super::tty::give_back();
    set(signal, Action::Default);
    let _ = process::kill_process(process::getpid(), signal);
}

extern "C" fn on_crash(_: c_int, info: &siginfo_t, context: *const usize) {
    // SAFETY: for this signal the kernel fills in the address, and passes a whole context.
    machine::catch_overflow(unsafe {
        Crash {
            address: info.__bindgen_anon_1.__bindgen_anon_1._sifields._sigfault._addr.addr(),
            instruction: *context.add(CONTEXT_INSTRUCTION),
            frame_pointer: *context.add(CONTEXT_FRAME_POINTER),
        }
    });
    raise_by_default(Signal::SEGV);
}

/// Signals wait until this is dropped.
pub struct Postponed {
    earlier_mask: u64,
}

impl Postponed {
    pub fn new() -> Self {
        Self { earlier_mask: change_mask(SIG_BLOCK, u64::MAX) }
    }
}

impl Drop for Postponed {
    fn drop(&mut self) {
        change_mask(SIG_SETMASK, self.earlier_mask);
    }
}

/// Gives the earlier mask.
fn change_mask(how: u32, mask: u64) -> u64 {
    let mut old = 0;
    // SAFETY: the kernel's signal set is 64 bits.
    unsafe { exchange(__NR_rt_sigprocmask, how as usize, &mask, &mut old) };
    old
}

/// # Safety
///
/// The call must read a `T` from its second argument and write one to its third.
unsafe fn exchange<T>(call: u32, first: usize, new: *const T, old: *mut T) {
    let arguments = [first, new.expose_provenance(), old.expose_provenance(), size_of::<u64>()];
    // SAFETY: the caller's promise.
    unsafe { syscall(call, arguments) };
}
