//! The kernel's conventions on aarch64.

use core::arch::{asm, naked_asm};

use linux_raw_sys::general::__NR_rt_sigreturn;

/// Where `ucontext_t` keeps pc and x29, in words.
pub const CONTEXT_INSTRUCTION: usize = 55;
pub const CONTEXT_FRAME_POINTER: usize = 52;

#[unsafe(naked)]
#[unsafe(no_mangle)]
extern "C" fn _start() -> ! {
    naked_asm!("mov x29, xzr", "mov x30, xzr", "mov x0, sp", "b {}", sym super::start::start)
}

#[unsafe(naked)]
pub extern "C" fn return_from_signal() {
    naked_asm!("mov x8, {}", "svc 0", const __NR_rt_sigreturn)
}

/// For the few calls that rustix has no stable form of.
///
/// # Safety
///
/// Whatever the call itself requires.
pub unsafe fn syscall(number: u32, [a, b, c, d]: [usize; 4]) {
    // SAFETY: the caller's promise; the kernel changes only x0.
    unsafe {
        asm!(
            "svc 0",
            in("x8") number as usize, inout("x0") a => _, in("x1") b, in("x2") c, in("x3") d,
            options(nostack),
        );
    }
}
