//! A game's seed, arguments and inputs so far. Nothing else varies, so this is its whole state.

mod arguments;
mod lines;

use alloc::{string::String, vec::Vec};

pub use self::lines::{AnswerReader, Found, Refusal, no_line};
use super::{game::Game, problem::Problem};
use crate::{options::Options, saved, value::Value};

#[derive(Default)]
pub struct Answers {
    bytes: Vec<u8>,
    ends: Vec<usize>,
    /// How many came from the command line, and so cannot be taken back.
    pub fixed: usize,
    /// Whether `--input` gave the queue.
    pub from_file: bool,
    /// `None` until the game starts, unless it was given; and always, in a game that never draws.
    pub seed: Option<u64>,
    /// Whether the seed came from the command line, and so outlasts a restart and a saved one.
    pub is_seed_fixed: bool,
}

impl Answers {
    /// Those from the command line and then those in the `--input` file, all checked.
    #[inline(never)]
    pub fn given(game: &Game, options: &Options) -> Result<Self, Problem> {
        let mut answers = arguments::read(game, &options.arguments).map_err(Problem::usage)?;
        answers.fixed = answers.len();
        answers.seed = options.seed.filter(|_| game.draws());
        answers.is_seed_fixed = options.seed.is_some();
        if let Some(path) = options.input {
            lines::read_file(game, path, &mut answers)?;
            answers.from_file = true;
        }
        Ok(answers)
    }

    /// Takes a saved game's seed, or with `None` a fresh one. Gives whether that is a change.
    pub fn reseed(&mut self, seed: Option<u64>) -> bool {
        !self.is_seed_fixed && core::mem::replace(&mut self.seed, seed) != seed
    }

    pub fn len(&self) -> usize {
        self.ends.len()
    }

    pub fn get<'a>(&'a self, game: &'a Game, index: usize) -> Value<'a> {
        let bytes = &self.bytes[self.start(index)..self.ends[index]];
        Value { ty: game.question(index).ty, bytes }
    }

    pub fn push(&mut self, bytes: &[u8]) {
        self.bytes.extend_from_slice(bytes);
        self.ends.push(self.bytes.len());
    }

    pub fn truncate(&mut self, len: usize) {
        self.bytes.truncate(self.start(len));
        self.ends.truncate(len);
    }

    pub fn saved_form(&self, game: &Game) -> String {
        let answer = |index| (game.question(index).parameter, self.get(game, index));
        saved::write(game.name, self.seed, (0..self.len()).map(answer))
    }

    fn start(&self, index: usize) -> usize {
        index.checked_sub(1).map_or(0, |previous| self.ends[previous])
    }
}
