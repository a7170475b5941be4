//! Linux, beyond what is in `unix`.

mod launch;
mod typed_ahead;

pub use launch::{Game, packet_pipe, scratch_file};
pub use typed_ahead::leaving_later_lines;

/// glibc gives each thread a heap of its own, and grows that a page or two at a time. That repays
/// only threads that work side by side.
pub fn tune_allocator(is_parallel: bool) {
    #[cfg(target_env = "gnu")]
    // SAFETY: `mallopt` only sets parameters, and no other thread has started.
    unsafe {
        libc::mallopt(libc::M_TOP_PAD, 4 << 20);
        libc::mallopt(libc::M_MMAP_THRESHOLD, 4 << 20);
        if !is_parallel {
            libc::mallopt(libc::M_ARENA_MAX, 1);
        }
    }
    #[cfg(not(target_env = "gnu"))]
    let _ = is_parallel;
}
