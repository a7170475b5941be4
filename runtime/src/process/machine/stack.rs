//! The game's stack. Generated code has no depth checks: it runs into a guard region instead.

use core::{iter, ops::Range};

use boglc_abi::RecursiveFunction;

use crate::process::system::{self, Crash};

/// Also the unit of a stack's size, since it is a multiple of every page size.
const GUARD_BYTES: usize = 1 << 20;

pub struct Stack {
    start: *mut u8,
    bytes: usize,
}

impl Stack {
    /// As much of `wanted` as the system gives, leaving half of any limit for boards.
    pub fn new(wanted: usize) -> Option<Self> {
        let mut units = wanted.min(system::memory_limit() / 2).div_ceil(GUARD_BYTES).max(1);
        while units > 0 {
            let bytes = (units + 1) * GUARD_BYTES;
            if let Some(start) = system::map_stack(bytes, GUARD_BYTES) {
                return Some(Self { start, bytes });
            }
            units /= 2;
        }
        None
    }

    pub fn top(&self) -> *mut u8 {
        self.start.wrapping_add(self.bytes)
    }

    pub fn guard(&self) -> Range<usize> {
        self.start.addr()..self.start.addr() + GUARD_BYTES
    }

    /// The function that filled the stack. The innermost frames may belong to an innocent helper
    /// that it called, so they count only if nothing is found further out.
    pub fn culprit(
        &self,
        crash: Crash,
        functions: &'static [RecursiveFunction],
    ) -> Option<&'static RecursiveFunction> {
        let function_at = |address: usize| {
            functions.iter().find(|function| {
                (address.wrapping_sub(function.code.start.addr()) as u64) < function.code.len
            })
        };
        let beyond = |depth: usize| {
            let frames = self.frames(crash.frame_pointer);
            let outer = frames.skip_while(|&(frame, _)| frame < self.guard().end + depth);
            // A return address may lie just past a function's last instruction.
            outer.take(16).find_map(|(_, caller)| function_at(caller.wrapping_sub(1)))
        };
        beyond(self.bytes / 64).or_else(|| function_at(crash.instruction)).or_else(|| beyond(0))
    }

    /// Each frame's address and return address, from the innermost.
    fn frames(&self, mut frame: usize) -> impl Iterator<Item = (usize, usize)> {
        let mut lowest = self.guard().end;
        iter::from_fn(move || {
            if !(lowest..self.top().addr() - 8).contains(&frame) || !frame.is_multiple_of(8) {
                return None;
            }
            // SAFETY: two aligned words inside the stack, which no code is running on.
            let [outer, caller] =
                unsafe { self.start.with_addr(frame).cast::<[usize; 2]>().read() };
            lowest = frame + 16;
            Some((core::mem::replace(&mut frame, outer), caller))
        })
    }
}

impl Drop for Stack {
    fn drop(&mut self) {
        // SAFETY: `new` mapped it, and only the runtime's own stack drops a machine.
        unsafe { system::unmap(self.start, self.bytes) };
    }
}
