//! The calls that the game is in the middle of, found by following its frame pointers.

use core::iter;

use boglc_abi::RecursiveFunction;

use crate::process::{
    game::{self, bogl_game},
    system::stack,
};

type Function = &'static RecursiveFunction;

/// The registers of code that was stopped.
#[derive(Clone, Copy)]
pub struct Place {
    pub instruction: usize,
    pub stack_pointer: usize,
    pub frame_pointer: usize,
}

impl Place {
    pub fn is_in_game(self) -> bool {
        stack::extent().contains(&self.stack_pointer)
    }

    /// The bytes of stack in use.
    pub fn depth(self) -> usize {
        stack::extent().end.saturating_sub(self.stack_pointer)
    }

    pub fn calls(self) -> usize {
        self.frames().count()
    }

    /// The function that filled the stack. The innermost frames may belong to an innocent helper
    /// that it called, so they count only if nothing is found further out.
    pub fn culprit(self) -> Option<Function> {
        let recursive = |address| function_at(game::items(&bogl_game.recursive_functions), address);
        let beyond = |bytes: usize| {
            let outer = self.frames().skip_while(|&(frame, _)| frame < self.stack_pointer + bytes);
            outer.take(16).find_map(|(_, call)| recursive(call))
        };
        beyond(self.depth() / 64).or_else(|| recursive(self.instruction)).or_else(|| beyond(0))
    }

    /// The innermost function that the program's author wrote.
    pub fn running(self) -> Option<Function> {
        iter::once(self.instruction)
            .chain(self.frames().map(|(_, call)| call))
            .find_map(|address| function_at(game::items(&bogl_game.running), address))
    }

    /// Each frame's address, and an address within the call that made it, from the innermost.
    /// In the runtime's own code the frame pointer may be anything.
    fn frames(self) -> impl Iterator<Item = (usize, usize)> {
        let (extent, mut frame) = (stack::extent(), self.frame_pointer);
        let mut lowest = extent.start.max(self.stack_pointer);
        iter::from_fn(move || {
            if frame < lowest || frame.saturating_add(16) > extent.end || !frame.is_multiple_of(8) {
                return None;
            }
            let words = core::ptr::with_exposed_provenance::<[usize; 2]>(frame);
            // SAFETY: two aligned words in the used part of a stack that no code is running on.
            let [outer, return_address] = unsafe { words.read() };
            lowest = frame + 16;
            Some((core::mem::replace(&mut frame, outer), return_address.wrapping_sub(1)))
        })
    }
}

fn function_at(functions: &'static [RecursiveFunction], address: usize) -> Option<Function> {
    functions.iter().find(|function| {
        (address.wrapping_sub(function.code.start.addr()) as u64) < function.code.len
    })
}
