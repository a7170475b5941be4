//! What the game is to draw and to note, and how it says what happened.

use crate::ir::Module;
use boglc_frontend::source::Span;
use boglc_frontend::typed::{DefinitionId, Expr};
use rustc_hash::FxHashMap;
use std::ops::{Range, RangeInclusive};

pub struct Plan {
    pub(super) arguments: Vec<Choice>,
    pub(super) moves: Choice,
    pub(super) player: Option<DefinitionId>,
    pub(super) repetitions: Vec<Repetition>,
    /// Spans are shared, so an expression is known by its address.
    notes_on_arrival: FxHashMap<*const Expr, Vec<u32>>,
    branches: u32,
}

/// How to draw a value of a known type.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Choice {
    /// Fewer than `i64::MAX` of them.
    Numbers(RangeInclusive<i64>),
    Bool,
    /// Any symbol of the type.
    Symbol,
    Tuple(Vec<Choice>),
    /// Each cell by itself.
    Board(Box<Choice>),
    /// One of these, by their weights.
    Among(Vec<(u32, Choice)>),
}

/// A loop, or a function that may call itself.
#[derive(Clone, Copy, Debug)]
pub struct Repetition {
    pub blamed: Span,
    /// What each time round adds to [`Note::Clock`].
    pub steps: u32,
}

/// The first notes. The host sets those up to `Watched`.
#[derive(Clone, Copy, Debug)]
pub enum Note {
    /// The state of the generator that is in use.
    Generator = Module::GENERATOR as isize,
    /// The seed of the next game's `random`. Each game adds 1.
    Seed,
    /// Likewise for the moves that it draws.
    MoveSeed,
    /// It stops instead of asking for more.
    MostMoves,
    /// The steps that it may take between two moves.
    Budget,
    /// Whether the arguments, and then how many moves, are taken from the queue.
    QueuedArguments,
    QueuedMoves,
    /// Whether it puts each [`Event::Answer`].
    Records,
    /// It puts each [`Event::Board`] while it has made fewer moves than this.
    Watched,
    Moves,
    /// The moves that it had made when it last asked with a new board.
    LastPlaced,
    /// The site of the `input` at which it stopped asking, or 0.
    AskedAt,
    /// Steps, in all games.
    Clock,
    /// The clock when this game began.
    Began,
    /// The clock at which it stops computing.
    Deadline,
    /// The state of the generator of moves.
    MoveGenerator,
}

/// A word that the game puts before others.
#[derive(Clone, Copy, Debug)]
pub enum Event {
    /// Then the number of moves, and the result.
    End,
    /// Then an argument or a move.
    Answer,
    /// Then a board that the player would see.
    Board,
}

impl Plan {
    const FIRST_BRANCH: u32 = Note::MoveGenerator as u32 + 1;

    /// Each repetition comes with its body. A `player` is a value of type `Input`, and replaces `moves`.
    pub fn new(
        arguments: Vec<Choice>,
        moves: Choice,
        player: Option<DefinitionId>,
        branches: &[&Expr],
        repetitions: &[(&Expr, Repetition)],
    ) -> Self {
        let mut notes_on_arrival: FxHashMap<_, Vec<_>> = FxHashMap::default();
        let noted = branches.iter().chain(repetitions.iter().map(|(body, _)| body));
        for (&expr, note) in noted.zip(Self::FIRST_BRANCH..) {
            notes_on_arrival.entry(std::ptr::from_ref(expr)).or_default().push(note);
        }
        let repetitions = repetitions.iter().map(|&(_, repetition)| repetition).collect();
        let branches = branches.len() as u32;
        Self { arguments, moves, player, repetitions, notes_on_arrival, branches }
    }

    /// Each is 1 once its branch has been reached.
    pub fn branch_notes(&self) -> Range<u32> {
        Self::FIRST_BRANCH..Self::FIRST_BRANCH + self.branches
    }

    /// Each holds the clock when its repetition last went round.
    pub fn repetition_notes(&self) -> Range<u32> {
        self.branch_notes().end..self.notes()
    }

    pub fn notes(&self) -> u32 {
        self.branch_notes().end + self.repetitions.len() as u32
    }

    pub(super) fn notes_on_arrival(&self, expr: &Expr) -> &[u32] {
        self.notes_on_arrival.get(&std::ptr::from_ref(expr)).map_or(&[], Vec::as_slice)
    }
}
