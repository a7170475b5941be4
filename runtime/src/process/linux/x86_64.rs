//! The kernel's conventions on x86-64.

use core::arch::{asm, naked_asm};

use linux_raw_sys::general::__NR_rt_sigreturn;

/// Where `ucontext_t` keeps rip and rbp, in words.
pub const CONTEXT_INSTRUCTION: usize = 21;
pub const CONTEXT_FRAME_POINTER: usize = 15;

#[unsafe(naked)]
#[unsafe(no_mangle)]
extern "C" fn _start() -> ! {
    naked_asm!("xor ebp, ebp", "mov rdi, rsp", "and rsp, -16", "call {}", sym super::start::start)
}

#[unsafe(naked)]
pub extern "C" fn return_from_signal() {
    naked_asm!("mov eax, {}", "syscall", const __NR_rt_sigreturn)
}

/// For the few calls that rustix has no stable form of.
///
/// # Safety
///
/// Whatever the call itself requires.
pub unsafe fn syscall(number: u32, [a, b, c, d]: [usize; 4]) {
    // SAFETY: the caller's promise; the kernel changes only rax, rcx and r11.
    unsafe {
        asm!(
            "syscall",
            inout("rax") number as usize => _, in("rdi") a, in("rsi") b, in("rdx") c, in("r10") d,
            out("rcx") _, out("r11") _, options(nostack),
        );
    }
}
