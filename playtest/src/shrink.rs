//! Finds few moves that lead to a fault, by leaving some out of a game that had it.

use crate::Host;
use crate::tally::Found;
use crate::tester::{Cause, FULL_BUDGET, Kind, Tester, Trace};
use crate::wire::{Answer, Request, Script};

/// The search is limited in steps and not in time, so that it always finds the same.
const MOST_STEPS: u64 = 2_000_000_000;
const STEPS_A_REQUEST: u64 = 50_000;
const STEPS_A_MOVE: u64 = 20;
/// How many ways of playing on must all be stuck.
const CONTINUATIONS: u64 = 24;
/// Up to this many moves, any two are left out together, which keeps whose turn it is.
const MOST_PAIRED: usize = 40;
/// A larger board is not shown.
const MOST_CELLS: u32 = 40 * 40;

pub struct Example {
    pub seed: u64,
    pub script: Script,
    pub message: String,
    pub board: Option<Answer>,
    /// For a stuck game: whether its board had stopped changing.
    pub freezes: bool,
}

struct Search<'s, 'a, H> {
    tester: &'s mut Tester<'a, H>,
    kind: &'s Kind,
    /// The game that is being shortened.
    request: Request<'static>,
    best: Script,
    freezes: bool,
    steps: &'s mut u64,
}

impl<H: Host> Tester<'_, H> {
    pub fn example(&mut self, kind: &Kind, found: &Found) -> Result<Example, H::Error> {
        let (mut shrunk, mut steps) = (Vec::new(), 0);
        for &(_, game) in &found.shortest {
            let request = self.request(game);
            let trace = self.play(Request { records: true, ..request })?;
            let freezes = trace.stop.is_some_and(|stop| stop.last_placed <= stop.moves / 2);
            steps += trace.steps;
            let best = trace.answers;
            let search = Search { tester: self, kind, request, best, freezes, steps: &mut steps };
            shrunk.push((game, search.run()?, freezes));
            if steps > MOST_STEPS / 8 {
                break;
            }
        }
        let shortest = shrunk.into_iter().min_by_key(|(_, script, _)| script.moves.len());
        let (game, script, freezes) = shortest.expect("some game had the fault");
        let request = self.request(game);

        // With so many more steps, these moves are seen not to be merely slow.
        let budget = request.budget.max(FULL_BUDGET / 16);
        let most_moves = script.moves.len() as u64;
        let replay = Request { script: Some(&script), most_moves, budget, ..request };
        let (mut trace, mut seed) = (self.watch(replay)?, request.seed);
        if kind.cause != Cause::Stuck && trace.stop.as_ref().is_none_or(|stop| stop.kind != *kind) {
            let whole = self.request(self.proven_game(kind).unwrap_or(game));
            (trace, seed) = (self.watch(whole)?, whole.seed);
        }
        let message = trace.stop.map(|stop| stop.message).unwrap_or_default();
        Ok(Example { seed, script: trace.answers, message, board: trace.board, freezes })
    }

    fn watch(&mut self, request: Request) -> Result<Trace, H::Error> {
        let board = self.playtest.program.board;
        let is_small = board.width * board.height <= MOST_CELLS;
        let watched = if is_small { request.most_moves + 1 } else { 0 };
        self.play(Request { records: true, watched, ..request })
    }
}

impl<H: Host> Search<'_, '_, H> {
    fn run(mut self) -> Result<Script, H::Error> {
        if self.kind.cause == Cause::Stuck {
            let mut length = 0;
            while length < self.best.moves.len() && !self.keeps_only(|index| index < length)? {
                length = (length * 2).max(1);
            }
        }
        loop {
            let before = self.best.moves.len();
            self.drop_stretches()?;
            self.drop_pairs()?;
            if self.best.moves.len() == before {
                return Ok(self.best);
            }
        }
    }

    fn drop_stretches(&mut self) -> Result<(), H::Error> {
        let mut length = self.best.moves.len().next_power_of_two();
        while length > 0 {
            let mut start = 0;
            while start < self.best.moves.len() {
                if !self.keeps_only(|index| !(start..start + length).contains(&index))? {
                    start += length;
                }
            }
            length /= 2;
        }
        Ok(())
    }

    fn drop_pairs(&mut self) -> Result<(), H::Error> {
        let count = Some(self.best.moves.len()).filter(|&count| count <= MOST_PAIRED).unwrap_or(0);
        for (first, second) in (0..count).flat_map(|second| (0..second).map(move |it| (it, second)))
        {
            if self.keeps_only(|index| index != first && index != second)? {
                break;
            }
        }
        Ok(())
    }

    /// Keeps those moves alone, if they have the fault too.
    fn keeps_only(&mut self, is_kept: impl Fn(usize) -> bool) -> Result<bool, H::Error> {
        if *self.steps > MOST_STEPS {
            return Ok(false);
        }
        let kept = self.best.moves.iter().enumerate().filter(|&(index, _)| is_kept(index));
        let moves = kept.map(|(_, answer)| answer.clone()).collect();
        let script = Script { arguments: self.best.arguments.clone(), moves };
        let needed = match self.kind.cause {
            Cause::Stuck => self.stays_stuck(&script)?.then_some(script.moves.len()),
            _ => self.fails_after(&script)?,
        };
        let Some(needed) = needed else { return Ok(false) };
        self.best = script;
        self.best.moves.truncate(needed);
        Ok(true)
    }

    fn fails_after(&mut self, script: &Script) -> Result<Option<usize>, H::Error> {
        let most_moves = script.moves.len() as u64;
        let trace = self.play(Request { script: Some(script), most_moves, ..self.request })?;
        Ok(trace.stop.filter(|stop| stop.kind == *self.kind).map(|stop| stop.moves as usize))
    }

    fn stays_stuck(&mut self, script: &Script) -> Result<bool, H::Error> {
        let length = script.moves.len() as u64;
        let mut is_same_line = false;
        for way in 1..=CONTINUATIONS {
            // Ending on different moves too, since a game may ask on several lines in turn.
            let most_moves = length + self.request.most_moves + way;
            let move_seed = self.request.move_seed.wrapping_add(way << 40);
            let request = Request { script: Some(script), most_moves, move_seed, ..self.request };
            let stop = self.play(request)?.stop.filter(|stop| stop.kind.cause == Cause::Stuck);
            match stop.filter(|stop| !self.freezes || stop.last_placed <= length) {
                Some(stop) if *self.steps <= MOST_STEPS => is_same_line |= stop.kind == *self.kind,
                _ => return Ok(false),
            }
        }
        Ok(is_same_line)
    }

    fn play(&mut self, request: Request) -> Result<Trace, H::Error> {
        let trace = self.tester.play(request)?;
        *self.steps += STEPS_A_REQUEST + STEPS_A_MOVE * request.most_moves + trace.steps;
        Ok(trace)
    }
}
