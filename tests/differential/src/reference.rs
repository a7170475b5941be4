//! What a program should do, according to the checker and the evaluator.

use boglc_frontend::eval::{self, ErrorKind, Limits, Outcome, Value};
use boglc_frontend::source::Sources;
use boglc_frontend::{Entry, Request, check, typed};
use boglc_lower::Boards;

pub const FILE_NAME: &str = "game.bgl";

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
    pub inputs: Vec<String>,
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
        let mut plays = vec![self.play(inputs, patience)?];
        if let Some((_, too_few)) = plays[0].inputs.split_last() {
            let backwards: Vec<_> = inputs.iter().rev().cloned().collect();
            plays.extend([self.play(too_few, patience)?, self.play(&backwards, patience)?]);
        }
        Ok(plays)
    }

    fn play(&self, inputs: &[String], patience: Patience) -> Result<Play, String> {
        let parse = |line: &String| {
            eval::parse_literal(&self.program, self.program.input, line)
                .ok_or_else(|| format!("`{line}` is not an Input"))
        };
        let values = inputs.iter().map(parse).collect::<Result<Vec<Value>, _>>()?;
        let outcome = eval::run(&self.program, &[], &values, self.limits(patience));
        match outcome.result.as_ref().map_err(|error| &error.kind) {
            Err(ErrorKind::OutOfFuel | ErrorKind::Recursion) => Err("it does not end".into()),
            _ => Ok(Play { inputs: inputs[..outcome.inputs_consumed()].to_vec(), outcome }),
        }
    }

    fn limits(&self, patience: Patience) -> Limits {
        let fuel = (300_000 + 10_000 * self.cells() as u64) * patience as u64;
        Limits { fuel: Some(fuel), depth: 100_000 }
    }

    fn cells(&self) -> usize {
        (self.program.board.width * self.program.board.height) as usize
    }

    pub fn output(&self, play: &Play, boards: Boards) -> String {
        let shown = match boards {
            Boards::Last => play.outcome.boards_last(),
            Boards::Each => play.outcome.boards_each(),
            Boards::None => Vec::new(),
        };
        let mut output = String::new();
        for board in shown {
            output += board.grid(&self.program).trim_end();
            output += "\n\n";
        }
        if let Ok(result) = &play.outcome.result {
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
}
