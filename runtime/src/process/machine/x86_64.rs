//! Calls from generated code, and processor features, on x86-64.

use core::arch::{asm, x86_64::__cpuid_count};

use boglc_abi::{CpuFeature, CpuWord};

/// Gives `$then` the name of generated code's calling convention, which on Windows is not C's.
macro_rules! with_convention {
    ($then:ident) => {
        $then!("sysv64");
    };
}

/// Stores the caller's frame pointer and return address in `$caller`, and goes on to `$service`.
macro_rules! note_caller {
    ($caller:path, $service:path) => {
        core::arch::naked_asm!(
            "mov [rip + {0}], rbp; mov rax, [rsp]; mov [rip + {0} + 8], rax; jmp {1}",
            sym $caller, sym $service,
        )
    };
}

pub(super) use {note_caller, with_convention};

/// A `--cpu` that does without the feature, and what it needs.
pub fn cpu_without(feature: &CpuFeature) -> &'static str {
    // SSE3, SSSE3, SSE4.1, SSE4.2 and POPCNT.
    match (feature.word, feature.bit) {
        (CpuWord::Leaf1Ecx, 0 | 9 | 19 | 20 | 23) => "`--cpu x86-64` runs on any 64-bit PC",
        _ => "`--cpu baseline` needs only x86-64-v2",
    }
}

pub fn cpu_word(word: CpuWord) -> u64 {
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
