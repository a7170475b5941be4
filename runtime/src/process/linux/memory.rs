//! Pages.

use core::ptr;

use rustix::{
    mm::{self, MapFlags, MprotectFlags, ProtFlags},
    process::{Resource, getrlimit},
    system::sysinfo,
};

/// Zeroed memory.
pub fn map(bytes: usize) -> Option<*mut u8> {
    map_with(bytes, MapFlags::empty())
}

/// Memory that costs nothing until it is used, and whose first `guard_bytes` cannot be touched.
pub fn map_stack(bytes: usize, guard_bytes: usize) -> Option<*mut u8> {
    let start = map_with(bytes, MapFlags::NORESERVE | MapFlags::STACK)?;
    // SAFETY: the mapping is new, so nothing refers to it.
    unsafe {
        if mm::mprotect(start.cast(), guard_bytes, MprotectFlags::empty()).is_err() {
            unmap(start, bytes);
            return None;
        }
    }
    Some(start)
}

fn map_with(bytes: usize, flags: MapFlags) -> Option<*mut u8> {
    let access = ProtFlags::READ | ProtFlags::WRITE;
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

/// The machine's memory, or the address space that the process may use if that is less.
pub fn memory_limit() -> usize {
    let machine = sysinfo();
    let installed = machine.totalram.saturating_mul(machine.mem_unit.into());
    getrlimit(Resource::As).current.map_or(installed, |cap| cap.min(installed)) as usize
}
