//! Calls from generated code, and processor features, on aarch64.

use boglc_abi::{CpuFeature, CpuWord};

use crate::process::system;

/// Gives `$then` the name of generated code's calling convention.
macro_rules! with_convention {
    ($then:ident) => {
        $then!("C");
    };
}

/// Stores the caller's frame pointer and return address in `$caller`, and goes on to `$service`.
macro_rules! note_caller {
    ($caller:path, $service:path) => {
        core::arch::naked_asm!(
            "adrp x9, {0}; add x9, x9, :lo12:{0}; stp x29, x30, [x9]; b {1}",
            sym $caller, sym $service,
        )
    };
}

pub(super) use {note_caller, with_convention};

/// A `--cpu` that does without the feature, and what it needs.
pub fn cpu_without(_: &CpuFeature) -> &'static str {
    "`--cpu baseline` needs only ARMv8.0"
}

pub fn cpu_word(word: CpuWord) -> u64 {
    if word == CpuWord::Hwcap { system::hardware_capabilities() } else { 0 }
}
