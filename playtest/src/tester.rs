//! Playing single games, and telling what came of them.
//!
//! Only a full budget of steps shows that a game is endless, and that takes seconds. So games get
//! a small one. The first game to use it up in some loop is played again with the full budget. If
//! it still does not end, the small budget serves for that loop from then on; otherwise it grows.

use crate::values::Decoder;
use crate::wire::{Answer, Failure, Notes, Reader, Request, Script};
use crate::{Host, Playtest, Settings};
use boglc_frontend::types::Types;
use boglc_lower::ir::Site;
use boglc_lower::playtest::{Event, Note};
use rustc_hash::FxHashMap;

pub const FULL_BUDGET: u64 = 10_000_000_000;
const FIRST_BUDGET: u64 = 1 << 16;
const GROWTH: u64 = 16;

/// What makes faults the same.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Kind {
    /// A [`Site`], whose word sorts by file and line.
    pub site: u64,
    pub cause: Cause,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Cause {
    Stuck,
    Endless,
    /// As the game names it.
    Error(String),
}

/// How a game went wrong.
#[derive(Clone)]
pub struct Stop {
    pub kind: Kind,
    /// Of a run-time error.
    pub message: String,
    pub moves: u64,
    pub last_placed: u64,
    /// The outermost loop or function that was going round.
    busy: Option<Site>,
}

/// All that is known of one game.
pub struct Trace {
    pub stop: Option<Stop>,
    /// If they were recorded.
    pub answers: Script,
    /// The last that was watched.
    pub board: Option<Answer>,
    pub steps: u64,
}

/// What the full budget showed of a game that used up the small one.
struct Verdict {
    game: u64,
    stop: Stop,
}

pub struct Tester<'a, H> {
    pub playtest: &'a Playtest<'a>,
    pub host: &'a mut H,
    pub settings: &'a Settings,
    decoder: Decoder<'a>,
    budget: u64,
    verdicts: FxHashMap<Site, Verdict>,
}

impl<'a, H: Host> Tester<'a, H> {
    pub fn new(playtest: &'a Playtest<'a>, host: &'a mut H, settings: &'a Settings) -> Self {
        let decoder = Decoder::new(playtest.program, &playtest.module.interface);
        let verdicts = FxHashMap::default();
        Self { playtest, host, settings, decoder, budget: FIRST_BUDGET, verdicts }
    }

    /// For the game with this number, from 0.
    pub fn request(&self, game: u64) -> Request<'static> {
        // Far apart, so that neighbouring seeds share no games.
        let seed = |factor: u64| self.settings.seed.wrapping_add(1).wrapping_mul(factor);
        Request {
            games: 1,
            seed: (seed(0xD6E8_FEB8_6659_FD93) >> 24) + game,
            move_seed: seed(0xA076_1D64_78BD_642F).wrapping_add(game),
            most_moves: self.settings.moves.into(),
            budget: self.budget,
            script: None,
            records: false,
            watched: 0,
        }
    }

    pub fn play(&mut self, request: Request) -> Result<Trace, H::Error> {
        let Playtest { program, entry, planned, .. } = self.playtest;
        self.host.send(0, &request.encode(&planned.plan))?;
        let response = self.host.receive(0)?;
        let mut response = Reader(&response);
        let mut played = response.played(&planned.plan);
        let notes = response.notes(&planned.plan);

        let (mut answers, mut board) = (Script::default(), None);
        let mut parameters = entry.parameters.iter().flat_map(|pattern| &pattern.locals);
        while !played.put.0.is_empty() {
            let event = played.put.word();
            let mut next = |ty| self.decoder.skip(ty, &mut played.put).to_vec();
            match event {
                _ if event == Event::End as u64 => break,
                _ if event == Event::Board as u64 => board = Some(next(Types::BOARD)),
                _ => match parameters.next() {
                    Some(&local) => answers.arguments.push(next(entry.locals[local].ty)),
                    None => answers.moves.push(next(program.input)),
                },
            }
        }
        let stop = played.failure.map(|failure| self.stop(&failure));
        let steps = notes.get(Note::Clock) - notes.get(Note::Began);
        Ok(Trace { stop, answers, board, steps })
    }

    pub fn stop(&self, failure: &Failure) -> Stop {
        let notes = &failure.notes;
        let busy = self.busy(notes);
        let (cause, site) = match notes.get(Note::AskedAt) {
            0 if notes.get(Note::Clock) < notes.get(Note::Deadline) => {
                (Cause::Error(failure.cause.to_owned()), failure.site)
            }
            0 => (Cause::Endless, busy.unwrap_or(failure.site)),
            asked_at => (Cause::Stuck, Site(asked_at)),
        };
        let verdict = self.verdicts.get(&site).filter(|_| cause == Cause::Endless);
        let (kind, message) = match verdict {
            Some(Verdict { stop, .. }) => (stop.kind.clone(), stop.message.clone()),
            None => (Kind { site: site.0, cause }, failure.message.to_owned()),
        };
        let [moves, last_placed] = [Note::Moves, Note::LastPlaced].map(|note| notes.get(note));
        Stop { kind, message, moves, last_placed, busy }
    }

    /// The first repetition that went round in the later half of the work since the last move.
    fn busy(&self, notes: &Notes) -> Option<Site> {
        let last_move = notes.get(Note::Deadline) - notes.get(Note::Budget);
        let halfway = last_move.midpoint(notes.get(Note::Clock));
        let times = notes.range(self.playtest.planned.plan.repetition_notes());
        times.iter().position(|&time| time > halfway).map(|index| self.playtest.repetitions[index])
    }

    /// Whether the game may only have needed more steps.
    pub fn doubts(&self, stop: &Stop) -> bool {
        stop.kind.cause == Cause::Endless && !self.verdicts.contains_key(&Site(stop.kind.site))
    }

    /// Leaves no doubt about the game.
    pub fn settle(&mut self, game: u64) -> Result<(), H::Error> {
        let full = self.play(Request { budget: FULL_BUDGET, ..self.request(game) })?.stop;
        let full = full.filter(|stop| stop.kind.cause.never_ends());
        while let Some(short) = self.play(self.request(game))?.stop.filter(|it| self.doubts(it)) {
            match &full {
                Some(stop) if stop.busy == short.busy => {
                    self.verdicts
                        .insert(Site(short.kind.site), Verdict { game, stop: stop.clone() });
                }
                _ => self.budget = FULL_BUDGET.min(self.budget * GROWTH),
            }
        }
        Ok(())
    }

    /// A game that had this fault even with the full budget.
    pub fn proven_game(&self, kind: &Kind) -> Option<u64> {
        let verdicts = self.verdicts.values().filter(|verdict| verdict.stop.kind == *kind);
        verdicts.map(|verdict| verdict.game).min()
    }
}

impl Cause {
    pub fn name(&self) -> &str {
        match self {
            Self::Stuck => "stuck",
            Self::Endless => "endless",
            Self::Error(name) => name,
        }
    }

    /// Recursion that never ends fills the stack or the memory before it uses up a full budget.
    fn never_ends(&self) -> bool {
        matches!(self.name(), "endless" | "recursion" | "memory")
    }
}
