//! Memory for large boards. The game recycles its own blocks, so this only grows.

use core::ptr;

use crate::process::system;

const SMALLEST_CHUNK: usize = 256 << 10;
const LARGEST_CHUNK: usize = 16 << 20;

/// The start of each mapping.
#[repr(align(16))]
struct Chunk {
    previous: *mut Chunk,
    bytes: usize,
}

pub struct Heap {
    chunk: *mut Chunk,
    used: usize,
    bytes: usize,
}

impl Heap {
    pub const EMPTY: Self = Self { chunk: ptr::null_mut(), used: 0, bytes: 0 };

    /// Zeroed, and aligned to 16 bytes.
    pub fn allocate(&mut self, bytes: usize) -> Option<*mut u8> {
        let bytes = bytes.checked_next_multiple_of(align_of::<Chunk>())?;
        if bytes > self.bytes - self.used {
            self.grow(bytes.checked_add(size_of::<Chunk>())?)?;
        }
        let block = self.chunk.cast::<u8>().wrapping_add(self.used);
        self.used += bytes;
        Some(block)
    }

    fn grow(&mut self, least: usize) -> Option<()> {
        let bytes = (self.bytes * 2).clamp(SMALLEST_CHUNK, LARGEST_CHUNK).max(least);
        let chunk = system::map(bytes)?.cast::<Chunk>();
        // SAFETY: the mapping is new, and larger than a `Chunk`.
        unsafe { chunk.write(Chunk { previous: self.chunk, bytes }) };
        (self.chunk, self.used, self.bytes) = (chunk, size_of::<Chunk>(), bytes);
        Some(())
    }
}

impl Drop for Heap {
    fn drop(&mut self) {
        while !self.chunk.is_null() {
            // SAFETY: `grow` made the list, and the game that used the memory is over.
            unsafe {
                let Chunk { previous, bytes } = self.chunk.read();
                system::unmap(self.chunk.cast(), bytes);
                self.chunk = previous;
            }
        }
    }
}
