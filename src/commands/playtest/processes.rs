//! The game in a process for each lane. Each message on their pipes comes after its length.

use crate::failure::{Failure, Outcome, cause};
use crate::pipeline;
use crate::system::{Ending, Game};
use boglc_playtest::Host;
use std::io::{self, Read, Write};
use std::process::{Child, Stdio};
use std::time::Instant;

pub struct Processes {
    children: Vec<Child>,
    started: Instant,
}

impl Processes {
    pub fn start(game: &Game, count: usize) -> Outcome<Self> {
        let mut processes = Self { children: Vec::new(), started: Instant::now() };
        for _ in 0..count {
            let child = game.spawn(|game| game.stdin(Stdio::piped()).stdout(Stdio::piped()));
            processes.children.push(child.map_err(pipeline::cannot_start)?);
        }
        Ok(processes)
    }

    fn talk<T>(
        &mut self,
        lane: usize,
        talk: impl FnOnce(&mut Child) -> io::Result<T>,
    ) -> Outcome<T> {
        let child = &mut self.children[lane];
        talk(child).map_err(|error| match child.wait().map(Ending::from) {
            Ok(Ending::Killed(how)) => Failure::Usage(how),
            _ => Failure::Usage(format!("the game stopped answering: {}", cause(&error))),
        })
    }
}

impl Host for Processes {
    type Error = Failure;

    fn lanes(&self) -> usize {
        self.children.len()
    }

    fn send(&mut self, lane: usize, request: &[u8]) -> Outcome {
        let message = [&(request.len() as u64).to_le_bytes(), request].concat();
        self.talk(lane, |child| child.stdin.as_mut().expect("it is piped").write_all(&message))
    }

    fn receive(&mut self, lane: usize) -> Outcome<Vec<u8>> {
        self.talk(lane, |child| {
            let (pipe, mut length) = (child.stdout.as_mut().expect("it is piped"), [0; 8]);
            pipe.read_exact(&mut length)?;
            let mut response = vec![0; u64::from_le_bytes(length) as usize];
            pipe.read_exact(&mut response).map(|()| response)
        })
    }

    fn seconds(&self) -> f64 {
        self.started.elapsed().as_secs_f64()
    }
}

impl Drop for Processes {
    fn drop(&mut self) {
        for child in &mut self.children {
            // It may have ended already.
            let _ = child.kill().and_then(|()| child.wait());
        }
    }
}
