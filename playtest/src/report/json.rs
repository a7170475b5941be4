//! The report for programs.

use super::{Fault, Report};
use serde_json::{Map, Value, json};

/// No literal starts with a small letter.
const OTHER_RESULTS: &str = "other";

impl Report {
    /// One object, on one line.
    pub fn json(&self) -> String {
        let endings = self.endings.iter().map(|ending| (&*ending.result, ending.games));
        let endings = endings.chain([(OTHER_RESULTS, self.other_endings)]);
        let endings = endings.filter(|&(_, games)| games > 0);
        json!({
            "games": self.games,
            // As text, since many readers of JSON round large numbers.
            "seed": self.seed.to_string(),
            "endings": Vec::from_iter(endings.map(|(result, games)| {
                json!({ "result": result, "games": games })
            })),
            "lengths": self.lengths.map(|lengths| {
                json!({ "shortest": lengths.shortest, "longest": lengths.longest, "mean": lengths.mean })
            }),
            "faults": Vec::from_iter(self.faults.iter().map(fault)),
            "unreached": Vec::from_iter(self.unreached.iter().map(|branch| branch.line)),
        })
        .to_string()
    }
}

fn fault(fault: &Fault) -> Value {
    let arguments = fault.arguments.iter().map(|(name, literal)| (name.clone(), json!(literal)));
    json!({
        "cause": fault.cause,
        "file": fault.file,
        "line": fault.line,
        "message": fault.message,
        "games": fault.games,
        "arguments": Map::from_iter(arguments),
        "moves": fault.moves,
        "seed": fault.seed.map(|seed| seed.to_string()),
        "board": fault.board,
    })
}
