//! What a host is asked and what it answers, in words that are written as LEB128.
//!
//! A request is the number of games, the number of notes, the number of notes to set, and their
//! values. The rest is queued for each game to take.
//!
//! A response has, for each game, the bytes that it put, and then 0 if it ended. If it failed
//! there follow 1, the cause, the message, the site and every note. Bytes and texts come after
//! their length. The response closes with every note.

use boglc_abi::{Site, leb128};
use boglc_lower::playtest::{Note, Plan};

/// The words of one value.
pub type Answer = Vec<u8>;

#[derive(Clone, Debug, Default)]
pub struct Script {
    pub arguments: Vec<Answer>,
    pub moves: Vec<Answer>,
}

#[derive(Clone, Copy)]
pub struct Request<'a> {
    pub games: u64,
    pub seed: u64,
    pub move_seed: u64,
    pub most_moves: u64,
    pub budget: u64,
    /// Moves are drawn once it has run out.
    pub script: Option<&'a Script>,
    pub records: bool,
    pub watched: u64,
}

impl Request<'_> {
    pub fn encode(&self, plan: &Plan) -> Vec<u8> {
        let mut notes = [0; Note::Watched as usize + 1];
        for (note, word) in [
            (Note::Seed, self.seed),
            (Note::MoveSeed, self.move_seed),
            (Note::MostMoves, self.most_moves),
            (Note::Budget, self.budget),
            (Note::QueuedArguments, self.script.is_some().into()),
            (Note::QueuedMoves, self.script.map_or(0, |script| script.moves.len() as u64)),
            (Note::Records, self.records.into()),
            (Note::Watched, self.watched),
        ] {
            notes[note as usize] = word;
        }
        let mut bytes = Vec::new();
        for word in [self.games, plan.notes().into(), notes.len() as u64].into_iter().chain(notes) {
            leb128::write(word, |byte| bytes.push(byte));
        }
        let queue =
            self.script.iter().flat_map(|script| script.arguments.iter().chain(&script.moves));
        bytes.extend(queue.flatten());
        bytes
    }
}

/// One game of a response.
pub struct Played<'a> {
    pub put: Reader<'a>,
    pub failure: Option<Failure<'a>>,
}

pub struct Failure<'a> {
    pub cause: &'a str,
    pub message: &'a str,
    pub site: Site,
    pub notes: Notes,
}

pub struct Notes(Vec<u64>);

impl Notes {
    pub fn get(&self, note: Note) -> u64 {
        self.0[note as usize]
    }

    pub fn range(&self, notes: std::ops::Range<u32>) -> &[u64] {
        &self.0[notes.start as usize..notes.end as usize]
    }
}

#[derive(Clone, Copy)]
pub struct Reader<'a>(pub &'a [u8]);

impl<'a> Reader<'a> {
    pub fn word(&mut self) -> u64 {
        leb128::read(&mut self.0)
    }

    pub fn played(&mut self, plan: &Plan) -> Played<'a> {
        let put = Reader(self.bytes());
        let failure = (self.word() != 0).then(|| Failure {
            cause: self.text(),
            message: self.text(),
            site: Site(self.word()),
            notes: self.notes(plan),
        });
        Played { put, failure }
    }

    pub fn notes(&mut self, plan: &Plan) -> Notes {
        Notes((0..plan.notes()).map(|_| self.word()).collect())
    }

    fn bytes(&mut self) -> &'a [u8] {
        let length = self.word() as usize;
        self.0.split_off(..length).expect("a response is whole")
    }

    fn text(&mut self) -> &'a str {
        str::from_utf8(self.bytes()).expect("a host writes UTF-8")
    }
}
