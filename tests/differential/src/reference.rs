//! What a program should do, according to the checker and the evaluator.

use boglc_frontend::eval::{self, ErrorKind, Event, Limits, Outcome, Value};
use boglc_frontend::source::Sources;
use boglc_frontend::{Entry, Request, check, typed};
use boglc_lower::Boards;
use std::fmt::{self, Display};

pub const FILE_NAME: &str = "game.bgl";
/// The second wraps around at its first draw, and is negative if taken as signed.
const SEEDS: [u64; 2] = [1, u64::MAX - 7];

/// How long the evaluator may take before a program counts as endless.
#[derive(Clone, Copy)]
pub enum Patience {
    /// For a mutated or shrunk program, which often never ends.
    Little = 1,
    /// For one that is known to end. The generator only estimates how long its programs take.
    Ample = 200,
}

pub struct Reference {
    pub sources: Sources,
    pub program: typed::Program,
}

/// One run of the evaluator.
pub struct Play {
    /// Exactly the lines that it read.
    inputs: Vec<String>,
    pub seed: u64,
    outcome: Outcome,
}

impl Reference {
    /// The error is the checker's first message.
    pub fn new(source: &str) -> Result<Self, String> {
        let mut sources = Sources::default();
        let file = sources.add(FILE_NAME, source);
        let checked = check(&sources, &Request { entry: Entry::Default, ..Request::new(file) });
        let Some(program) = checked.program else {
            let error = checked.diagnostics.iter().find(|each| each.is_error());
            return Err(error.map(|error| error.human(&sources, false)).unwrap_or_default());
        };
        Ok(Self { sources, program })
    }

    /// Runs with the inputs forwards and backwards, and with one input too few. That last run
    /// fails only in a game that reads as many inputs as the evaluator does.
    pub fn plays(&self, inputs: &[String], patience: Patience) -> Result<Vec<Play>, String> {
        let mut plays = vec![self.play(inputs, SEEDS[0], patience)?];
        if let Some((_, too_few)) = plays[0].inputs.split_last() {
            let backwards: Vec<_> = inputs.iter().rev().cloned().collect();
            plays.extend([
                self.play(too_few, SEEDS[0], patience)?,
                self.play(&backwards, SEEDS[1], patience)?,
            ]);
        }
        Ok(plays)
    }

    fn play(&self, inputs: &[String], seed: u64, patience: Patience) -> Result<Play, String> {
        let parse = |line: &String| {
            eval::parse_literal(&self.program, self.program.input, line)
                .ok_or_else(|| format!("`{line}` is not an Input"))
        };
        let values = inputs.iter().map(parse).collect::<Result<Vec<Value>, _>>()?;
        let outcome = eval::run_seeded(&self.program, &[], &values, self.limits(patience), seed);
        match outcome.result.as_ref().map_err(|error| &error.kind) {
            Err(ErrorKind::OutOfFuel | ErrorKind::Recursion) => Err("it does not end".into()),
            _ => Ok(Play { inputs: inputs[..outcome.inputs_consumed()].to_vec(), seed, outcome }),
        }
    }

    fn limits(&self, patience: Patience) -> Limits {
        let fuel = (300_000 + 10_000 * self.cells() as u64) * patience as u64;
        Limits { fuel: Some(fuel), depth: 100_000 }
    }

    fn cells(&self) -> usize {
        (self.program.board.width * self.program.board.height) as usize
    }

    /// What a game prints in a pipe.
    pub fn output(&self, play: &Play, boards: Boards) -> String {
        let grid = |board: &Value| format!("{}\n\n", board.grid(&self.program).trim_end());
        let (mut output, mut last) = (String::new(), None);
        for event in &play.outcome.events {
            match (event, boards) {
                (Event::ShownText(text), _) => output += &format!("{text}\n"),
                (Event::ShownBoard(board), _) | (Event::Placed(board), Boards::Each) => {
                    output += &grid(board);
                }
                (Event::Placed(board), Boards::Last) => last = Some(board),
                (Event::Placed(_), Boards::None) => {}
                (Event::Read, _) => output.extend(last.take().map(grid)),
            }
        }
        if let Ok(result) = &play.outcome.result {
            output.extend(last.map(grid));
            output += &format!("{}\n", result.display(&self.program));
        }
        output
    }

    /// The phrases that the game's error message must hold, if it must fail.
    pub fn error_phrases(&self, play: &Play) -> Option<[String; 2]> {
        let error = play.outcome.result.as_ref().err()?;
        let cause = match error.kind {
            ErrorKind::ZeroDivisor => "zero".into(),
            ErrorKind::Overflow => "overflow".into(),
            ErrorKind::OutsideBoard { x, y } => format!("({x}, {y})"),
            ErrorKind::Random { .. } => "random".into(),
            ErrorKind::Hole => "hole".into(),
            ErrorKind::OutOfInput => "input".into(),
            ErrorKind::Recursion | ErrorKind::OutOfFuel => unreachable!("such plays are not kept"),
        };
        Some([cause, format!("{FILE_NAME}:{}", self.sources.line(error.span))])
    }

    /// How many cells `--boards each` would print.
    pub fn cells_placed(&self, play: &Play) -> usize {
        play.outcome.boards_each().len() * self.cells()
    }
}

impl Play {
    pub fn reached_result(&self) -> bool {
        self.outcome.result.is_ok()
    }

    pub fn input_text(&self) -> String {
        self.inputs.iter().flat_map(|line| [line, "\n"]).collect()
    }
}

/// How to play it again.
impl Display for Play {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "played with --seed {} and the inputs: {}", self.seed, self.inputs.join("; "))
    }
}
