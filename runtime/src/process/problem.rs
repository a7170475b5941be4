//! What can go wrong in a game, and the words for it.

use alloc::{format, string::String};

use boglc_abi::{Fault, Site};

use super::{
    INTERNAL_ERROR,
    game::{self, Game, Question},
    machine::Failure,
};
use crate::{
    literal::{Mistake, describe::Expected},
    text::{Printable, Quoted, Sink},
};

pub const OUT_OF_MEMORY: &str = "the game ran out of memory";

const BOTH_SIDES: &str = "Both sides of `and` and `or` are always evaluated. \
                          To test the position first, use `if`.";

pub struct Problem {
    pub cause: Cause,
    /// Safe to print, and with no full stop unless it has several sentences.
    pub message: String,
    pub site: Site,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Cause {
    Zero,
    Overflow,
    Board,
    Input,
    Recursion,
    Hole,
    Random,
    Memory,
    Processor,
    Usage,
    Internal,
}

impl Cause {
    pub fn name(self) -> &'static str {
        match self {
            Self::Zero => "zero",
            Self::Overflow => "overflow",
            Self::Board => "board",
            Self::Input => "input",
            Self::Recursion => "recursion",
            Self::Hole => "hole",
            Self::Random => "random",
            Self::Memory => "memory",
            Self::Processor => "processor",
            Self::Usage => "usage",
            Self::Internal => "internal",
        }
    }

    pub fn exit_status(self) -> u8 {
        match self {
            Self::Usage => 2,
            Self::Internal => INTERNAL_ERROR,
            _ => 1,
        }
    }

    /// Whether another move might have avoided it.
    pub fn follows_from_move(self) -> bool {
        use Cause::*;
        matches!(self, Zero | Overflow | Board | Recursion | Hole | Random | Memory)
    }
}

impl Problem {
    pub fn new(cause: Cause, message: String) -> Self {
        Self { cause, message, site: Site::default() }
    }

    pub fn at(self, site: Site) -> Self {
        Self { site, ..self }
    }

    pub fn followed_by(mut self, sentence: &str) -> Self {
        let stop = if self.message.ends_with(['.', '?']) { "" } else { "." };
        write!(self.message, "{stop} {sentence}");
        self
    }

    pub fn with_seed(self, seed: u64) -> Self {
        self.followed_by(&format!("To draw the same numbers again, use --seed {seed}"))
    }

    pub fn usage(mut message: String) -> Self {
        message.put("\nRun the game with --help to see how to start it.");
        Self::new(Cause::Usage, message)
    }

    pub fn input_ran_out(question: Question) -> Self {
        let mut message = String::from("the input ran out while the game was waiting for ");
        if let Some(name) = question.parameter {
            write!(message, "`{name}`, ");
        }
        write!(message, "{}", Expected::brief(question.ty));
        Self::new(Cause::Input, message)
    }

    pub fn from_failure(game: &Game, failure: Failure) -> Self {
        match failure {
            Failure::Fault { fault, site, x, y } => Self::from_fault(game, fault, (x, y)).at(site),
            Failure::StackOverflow(None) => {
                Self::new(Cause::Recursion, "the recursion is too deep".into())
            }
            Failure::StackOverflow(Some(function)) => {
                let message = format!(
                    "the recursion is too deep: `{}` keeps being called before it has finished. \
                     Does it always reach a case that stops?",
                    game::text(&function.name)
                );
                Self::new(Cause::Recursion, message).at(function.site)
            }
            Failure::OutOfMemoryIn { function, calls } => {
                let problem = Self::from_failure(game, Failure::StackOverflow(Some(function)));
                problem.followed_by(&format!("The game ran out of memory {calls} calls deep."))
            }
            Failure::OutOfMemory => Self::new(Cause::Memory, OUT_OF_MEMORY.into()),
            Failure::MemoryCheck(what) => {
                Self::new(Cause::Internal, format!("memory check failed: a block was {what}"))
            }
        }
    }

    fn from_fault(game: &Game, fault: Fault, (x, y): (i64, i64)) -> Self {
        let (width, height) = (game.schema.board_width, game.schema.board_height);
        let outside = |action: &str| {
            let size = format_args!("the board, which is {width} by {height}");
            Self::new(Cause::Board, format!("cannot {action} at ({x}, {y}): it is outside {size}"))
        };
        match fault {
            Fault::ZeroDivisor => Self::new(Cause::Zero, "cannot divide by zero".into()),
            Fault::Overflow => {
                let message = format!("overflow: {} / -1 is too large for an Int", i64::MIN);
                Self::new(Cause::Overflow, message)
            }
            Fault::GetOutsideBoard => outside("look"),
            Fault::PlaceOutsideBoard => outside("place"),
            Fault::GetOutsideBoardInOperand => outside("look").followed_by(BOTH_SIDES),
            Fault::PlaceOutsideBoardInOperand => outside("place").followed_by(BOTH_SIDES),
            Fault::Random => {
                let message = format!("random({x}) has nothing to draw: it needs at least 1");
                Self::new(Cause::Random, message)
            }
            Fault::Recursion => {
                let culprit = game::items(&game.raw.recursive_functions).get(x as usize);
                Self::from_failure(game, Failure::StackOverflow(culprit))
            }
            Fault::Hole => {
                let message = "the game reached a hole (`?`) that has not been filled in yet";
                Self::new(Cause::Hole, message.into())
            }
        }
    }

    /// `Oops, cannot divide by zero (game.bgl:12)`, for a game that goes on.
    pub fn aside(&self) -> String {
        let mut text = format!("Oops, {}", self.message);
        if let Some((file, line)) = game::file_and_line(self.site) {
            write!(text, " ({}:{line})", Printable(file));
        }
        text
    }

    /// `game.bgl:12: error: cannot divide by zero`
    pub fn report(&self) -> String {
        let mut text = String::new();
        if let Some((file, line)) = game::file_and_line(self.site) {
            write!(text, "{}:{line}: ", Printable(file));
        }
        writeln!(text, "error: {}", self.message);
        text
    }
}

/// `SUBJECT should be a whole number, not ...`
pub fn should_be(subject: &str, question: Question, mistake: Mistake) -> String {
    let mut text = format!("{subject} should be {}", Expected::brief(question.ty));
    match mistake {
        Mistake::Unexpected { text: found, expected } if expected == question.ty => {
            write!(text, ", not {}", Quoted(found));
        }
        _ => write!(text, ". {mistake}"),
    }
    text
}
