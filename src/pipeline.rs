//! From a checked program to an executable.

use crate::failure::{Failure, Outcome, cause, shortage};
use crate::load::Loaded;
use crate::system::Game;
use crate::target::host;
use boglc_codegen::link::LinkError;
use boglc_codegen::{Cpu, Target, wasm};
use boglc_lower::ir::Module;
use clap::ValueEnum;
use std::io;

/// How code is made.
#[derive(Clone, clap::Args)]
#[command(next_help_heading = "Code")]
pub struct Settings {
    /// Optimise the game (2), or not (0)
    #[arg(short = 'O', value_name = "LEVEL", default_value = "2")]
    level: Level,
    /// Add line tables, for gdb and perf
    #[arg(short = 'g')]
    debug_info: bool,
    /// The processor: baseline, native or a name [default: baseline for a file, otherwise native]
    #[arg(long, value_name = "CPU", value_parser = parse_cpu)]
    cpu: Option<Cpu>,
    /// Verify the IR, and make the game stop on a board that is leaked or used once freed
    #[arg(long, hide = true)]
    check_memory: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Level {
    #[value(name = "0")]
    Plain,
    #[value(name = "2")]
    Optimised,
}

/// What a game shows as it is played.
#[derive(Clone, Copy, clap::Args)]
pub struct Showing {
    /// Which placed boards the game shows [default: last, or none if it has a `show` of a board]
    #[arg(long, value_name = "WHICH")]
    pub boards: Option<Boards>,
}

/// What a game that is started at once draws.
#[derive(Clone, Copy, clap::Args)]
pub struct Seed {
    /// Where `random` starts, to get the same draws again [default: a fresh number]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
}

impl Seed {
    pub fn for_game(self) -> impl Iterator<Item = String> {
        self.seed.into_iter().flat_map(|seed| ["--seed".to_owned(), seed.to_string()])
    }
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Boards {
    /// The one that `place` made last, before each input and the result
    Last,
    /// Every one that `place` makes
    Each,
    /// No boards
    None,
}

fn parse_cpu(name: &str) -> Result<Cpu, std::convert::Infallible> {
    Ok(match name {
        "baseline" => Cpu::Baseline,
        "native" => Cpu::Native,
        _ => Cpu::Named(name.to_owned()),
    })
}

impl Settings {
    pub fn lower(&self, loaded: &Loaded, boards: Option<Boards>) -> Outcome<Module> {
        let usual = || if loaded.program.shows_boards() { Boards::None } else { Boards::Last };
        let boards = match boards.unwrap_or_else(usual) {
            Boards::Last => boglc_lower::Boards::Last,
            Boards::Each => boglc_lower::Boards::Each,
            Boards::None => boglc_lower::Boards::None,
        };
        let options = boglc_lower::Options { optimise: self.level == Level::Optimised, boards };
        let module = boglc_lower::lower(&loaded.program, &loaded.sources, &options);
        if self.check_memory {
            boglc_lower::verify(&module).map_err(Failure::bug)?;
        }
        Ok(module)
    }

    pub fn codegen(&self, target: Target, default_cpu: Cpu) -> boglc_codegen::Options {
        boglc_codegen::Options {
            architecture: target.architecture(),
            cpu: self.cpu.clone().unwrap_or(default_cpu),
            optimise: self.level == Level::Optimised,
            debug_info: self.debug_info,
            check_memory: self.check_memory,
        }
    }

    pub fn wasm(&self) -> Outcome<wasm::Options> {
        if self.debug_info {
            return Err(not_for_web("-g"));
        }
        if self.cpu.as_ref().is_some_and(|cpu| *cpu != Cpu::Baseline) {
            return Err(not_for_web("--cpu"));
        }
        Ok(wasm::Options {
            optimise: self.level == Level::Optimised,
            check_memory: self.check_memory,
        })
    }

    pub fn executable(&self, module: &Module, target: Target, cpu: Cpu) -> Outcome<Vec<u8>> {
        let object = boglc_codegen::object(module, &self.codegen(target, cpu))?;
        Ok(target.executable(&object, self.debug_info)?)
    }

    /// A game to start at once on this machine.
    pub fn game(&self, loaded: &Loaded, boards: Option<Boards>) -> Outcome<Game> {
        self.game_of(&self.lower(loaded, boards)?)
    }

    fn game_of(&self, module: &Module) -> Outcome<Game> {
        Game::new(&self.executable(module, host()?, Cpu::Native)?).map_err(cannot_start)
    }
}

/// A game to start at once on this machine, made as fast as it can be.
pub fn game_of(module: &Module) -> Outcome<Game> {
    let (level, debug_info, cpu, check_memory) = (Level::Optimised, false, None, false);
    Settings { level, debug_info, cpu, check_memory }.game_of(module)
}

pub fn not_for_web(option: &str) -> Failure {
    Failure::Usage(format!("`{option}` is for native games; leave it out with `--target web`"))
}

pub fn cannot_start(error: io::Error) -> Failure {
    let message = format!("cannot start the game: {}", cause(&error));
    Failure::System(match shortage(&error) {
        Some(_) => message,
        None => format!("{message}\n  {}", Game::ADVICE),
    })
}

impl From<boglc_codegen::Error> for Failure {
    fn from(error: boglc_codegen::Error) -> Self {
        if error.is_usage() { Self::Usage(error.to_string()) } else { Self::bug(error) }
    }
}

impl From<LinkError> for Failure {
    fn from(error: LinkError) -> Self {
        match error {
            LinkError::MissingRuntime(_) => Self::Usage(error.to_string()),
            LinkError::Failed(_) => Self::bug(error),
        }
    }
}
