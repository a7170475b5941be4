//! Playing many games, in batches on every lane.
//!
//! What becomes of a game depends only on its number and on the games before it, and games are
//! counted in order. So neither the lanes nor the sizes of batches can change a report.

use crate::Host;
use crate::tally::Tally;
use crate::tester::Tester;
use crate::wire::{Reader, Request};
use std::collections::VecDeque;

const SECONDS: f64 = 2.0;
/// A batch is to take about this long, and its response to stay about this small.
const BATCH_SECONDS: f64 = 0.02;
const BATCH_BYTES: f64 = 1e6;

struct Batch {
    lane: usize,
    games: u64,
    sent_at: f64,
}

struct Schedule {
    pending: VecDeque<Batch>,
    /// The number of the first game that has not been sent.
    next: u64,
    /// Unless a number of games was asked for.
    deadline: f64,
}

impl<H: Host> Tester<'_, H> {
    pub fn sweep(&mut self) -> Result<Tally, H::Error> {
        let mut tally = Tally::new(self.playtest.planned.branches.len());
        let mut seconds_left = SECONDS;
        loop {
            let deadline = self.host.seconds() + seconds_left;
            let mut schedule = Schedule { pending: VecDeque::new(), next: tally.games, deadline };
            if self.play_until_doubt(&mut schedule, &mut tally)? {
                return Ok(tally);
            }
            // These may have had too small a budget, so they will be played again.
            schedule
                .pending
                .iter()
                .try_for_each(|batch| self.host.receive(batch.lane).map(drop))?;
            seconds_left = deadline - self.host.seconds();
            self.settle(tally.games)?;
        }
    }

    /// Whether it came to the last game.
    fn play_until_doubt(
        &mut self,
        schedule: &mut Schedule,
        tally: &mut Tally,
    ) -> Result<bool, H::Error> {
        let plan = &self.playtest.planned.plan;
        // However late it is, the game that was in doubt is counted.
        self.send(schedule, 0, 1)?;
        (1..self.host.lanes()).try_for_each(|lane| self.send_more(schedule, lane, 1))?;
        while let Some(Batch { lane, games, sent_at }) = schedule.pending.pop_front() {
            let response = self.host.receive(lane)?;
            let slowness = (self.host.seconds() - sent_at) / BATCH_SECONDS;
            let excess = slowness.max(response.len() as f64 / BATCH_BYTES).max(0.25);
            self.send_more(schedule, lane, (games as f64 / excess).max(1.0) as u64)?;

            let mut response = Reader(&response);
            for _ in 0..games {
                let played = response.played(plan);
                match played.failure.map(|failure| self.stop(&failure)) {
                    None => tally.count_ending(played.put),
                    Some(stop) if self.doubts(&stop) => return Ok(false),
                    Some(stop) => tally.count_fault(stop),
                }
            }
            tally.reach(response.notes(plan).range(plan.branch_notes()));
        }
        Ok(true)
    }

    fn send_more(
        &mut self,
        schedule: &mut Schedule,
        lane: usize,
        most: u64,
    ) -> Result<(), H::Error> {
        let games = match self.settings.games {
            Some(all) => all.saturating_sub(schedule.next).div_ceil(self.host.lanes() as u64),
            None if self.host.seconds() < schedule.deadline => most,
            None => 0,
        };
        if games == 0 { Ok(()) } else { self.send(schedule, lane, games.min(most)) }
    }

    fn send(&mut self, schedule: &mut Schedule, lane: usize, games: u64) -> Result<(), H::Error> {
        let request = Request { games, ..self.request(schedule.next) };
        schedule.next += games;
        schedule.pending.push_back(Batch { lane, games, sent_at: self.host.seconds() });
        self.host.send(lane, &request.encode(&self.playtest.planned.plan))
    }
}
