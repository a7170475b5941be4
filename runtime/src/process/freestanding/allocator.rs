//! The runtime's own memory: a free list for each power of two, and whole pages for large blocks.

use core::{
    alloc::{GlobalAlloc, Layout},
    ptr,
};

use super::Global;
use crate::process::{self, problem::OUT_OF_MEMORY, system};

const SMALLEST: usize = 16;
const LARGEST: usize = 32 << 10;
const CHUNK: usize = 256 << 10;

struct Pool {
    /// By the size's logarithm. A free block starts with a pointer to the next.
    free: [*mut u8; LARGEST.ilog2() as usize + 1],
    next: *mut u8,
    room: usize,
}

struct Allocator(Global<Pool>);

#[global_allocator]
static ALLOCATOR: Allocator =
    Allocator(Global::new(Pool { free: [ptr::null_mut(); _], next: ptr::null_mut(), room: 0 }));

fn block_size(layout: Layout) -> usize {
    assert!(layout.align() <= SMALLEST);
    if layout.size() > LARGEST {
        layout.size()
    } else {
        layout.size().max(SMALLEST).next_power_of_two()
    }
}

fn pages(bytes: usize) -> *mut u8 {
    system::map(bytes).unwrap_or_else(|| process::abort(OUT_OF_MEMORY, 1))
}

// SAFETY: each block is aligned to 16 bytes, holds its layout, and has one owner at a time.
unsafe impl GlobalAlloc for Allocator {
    #[inline(never)]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let size = block_size(layout);
        if size > LARGEST {
            return pages(size);
        }
        // SAFETY: nothing below allocates.
        let pool = unsafe { self.0.get() };
        let free = &mut pool.free[size.ilog2() as usize];
        if !free.is_null() {
            // SAFETY: `dealloc` put the next pointer there.
            return core::mem::replace(free, unsafe { free.cast::<*mut u8>().read() });
        }
        if pool.room < size {
            (pool.next, pool.room) = (pages(CHUNK), CHUNK);
        }
        let block = pool.next;
        (pool.next, pool.room) = (block.wrapping_add(size), pool.room - size);
        block
    }

    #[inline(never)]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        let size = block_size(layout);
        // SAFETY: `alloc` gave the block for this layout, and its owner has finished with it.
        unsafe {
            if size > LARGEST {
                return system::unmap(block, size);
            }
            let free = &mut self.0.get().free[size.ilog2() as usize];
            block.cast::<*mut u8>().write(core::mem::replace(free, block));
        }
    }
}
