//! Whether this processor can run the game.

use alloc::{format, string::String};

use super::architecture;
use crate::process::{
    game::{self, Game},
    problem::{Cause, Problem},
};

pub fn check_processor(game: &Game) -> Result<(), Problem> {
    let mut lacking = game::items(&game.raw.cpu_features)
        .iter()
        .filter(|feature| architecture::cpu_word(feature.word) >> feature.bit & 1 == 0);
    // The oldest features are listed first.
    let Some(oldest) = lacking.next() else { return Ok(()) };
    let mut last = game::text(&oldest.name);
    let mut names = String::from(last);
    for name in lacking.map(|feature| game::text(&feature.name)) {
        // A feature that takes two bits is listed twice in a row.
        if core::mem::replace(&mut last, name) != name {
            names.extend([", ", name]);
        }
    }
    let message = format!(
        "this computer's processor lacks what the game was compiled to use: {names}. \
         A game compiled with {}.",
        architecture::cpu_without(oldest)
    );
    Err(Problem::new(Cause::Processor, message))
}
