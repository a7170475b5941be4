//! The kernel's conventions, and switching stacks, on x86-64.

use core::arch::{asm, naked_asm};

use linux_raw_sys::general::__NR_rt_sigreturn;

/// Where `ucontext_t` keeps rip, rsp and rbp, in words.
pub const CONTEXT_INSTRUCTION: usize = 21;
pub const CONTEXT_STACK_POINTER: usize = 20;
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

/// Saves the registers, trades the stack pointer for `*other`, and goes on where that stack left
/// off. It jumps rather than returns, so the processor still predicts each side's returns.
///
/// # Safety
///
/// `*other` must come from `switch` or [`first_frame`], and not have been resumed since.
#[inline(always)]
pub unsafe fn switch(other: *mut *mut u8) {
    // SAFETY: the caller's promise; and every register is either saved here or said to be lost.
    unsafe {
        asm!(
            "push rbp; push rbx; lea rax, [rip + 2f]; push rax",
            "mov rax, [rdi]; mov [rdi], rsp; mov rsp, rax",
            "xor ebp, ebp; pop rax; jmp rax",
            "2: pop rbx; pop rbp",
            in("rdi") other, out("r12") _, out("r13") _, out("r14") _, out("r15") _,
            clobber_abi("C"),
        );
    }
}

/// Lays out a stack so that [`switch`] starts `entry` on it.
///
/// # Safety
///
/// `top` must be the aligned end of a stack that is not in use.
pub unsafe fn first_frame(top: *mut u8, entry: extern "C" fn() -> !) -> *mut u8 {
    // SAFETY: `entry` and its null return address fit in any stack.
    unsafe {
        top.sub(16).cast::<[usize; 2]>().write([entry as usize, 0]);
        top.sub(16)
    }
}
