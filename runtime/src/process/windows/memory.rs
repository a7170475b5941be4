//! Pages.

use windows_sys::Win32::System::{
    Memory::{MEM_COMMIT, MEM_RELEASE, MEM_RESERVE, PAGE_READWRITE},
    SystemInformation::MEMORYSTATUSEX,
};

use super::kernel32::*;

/// Zeroed memory.
pub fn map(bytes: usize) -> Option<*mut u8> {
    let start = VirtualAlloc(Omitted::Null, bytes, MEM_RESERVE | MEM_COMMIT, PAGE_READWRITE);
    (!start.is_null()).then_some(start)
}

/// # Safety
///
/// The memory must be a whole mapping from this module that is never used again.
pub unsafe fn unmap(start: *mut u8, _bytes: usize) {
    // SAFETY: the caller's promise.
    unsafe { VirtualFree(start, 0, MEM_RELEASE) };
}

/// What this process could still commit.
pub fn available_memory() -> usize {
    let bytes = size_of::<MEMORYSTATUSEX>() as u32;
    let mut status = MEMORYSTATUSEX { dwLength: bytes, ..Default::default() };
    let is_known = GlobalMemoryStatusEx(&mut status).is_true();
    if is_known { status.ullAvailPageFile as usize } else { usize::MAX }
}
