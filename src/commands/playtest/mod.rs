//! `boglc playtest FILE`

mod processes;
mod save;

use crate::failure::{Failure, Outcome};
use crate::load::{self, Entry};
use crate::report::Reporter;
use crate::{output, pipeline};
use boglc_playtest::{Playtest, Settings};
use clap::{ValueEnum, ValueHint, value_parser};
use processes::Processes;
use std::hash::{BuildHasher, RandomState};
use std::num::NonZero;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Arguments {
    /// The program
    #[arg(value_hint = ValueHint::FilePath)]
    file: PathBuf,
    /// The expression to play [default: main, play or result]
    #[arg(long, value_name = "EXPR", allow_hyphen_values = true)]
    entry: Option<String>,
    /// How many games to play [default: as many as fit in two seconds]
    #[arg(long, value_name = "N", value_parser = value_parser!(u64).range(1..=1 << 48))]
    games: Option<u64>,
    /// Draw the same moves again [default: a fresh one]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// A game that asks for more moves than this is stuck
    #[arg(long, value_name = "N", default_value_t = Settings::DEFAULT_MOVES)]
    #[arg(value_parser = value_parser!(u32).range(1..=10_000_000))]
    moves: u32,
    /// An expression that gives each move, such as `random(7)`
    #[arg(long, value_name = "EXPR", allow_hyphen_values = true)]
    player: Option<String>,
    /// Write each fault to this folder, as a saved game
    #[arg(long, value_name = "FOLDER", value_hint = ValueHint::DirPath)]
    save: Option<PathBuf>,
    /// How the report is written
    #[arg(long, value_name = "FORMAT", default_value = "text")]
    report: Format,
    /// How many games to play at once [default: one on each core]
    #[arg(long, value_name = "N", value_parser = value_parser!(u16).range(1..=256))]
    jobs: Option<u16>,
    #[command(flatten)]
    language: load::Language,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    Text,
    Json,
}

pub fn execute(arguments: Arguments, reporter: Reporter) -> Outcome {
    let Arguments { file, entry, games, seed, moves, player, save, report, jobs, language } =
        arguments;
    let texts = language.read(&file)?;
    let entry = entry.as_deref().map_or(Entry::Default, Entry::Expression);
    let (loaded, player) = match player {
        Some(player) => {
            texts.load_with_player(entry, &player, reporter).map(|(a, b)| (a, Some(b)))?
        }
        None => (texts.load(entry, reporter)?, None),
    };
    if player.is_some_and(|player| boglc_playtest::reads_input(&loaded.program, player)) {
        let refusal = "`--player` stands in for `input`, so it cannot use `input` itself";
        return Err(Failure::Usage(refusal.to_owned()));
    }
    let playtest = Playtest::new(&loaded.program, &loaded.sources, player);
    let game = pipeline::game_of(playtest.module())?;
    let cores = || std::thread::available_parallelism().map_or(1, NonZero::get);
    let mut processes = Processes::start(&game, jobs.map_or_else(cores, usize::from))?;

    let mut settings = Settings::new(seed.unwrap_or_else(fresh_seed));
    (settings.games, settings.moves) = (games, moves);
    let found = playtest.run(&mut processes, &settings)?;
    output::print(match report {
        Format::Text => found.to_string(),
        Format::Json => found.json() + "\n",
    })?;
    if let Some(folder) = save {
        save::faults(&found.faults, &folder, &file, reporter)?;
    }
    if found.faults.is_empty() { Ok(()) } else { Err(Failure::Refused) }
}

/// Short enough to type.
fn fresh_seed() -> u64 {
    RandomState::new().hash_one(()) % 1_000_000
}
