//! Pages.

use alloc::vec::Vec;
use core::ptr;

use rustix::mm::{self, MapFlags, ProtFlags};

use super::File;
use crate::{memory_limits, text::lossy};

/// Zeroed memory.
pub fn map(bytes: usize) -> Option<*mut u8> {
    map_with(bytes, ProtFlags::READ | ProtFlags::WRITE, MapFlags::empty())
}

pub(super) fn map_with(bytes: usize, access: ProtFlags, flags: MapFlags) -> Option<*mut u8> {
    // SAFETY: the kernel chooses an unused address.
    let start =
        unsafe { mm::mmap_anonymous(ptr::null_mut(), bytes, access, MapFlags::PRIVATE | flags) };
    start.ok().map(|start| start.cast())
}

/// # Safety
///
/// The memory must be a whole mapping from this module that is never used again.
pub unsafe fn unmap(start: *mut u8, bytes: usize) {
    // SAFETY: the caller's promise.
    let _ = unsafe { mm::munmap(start.cast(), bytes) };
}

/// What this process could still take. Linux would give it more, and then kill it.
pub fn available_memory() -> usize {
    memory_limits::available(&|path| {
        let file = File::open(path.as_bytes()).ok()?;
        let (mut bytes, mut buffer) = (Vec::new(), [0; 1024]);
        while let count @ 1.. = file.read(&mut buffer).ok()? {
            bytes.extend_from_slice(&buffer[..count]);
        }
        Some(lossy(&bytes))
    })
}
