//! The C functions that compilers call. Games copy and compare large boards with them.
//!
//! A length that is not a multiple of a step ends with one step that overlaps the others.

#[cfg(target_arch = "aarch64")]
use core::arch::aarch64::uint8x16_t as Vector;
#[cfg(target_arch = "x86_64")]
use core::arch::x86_64::__m128i as Vector;
use core::{arch::asm, ffi::c_int};

/// From this length, `rep movsb` and `rep stosb` repay their start-up time.
#[cfg(target_arch = "x86_64")]
const LONG: usize = 1024;

/// Keeps the optimiser from turning a loop into a call of the function that holds it.
#[inline(always)]
fn opaque() {
    // SAFETY: no instructions.
    unsafe { asm!("", options(nostack, preserves_flags)) };
}

/// # Safety
///
/// `len` bytes, from one to two `T`s, must be readable at `from` and writable at `to`.
#[inline(always)]
unsafe fn copy_ends<T>(to: *mut u8, from: *const u8, len: usize) {
    let last = len - size_of::<T>();
    // SAFETY: both `T`s lie within `len`.
    unsafe {
        let (head, tail) =
            (from.cast::<T>().read_unaligned(), from.add(last).cast::<T>().read_unaligned());
        to.cast::<T>().write_unaligned(head);
        to.add(last).cast::<T>().write_unaligned(tail);
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn memcpy(to: *mut u8, from: *const u8, len: usize) -> *mut u8 {
    // SAFETY: each arm stays within the `len` bytes that C's contract gives it.
    unsafe {
        match len {
            0 => {}
            1 => *to = *from,
            2..4 => copy_ends::<u16>(to, from, len),
            4..8 => copy_ends::<u32>(to, from, len),
            8..16 => copy_ends::<u64>(to, from, len),
            16..=32 => copy_ends::<Vector>(to, from, len),
            #[cfg(target_arch = "x86_64")]
            LONG.. => asm!(
                "rep movsb",
                inout("rdi") to => _, inout("rsi") from => _, inout("rcx") len => _,
                options(nostack, preserves_flags),
            ),
            _ => {
                let (mut at, last) = (0, len - 32);
                while at < last {
                    copy_ends::<Vector>(to.add(at), from.add(at), 32);
                    at += 32;
                    opaque();
                }
                copy_ends::<Vector>(to.add(last), from.add(last), 32);
            }
        }
    }
    to
}

#[unsafe(no_mangle)]
unsafe extern "C" fn memmove(to: *mut u8, from: *const u8, len: usize) -> *mut u8 {
    if to.addr().abs_diff(from.addr()) >= len {
        // SAFETY: C's contract, and the two do not overlap.
        return unsafe { memcpy(to, from, len) };
    }
    for step in 0..len {
        let at = if to.addr() < from.addr() { step } else { len - 1 - step };
        // SAFETY: `at` is within `len`.
        unsafe { *to.add(at) = *from.add(at) };
        opaque();
    }
    to
}

#[unsafe(no_mangle)]
unsafe extern "C" fn memset(to: *mut u8, byte: c_int, len: usize) -> *mut u8 {
    // SAFETY: each arm stays within the `len` bytes that C's contract gives it, and any 16 bytes
    // are a vector.
    unsafe {
        match len {
            ..16 => (0..len).for_each(|at| to.add(at).write_volatile(byte as u8)),
            #[cfg(target_arch = "x86_64")]
            LONG.. => asm!(
                "rep stosb",
                inout("rdi") to => _, inout("rcx") len => _, in("al") byte as u8,
                options(nostack, preserves_flags),
            ),
            _ => {
                let word = u64::from(byte as u8) * (u64::MAX / 0xFF);
                let vector = core::mem::transmute::<[u64; 2], Vector>([word, word]);
                let (mut at, last) = (0, len - 16);
                while at < last {
                    to.add(at).cast::<Vector>().write_unaligned(vector);
                    at += 16;
                    opaque();
                }
                to.add(last).cast::<Vector>().write_unaligned(vector);
            }
        }
    }
    to
}

#[unsafe(no_mangle)]
unsafe extern "C" fn memcmp(one: *const u8, other: *const u8, len: usize) -> c_int {
    let mut at = 0;
    // SAFETY: every read is within the `len` bytes that C's contract gives.
    unsafe {
        let wide = |bytes: *const u8, at| bytes.add(at).cast::<u128>().read_unaligned();
        while at + 16 <= len && wide(one, at) == wide(other, at) {
            at += 16;
        }
        while at < len && *one.add(at) == *other.add(at) {
            at += 1;
            opaque();
        }
        if at == len { 0 } else { c_int::from(*one.add(at)) - c_int::from(*other.add(at)) }
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn bcmp(one: *const u8, other: *const u8, len: usize) -> c_int {
    // SAFETY: the same contract.
    unsafe { memcmp(one, other, len) }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn strlen(text: *const u8) -> usize {
    let mut len = 0;
    // SAFETY: C's contract says that a zero ends the text.
    while unsafe { *text.add(len) } != 0 {
        len += 1;
        opaque();
    }
    len
}
