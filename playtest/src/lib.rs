//! Finds the mistakes in a game by playing it at random. This crate does no I/O.
//!
//! [`Playtest::new`] makes a game that plays itself. The caller compiles that for its target and
//! runs it behind a [`Host`], which [`Playtest::run`] then drives.

mod planning;
mod report;
mod shrink;
mod sweep;
mod tally;
mod tester;
mod values;
mod wire;

pub use planning::reads_input;
pub use report::{Ending, Fault, Lengths, Line, Report};

use boglc_frontend::source::Sources;
use boglc_frontend::typed::{Definition, DefinitionId, Program};
use boglc_lower::ir::{Module, Site};
use planning::Planned;
use tester::Tester;

pub struct Playtest<'a> {
    program: &'a Program,
    sources: &'a Sources,
    entry: &'a Definition,
    player: Option<DefinitionId>,
    planned: Planned,
    module: Module,
    repetitions: Vec<Site>,
}

/// The same seed, games and moves give the same report on every host that has enough stack.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Settings {
    pub seed: u64,
    /// At least 1. With none, it plays for two seconds.
    pub games: Option<u64>,
    /// A game that asks for more is stuck.
    pub moves: u32,
}

impl Settings {
    pub const DEFAULT_MOVES: u32 = 10_000;

    pub fn new(seed: u64) -> Self {
        Self { seed, games: None, moves: Self::DEFAULT_MOVES }
    }
}

/// Running copies of [`Playtest::module`], one in each lane. A lane is sent no request until its
/// last response has been received.
pub trait Host {
    type Error;

    fn lanes(&self) -> usize;

    fn send(&mut self, lane: usize, request: &[u8]) -> Result<(), Self::Error>;

    /// Waits for the response.
    fn receive(&mut self, lane: usize) -> Result<Vec<u8>, Self::Error>;

    /// Since any fixed moment.
    fn seconds(&self) -> f64;
}

impl<'a> Playtest<'a> {
    /// A `player` is a value that gives each move. It must not [read input](reads_input).
    ///
    /// # Panics
    ///
    /// If the program was checked without an entry.
    pub fn new(program: &'a Program, sources: &'a Sources, player: Option<DefinitionId>) -> Self {
        let entry = program.entry.expect("a program to play has an entry");
        let planned = planning::plan(program, entry, player);
        let (module, repetitions) = boglc_lower::playtest::lower(program, sources, &planned.plan);
        let entry = &program.definitions[entry];
        Self { program, sources, entry, player, planned, module, repetitions }
    }

    pub fn module(&self) -> &Module {
        &self.module
    }

    pub fn run<H: Host>(&self, host: &mut H, settings: &Settings) -> Result<Report, H::Error> {
        let mut tester = Tester::new(self, host, settings);
        let tally = tester.sweep()?;
        let examples = tally.faults.iter().map(|(kind, found)| tester.example(kind, found));
        let examples = examples.collect::<Result<_, _>>()?;
        Ok(report::write(self, settings, &tally, examples))
    }
}
