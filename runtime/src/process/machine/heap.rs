//! Memory for large boards. The game recycles its own blocks, so this only grows.

use core::ptr;

use super::{Failure, Place, budget};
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
    /// Of all chunks.
    total: usize,
}

impl Heap {
    pub const EMPTY: Self = Self { chunk: ptr::null_mut(), used: 0, bytes: 0, total: 0 };

    /// Zeroed, and aligned to 16 bytes. `None` if the heap must grow first.
    pub fn allocate(&mut self, bytes: usize) -> Option<*mut u8> {
        let bytes = bytes.next_multiple_of(align_of::<Chunk>());
        if bytes > self.bytes - self.used {
            return None;
        }
        let block = self.chunk.cast::<u8>().wrapping_add(self.used);
        self.used += bytes;
        Some(block)
    }

    /// Makes room for a block that the game wants at `place`.
    pub fn grow(&mut self, block: usize, place: Place) -> Result<(), Failure> {
        let block = block.next_multiple_of(align_of::<Chunk>());
        let wanted = (self.total / 4).clamp(SMALLEST_CHUNK, LARGEST_CHUNK);
        let bytes = (wanted / block).max(1) * block + size_of::<Chunk>();
        budget::allow_heap(self.total + bytes, place)?;
        let chunk = system::map(bytes).ok_or_else(|| budget::out_of_memory(place))?.cast::<Chunk>();
        // SAFETY: the mapping is new, and larger than a `Chunk`.
        unsafe { chunk.write(Chunk { previous: self.chunk, bytes }) };
        (self.chunk, self.used, self.bytes) = (chunk, size_of::<Chunk>(), bytes);
        self.total += bytes;
        Ok(())
    }

    /// Takes every block back, and keeps the newest chunk for the next game.
    pub fn clear(&mut self) {
        if self.chunk.is_null() {
            return;
        }
        // SAFETY: `grow` made the chunk, and the game that used the memory is over.
        unsafe {
            unmap_from(core::mem::take(&mut (*self.chunk).previous));
            self.chunk.add(1).cast::<u8>().write_bytes(0, self.used - size_of::<Chunk>());
        }
        (self.used, self.total) = (size_of::<Chunk>(), self.bytes);
    }
}

impl Drop for Heap {
    fn drop(&mut self) {
        // SAFETY: `grow` made the list, and the game that used the memory is over.
        unsafe { unmap_from(self.chunk) };
    }
}

/// # Safety
///
/// `chunk` must be null, or start a list of chunks that are never used again.
unsafe fn unmap_from(mut chunk: *mut Chunk) {
    while !chunk.is_null() {
        // SAFETY: the caller's promise.
        unsafe {
            let Chunk { previous, bytes } = chunk.read();
            system::unmap(chunk.cast(), bytes);
            chunk = previous;
        }
    }
}
