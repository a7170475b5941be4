//! Stack switching and processor features on x86-64.

use core::arch::{asm, naked_asm, x86_64::__cpuid_count};

use boglc_abi::CpuWord;

use crate::process::system::Launch;

pub const BASELINE: &str = "x86-64-v2";

/// Saves the callee-saved registers, trades the stack pointer for `*other`, and restores that
/// stack's registers.
///
/// # Safety
///
/// `*other` must come from `switch` or [`first_frame`], and not have been resumed since.
#[unsafe(naked)]
pub unsafe extern "C" fn switch(other: *mut *mut u8) {
    naked_asm!(
        "push rbp; push rbx; push r12; push r13; push r14; push r15",
        "mov rax, [rdi]; mov [rdi], rsp; mov rsp, rax",
        "pop r15; pop r14; pop r13; pop r12; pop rbx; pop rbp",
        "ret",
    )
}

/// Lays out a stack so that [`switch`] starts `entry` on it.
///
/// # Safety
///
/// `top` must be the aligned end of a zeroed stack.
pub unsafe fn first_frame(top: *mut u8, entry: extern "C" fn() -> !) -> *mut u8 {
    // SAFETY: six registers, `entry` and its null return address fit in any stack.
    unsafe {
        top.sub(16).cast::<extern "C" fn() -> !>().write(entry);
        top.sub(64)
    }
}

pub fn cpu_word(word: CpuWord, _: &Launch) -> u64 {
    const HAS_XGETBV: u32 = 1 << 27;
    let leaf = |leaf: u32| {
        let highest = __cpuid_count(leaf & 0x8000_0000, 0).eax;
        (leaf <= highest).then(|| __cpuid_count(leaf, 0))
    };
    let bits = match word {
        CpuWord::Leaf1Ecx => leaf(1).map(|found| found.ecx),
        CpuWord::Leaf7Ebx => leaf(7).map(|found| found.ebx),
        CpuWord::Leaf7Ecx => leaf(7).map(|found| found.ecx),
        CpuWord::ExtendedLeaf1Ecx => leaf(0x8000_0001).map(|found| found.ecx),
        CpuWord::Xcr0 => leaf(1).filter(|found| found.ecx & HAS_XGETBV != 0).map(|_| {
            let low;
            // SAFETY: the processor has just said that it has this instruction.
            unsafe {
                asm!("xgetbv", in("ecx") 0, out("eax") low, out("edx") _, options(nomem, nostack))
            };
            low
        }),
        CpuWord::Hwcap => None,
    };
    bits.map_or(0, u64::from)
}
