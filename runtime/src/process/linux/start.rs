//! The start and the end of the process.

use alloc::vec::Vec;
use core::ffi::{CStr, c_char};

use linux_raw_sys::{
    auxvec::{AT_HWCAP, AT_NULL},
    general::{__NR_exit_group, __NR_getrandom},
};

use super::{architecture, signals};
use crate::process::{self, freestanding::Global};

pub struct Launch {
    /// The program's name comes first.
    pub arguments: Vec<&'static [u8]>,
    #[cfg_attr(not(target_arch = "aarch64"), expect(dead_code, reason = "`cpuid` needs no help"))]
    pub hardware_capabilities: u64,
}

static ENVIRONMENT: Global<Vec<&'static [u8]>> = Global::new(Vec::new());

/// # Safety
///
/// `stack` must be the kernel's: a count, then arguments, variables and auxiliary pairs, each
/// list ending with zero.
pub unsafe extern "C" fn start(stack: *const usize) -> ! {
    // SAFETY: the caller's promise; and nothing else has run yet.
    let launch = unsafe {
        let mut next = stack.add(1);
        let arguments = strings(&mut next);
        *ENVIRONMENT.get() = strings(&mut next);
        while ![AT_HWCAP, AT_NULL].contains(&(*next as u32)) {
            next = next.add(2);
        }
        Launch { arguments, hardware_capabilities: *next.add(1) as u64 }
    };
    signals::install();
    process::exit(process::main(&launch))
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
pub fn variable(name: &str) -> Option<&'static [u8]> {
    // SAFETY: the reference ends with this call.
    let environment = unsafe { ENVIRONMENT.get() };
    let value = |entry: &&'static [u8]| entry.strip_prefix(name.as_bytes())?.strip_prefix(b"=");
    environment.iter().find_map(value).filter(|value| !value.is_empty())
}

pub fn uses_utf8() -> bool {
    let locale = ["LC_ALL", "LC_CTYPE", "LANG"].into_iter().find_map(variable).unwrap_or_default();
    locale.windows(3).any(|letters| letters.eq_ignore_ascii_case(b"utf"))
}

pub fn random_word() -> u64 {
    let mut word = 0_u64;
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
