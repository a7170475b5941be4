//! Hosts a game that plays itself, for `boglc playtest`. Only such a game refers to this file.
//!
//! Requests come on standard input and responses go to standard output, each after its length in
//! eight bytes. `playtest/src/wire.rs` describes them.

use alloc::{vec, vec::Vec};

use super::{INTERNAL_ERROR, Stream, game::Game, machine::Machine, problem::Problem};
use crate::value::{Reader, Words};

const WORD_BYTES: usize = size_of::<u64>();

#[unsafe(no_mangle)]
extern "C" fn bogl_playtest() -> u8 {
    let game = Game::load();
    let Ok(mut machine) = Machine::start(game.raw, 0) else { return INTERNAL_ERROR };
    let mut response = Words::new();
    while let Some(request) = receive() {
        response.0.clear();
        serve(&game, &mut machine, Reader(&request), &mut response);
        let parts = [&(response.0.len() as u64).to_le_bytes()[..], &response.0];
        if parts.into_iter().any(|part| Stream::Output.write_all(part).is_err()) {
            break;
        }
    }
    0
}

fn serve(game: &Game, machine: &mut Machine, mut request: Reader, response: &mut Words) {
    let (games, count) = (request.word(), request.word() as usize);
    let notes = Notes::at_end_of_state(game, count);
    (0..request.word() as usize).for_each(|index| notes.set(index, request.word()));
    for _ in 0..games {
        machine.restart(count * WORD_BYTES);
        machine.give(request.0);
        let failure = machine.resume().err();
        push_bytes(response, &machine.output().0);
        response.push(failure.is_some().into());
        if let Some(failure) = failure {
            let problem = Problem::from_failure(game, failure);
            push_bytes(response, problem.cause.name().as_bytes());
            push_bytes(response, problem.message.as_bytes());
            response.push(problem.site.0);
            notes.push_to(response);
        }
    }
    notes.push_to(response);
}

fn push_bytes(response: &mut Words, bytes: &[u8]) {
    response.push(bytes.len() as u64);
    response.0.extend_from_slice(bytes);
}

struct Notes {
    first: *mut u64,
    count: usize,
}

impl Notes {
    fn at_end_of_state(game: &Game, count: usize) -> Self {
        let state = &game.raw.state;
        assert!(count <= state.len as usize / WORD_BYTES);
        let first = state.start.wrapping_add(state.len as usize - count * WORD_BYTES);
        Self { first: first.cast_mut().cast(), count }
    }

    fn set(&self, index: usize, word: u64) {
        assert!(index < self.count);
        // SAFETY: the word is aligned and in the state, which is writable. The game is paused.
        unsafe { self.first.add(index).write(word) };
    }

    fn push_to(&self, response: &mut Words) {
        // SAFETY: as in `set`.
        (0..self.count).for_each(|index| response.push(unsafe { self.first.add(index).read() }));
    }
}

fn receive() -> Option<Vec<u8>> {
    let mut length = [0; WORD_BYTES];
    fill(&mut length)?;
    let mut request = vec![0; u64::from_le_bytes(length) as usize];
    fill(&mut request)?;
    Some(request)
}

fn fill(mut buffer: &mut [u8]) -> Option<()> {
    while !buffer.is_empty() {
        let count = Stream::Input.read(buffer).ok().filter(|&count| count > 0)?;
        buffer = &mut buffer[count..];
    }
    Some(())
}
