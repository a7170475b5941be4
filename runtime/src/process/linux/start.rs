//! The start and the end of the process.

use alloc::vec::Vec;
use core::ffi::{CStr, c_char};

use linux_raw_sys::{
    auxvec::{AT_HWCAP, AT_NULL},
    general::{__NR_exit_group, __NR_getrandom},
};

use super::{architecture, signals};
use crate::process::{self, freestanding::Global};

static HARDWARE_CAPABILITIES: Global<u64> = Global::new(0);
static ENVIRONMENT: Global<Vec<&'static [u8]>> = Global::new(Vec::new());

/// # Safety
///
/// `stack` must be the kernel's: a count, then arguments, variables and auxiliary pairs, each
/// list ending with zero.
pub unsafe extern "C" fn start(stack: *const usize) -> ! {
    // SAFETY: the caller's promise; and nothing else has run yet.
    let arguments = unsafe {
        let mut next = stack.add(1);
        let arguments = strings(&mut next);
        *ENVIRONMENT.get() = strings(&mut next);
        while ![AT_HWCAP, AT_NULL].contains(&(*next as u32)) {
            next = next.add(2);
        }
        *HARDWARE_CAPABILITIES.get() = *next.add(1) as u64;
        arguments
    };
    signals::install();
    process::exit(process::main(&arguments))
}

/// Reads a list of C strings, and steps past the null that ends it.
unsafe fn strings(next: &mut *const usize) -> Vec<&'static [u8]> {
    let mut strings = Vec::new();
    loop {
        // SAFETY: the kernel's lists and strings last as long as the process.
        unsafe {
            let string = next.cast::<*const c_char>().read();
            *next = next.add(1);
            if string.is_null() {
                return strings;
            }
            strings.push(CStr::from_ptr(string).to_bytes());
        }
    }
}

/// An environment variable, unless it is missing or empty.
pub(super) fn variable(name: &str) -> Option<&'static [u8]> {
    // SAFETY: the reference ends with this call.
    let environment = unsafe { ENVIRONMENT.get() };
    let value = |entry: &&'static [u8]| entry.strip_prefix(name.as_bytes())?.strip_prefix(b"=");
    environment.iter().find_map(value).filter(|value| !value.is_empty())
}

#[cfg(target_arch = "aarch64")]
pub fn hardware_capabilities() -> u64 {
    // SAFETY: the reference ends with this call.
    unsafe { *HARDWARE_CAPABILITIES.get() }
}

pub fn random_word() -> u64 {
    // Where a sandbox refuses the call, the stack's address still differs from run to run.
    let on_stack = 0_u8;
    let mut word = (&raw const on_stack).addr() as u64;
    // SAFETY: the call fills the eight bytes of `word`.
    unsafe {
        architecture::syscall(__NR_getrandom, [(&raw mut word).expose_provenance(), 8, 0, 0]);
    }
    word
}

pub fn exit(status: u8) -> ! {
    super::tty::give_back();
    loop {
        // SAFETY: the call takes no pointers.
        unsafe { architecture::syscall(__NR_exit_group, [status.into(), 0, 0, 0]) };
    }
}
