//! A playtest. The worker runs the game that plays itself, as a module beside this one.

use super::imports::Worker;
use crate::compiling::{Refusal, encode, typed};
use crate::{PRELUDE_FILE, Part, Work};
use boglc_playtest::{Playtest, Settings};
use serde_json::{Value, json};

pub fn playtest(work: &Work, seed: u32) -> Result<Value, Refusal> {
    let (sources, program) = typed(work, None)?;
    let playtest = Playtest::new(&program, &sources, None);
    let mut worker = Worker::load(&encode(playtest.module())?);
    let Ok(report) = playtest.run(&mut worker, &Settings::new(seed.into()));
    let place = |file: &str, line: u32| {
        let part = if file == PRELUDE_FILE { Part::Prelude } else { Part::Program };
        json!({ "part": part, "line": line })
    };
    let endings = report.endings.iter().map(|e| json!({ "result": e.result, "games": e.games }));
    let faults = report.faults.iter().map(|fault| {
        json!({
            "at": place(&fault.file, fault.line),
            "message": fault.message,
            "games": fault.games,
            "moves": fault.moves,
            "savedGame": fault.saved_game,
        })
    });
    let unreached = report
        .unreached
        .iter()
        .map(|at| json!({ "at": place(&at.file, at.line), "text": at.text }));
    Ok(json!({
        "games": report.games,
        "endings": Value::from_iter(endings),
        "faults": Value::from_iter(faults),
        "unreached": Value::from_iter(unreached),
        "text": report.to_string(),
    }))
}
