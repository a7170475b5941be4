//! The kernel's conventions, and switching stacks, on aarch64.

use core::arch::{asm, naked_asm};

use linux_raw_sys::general::__NR_rt_sigreturn;

/// Where `ucontext_t` keeps pc, sp and x29, in words.
pub const CONTEXT_INSTRUCTION: usize = 55;
pub const CONTEXT_STACK_POINTER: usize = 54;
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

/// Saves the callee-saved registers, trades the stack pointer for `*other`, and restores that
/// stack's registers.
///
/// # Safety
///
/// `*other` must come from `switch` or [`first_frame`], and not have been resumed since.
#[unsafe(naked)]
pub unsafe extern "C" fn switch(other: *mut *mut u8) {
    naked_asm!(
        "stp x29, x30, [sp, #-160]!",
        "stp x19, x20, [sp, #16]; stp x21, x22, [sp, #32]; stp x23, x24, [sp, #48]",
        "stp x25, x26, [sp, #64]; stp x27, x28, [sp, #80]",
        "stp d8, d9, [sp, #96]; stp d10, d11, [sp, #112]",
        "stp d12, d13, [sp, #128]; stp d14, d15, [sp, #144]",
        "ldr x1, [x0]; mov x2, sp; str x2, [x0]; mov sp, x1",
        "ldp x19, x20, [sp, #16]; ldp x21, x22, [sp, #32]; ldp x23, x24, [sp, #48]",
        "ldp x25, x26, [sp, #64]; ldp x27, x28, [sp, #80]",
        "ldp d8, d9, [sp, #96]; ldp d10, d11, [sp, #112]",
        "ldp d12, d13, [sp, #128]; ldp d14, d15, [sp, #144]",
        "ldp x29, x30, [sp], #160",
        "ret",
    )
}

/// Lays out a stack so that [`switch`] starts `entry` on it.
///
/// # Safety
///
/// `top` must be the aligned end of a stack that is not in use.
pub unsafe fn first_frame(top: *mut u8, entry: extern "C" fn() -> !) -> *mut u8 {
    /// Enters the function in x19 with a null return address, which ends backtraces.
    #[unsafe(naked)]
    extern "C" fn enter() -> ! {
        naked_asm!("mov x29, xzr", "mov x30, xzr", "br x19")
    }
    // SAFETY: the 160 bytes of saved registers fit in any stack; x30 and x19 follow x29.
    unsafe {
        top.sub(152).cast::<[extern "C" fn() -> !; 2]>().write([enter, entry]);
        top.sub(160)
    }
}
