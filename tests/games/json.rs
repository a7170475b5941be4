//! `--json`, as a bot sees it.

use std::{
    io::{BufRead, BufReader, Write},
    process::Stdio,
};

use serde_json::{Value, json};

use crate::{MARKS, SUM, compiled, play, support::Folder};

pub fn objects(text: &str) -> Vec<Value> {
    text.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

#[test]
fn a_bot_can_wait_for_each_prompt() {
    let folder = compiled(MARKS);
    let mut command = folder.command(folder.path("game"));
    let mut game =
        command.arg("--json").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let mut moves = game.stdin.take().unwrap();
    let mut seen = Vec::new();
    for line in BufReader::new(game.stdout.take().unwrap()).lines() {
        let object: Value = serde_json::from_str(&line.unwrap()).unwrap();
        if object["type"] == "prompt" {
            writeln!(moves, "({}, 1)", object["moves"].as_u64().unwrap() + 1).unwrap();
        }
        seen.push(object);
    }
    assert!(game.wait().unwrap().success());

    let int = json!({"base": "Int", "symbols": []});
    let expects = json!({"base": "tuple", "elements": [int, int], "symbols": []});
    let rows = json!([["X", "O", "X"], ["Empty", "Empty", "Empty"]]);
    assert_eq!(
        seen[4..],
        [
            json!({"type": "prompt", "moves": 2, "text": "a pair such as (1, 2)", "expects": expects}),
            json!({"type": "board", "width": 3, "height": 2, "rows": rows}),
            json!({
                "type": "result",
                "text": "(2, [X, O, X; Empty, Empty, Empty])",
                "value": [2, {"width": 3, "height": 2, "rows": rows}],
            }),
        ]
    );
}

#[test]
fn mistakes_are_forgiven_until_the_input_ends() {
    let folder = compiled(MARKS);
    let ran = play(&folder, &["--json"], "1 1\n\\\u{1B}\n0 100\n0 200\n0 200\nsave x\nundo\n");
    ran.failed(1, "the input ran out");
    let objects = objects(&ran.stdout);
    let errors: Vec<_> = objects.iter().filter(|object| object["type"] == "error").collect();
    let causes: Vec<_> =
        errors.iter().map(|error| json!([error["cause"], error["fatal"]])).collect();
    let expected =
        ["input", "zero", "recursion", "recursion", "input"].map(|cause| json!([cause, false]));
    assert_eq!(causes, [&expected[..], &[json!(["input", true])]].concat());
    assert_eq!((&errors[1]["file"], &errors[1]["line"]), (&json!("game.bgl"), &json!(15)));
    assert_eq!(objects[objects.len() - 2]["moves"], 0);
    assert_eq!(folder.entries(), ["game", "game.bgl"]);
}

#[test]
fn arguments_are_asked_for_by_name() {
    let ran = play(&compiled(SUM), &["--json", "1"], "2\nQuit\n");
    let objects = objects(ran.succeeded());
    assert_eq!(objects[0]["argument"], "second");
    assert_eq!(objects[1]["expects"], json!({"base": "Int", "symbols": ["Quit", "Épée"]}));
    assert_eq!(objects[2]["value"], 3);
}

#[test]
fn a_file_name_stays_text() {
    let (folder, name) = (Folder::empty(), "a\"\\\n\u{1B}c.bgl");
    folder.write(name, MARKS);
    folder.boglc(&[name, "-o", "game"]).succeeded();
    let ran = play(&folder, &["--json"], "");
    assert_eq!(objects(&ran.stdout)[1]["file"], name);
    ran.failed(1, "a\"\\<U+000A><U+001B>c.bgl:22: ");
}
