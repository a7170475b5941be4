//! Each program in `games/` says what must be found in it:
//!
//! | comment | meaning |
//! | --- | --- |
//! | `-- finds: CAUSE` | its only fault; or `unreached`, or `nothing` |
//! | `-- here` | on this line |
//! | `-- moves: N` | the fewest that lead there |
//! | `-- draws: TEXT` | how the report describes a move |

use crate::support::{Folder, repository};
use crate::{playtest, report};
use serde_json::json;

#[test]
fn every_planted_mistake_is_found_and_replays() {
    let entries = std::fs::read_dir(repository("tests/playtest/games")).unwrap();
    let sources: Vec<_> = entries.map(|it| std::fs::read_to_string(it.unwrap().path())).collect();
    assert!(sources.len() >= 20);
    sources.into_iter().for_each(|source| check(&source.unwrap()));
}

fn check(source: &str) {
    let says =
        |key: &str| source.lines().find_map(|line| line.strip_prefix(&format!("-- {key}: ")));
    let line = source.lines().position(|line| line.ends_with("-- here")).map(|index| index + 1);
    let folder = Folder::with_game(source);
    if let Some(draws) = says("draws") {
        let text = playtest(&folder, "--games 1").stdout;
        assert!(text.contains(&format!("Moves: {draws}.\n")), "{source}{text}");
    }

    let report = report(&folder, "--games 3000 --seed 1 --save saved");
    let faults = report["faults"].as_array().unwrap();
    let cause = says("finds").unwrap();
    if matches!(cause, "nothing" | "unreached") {
        let expected = (&json!([]), &json!(Vec::from_iter(line)));
        return assert_eq!((&report["faults"], &report["unreached"]), expected, "{source}");
    }
    let found = faults.iter().map(|fault| {
        json!([fault["cause"], fault["line"], fault["moves"].as_array().unwrap().len()])
    });
    let moves: usize = says("moves").unwrap().parse().unwrap();
    assert_eq!(Vec::from_iter(found), [json!([cause, line, moves])], "{source}{report:#}");

    let line = line.unwrap();
    let saved = format!("saved/game-{cause}-{line}.txt");
    let replay = || folder.boglc(&["run", "game.bgl", "--input", &saved]);
    match cause {
        "endless" => assert_eq!(folder.read(&saved).split(|&it| it == b'\n').count(), moves + 2),
        "stuck" => replay().failed(1, &format!("game.bgl:{line}: error: the input ran out")),
        _ => {
            let message = faults[0]["message"].as_str().unwrap();
            replay().failed(1, &format!("game.bgl:{line}: error: {message}"));
        }
    }
}
