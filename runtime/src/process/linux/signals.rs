//! Signals: the stack grows, a failed write is an error, and any ending restores the terminal.

use core::ffi::c_int;

use linux_raw_sys::general::{
    __NR_rt_sigaction, __NR_rt_sigprocmask, __NR_sigaltstack, SA_NODEFER, SA_ONSTACK, SA_RESTORER,
    SA_SIGINFO, SIG_BLOCK, SIG_SETMASK, SIG_UNBLOCK, siginfo_t, stack_t,
};
use rustix::process::{self, Signal};

use super::{
    architecture::{
        self, CONTEXT_FRAME_POINTER, CONTEXT_INSTRUCTION, CONTEXT_STACK_POINTER, syscall,
    },
    stack, tty,
};
use crate::process::{
    freestanding::Global,
    machine::{self, Place},
};

/// The start of `ucontext_t`.
pub type Context = [usize; CONTEXT_INSTRUCTION + 1];

pub type Handler = extern "C" fn(c_int, &siginfo_t, &Context);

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
    catch_ending(Signal::INT);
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
fn raise_by_default(signal: Signal) {
    tty::give_back();
    set(signal, Action::Default);
    let _ = process::kill_process(process::getpid(), signal);
}

/// Unless it is ignored, the signal gives the terminal back before it ends or stops the game.
pub fn catch_ending(signal: Signal) {
    if set(signal, Action::Call(on_ending_signal)) {
        set(signal, Action::Ignore);
    }
}

extern "C" fn on_ending_signal(number: c_int, _: &siginfo_t, context: &Context) {
    // SAFETY: the kernel has just delivered it.
    let signal = unsafe { Signal::from_raw_unchecked(number) };
    if signal == Signal::INT {
        // A second Ctrl-C need not wait for the message.
        tty::give_back();
        set(signal, Action::Default);
        machine::report_interruption(place(context));
    }
    raise_by_default(signal);
    // Only Ctrl-Z comes back.
    catch_ending(signal);
    tty::note_stop();
}

extern "C" fn on_crash(_: c_int, info: &siginfo_t, context: &Context) {
    // SAFETY: for this signal the kernel fills in the address.
    let address = unsafe { info.__bindgen_anon_1.__bindgen_anon_1._sifields._sigfault._addr };
    if !stack::grow_to(address.addr(), place(context)) {
        raise_by_default(Signal::SEGV);
    }
}

fn place(context: &Context) -> Place {
    Place {
        instruction: context[CONTEXT_INSTRUCTION],
        stack_pointer: context[CONTEXT_STACK_POINTER],
        frame_pointer: context[CONTEXT_FRAME_POINTER],
    }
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
