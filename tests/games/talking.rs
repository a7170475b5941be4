//! `show` and `random`, as each kind of player meets them.

use serde_json::json;

use crate::{DICE, at_terminal, compiled, expect, json::objects, play, terminal::say};

/// Games saved in this form must load for ever.
pub const VERSION_2: &str = include_str!("fixtures/dice-version-2.txt");

/// What it shows and gives with one more input, 1. The rolls were worked out in Python.
pub const PLAYED: &str = "welcome\nrolled 741564879\nrolled 160\n1\n";

/// The `text` of each object that is a text, and the `type` of any other.
fn transcript(source: &str, arguments: &[&str], input: &str) -> Vec<String> {
    let ran = play(&compiled(source), &[&["--json"], arguments].concat(), input);
    let word = |object: serde_json::Value| {
        let field = if object["type"] == "text" { "text" } else { "type" };
        object[field].as_str().unwrap().to_owned()
    };
    objects(&ran.stdout).into_iter().map(word).collect()
}

#[test]
fn a_seed_is_the_options_or_else_the_saved_one_or_else_fresh() {
    let folder = compiled(DICE);
    let finished = format!("{VERSION_2}1\n");
    folder.write("saved", &finished);
    assert_eq!(play(&folder, &["--seed", "42"], "1000\n1\n").succeeded(), PLAYED);
    assert_eq!(play(&folder, &["--input", "saved"], "").succeeded(), PLAYED);
    assert_eq!(folder.shell("./game < saved").succeeded(), PLAYED);
    assert!(folder.shell("{ sleep 0.3; cat saved; } | ./game").succeeded().ends_with(PLAYED));
    assert_eq!(
        play(&folder, &["--input", "saved", "--seed=7"], "").succeeded(),
        play(&folder, &["--seed", "7"], "1000\n1\n").succeeded()
    );
    let fresh = || play(&folder, &[], "1000000000\n1\n").stdout;
    assert_ne!(fresh(), fresh());
    play(&folder, &["--seed", "-1"], "").failed(2, "--seed needs a number from 0 to");
}

#[test]
fn a_game_that_draws_is_saved_as_version_2() {
    let folder = compiled(DICE);
    let mut terminal = at_terminal(&folder, "./game --seed 42");
    expect(&mut terminal, "number:");
    say(&mut terminal, "1000\rsave saved", "Saved.");
    assert_eq!(String::from_utf8(folder.read("saved")).unwrap(), VERSION_2);
}

#[test]
fn version_1_opens_in_a_game_that_has_come_to_draw() {
    let folder = compiled(DICE);
    folder.write("old", "-- BoGL saved game, version 1: Dice\n-- seed: a comment\n1000\n1\n");
    assert_eq!(play(&folder, &["--input", "old", "--seed", "42"], "").succeeded(), PLAYED);
    assert_eq!(play(&folder, &["--input", "old"], "").succeeded().lines().count(), 4);
}

#[test]
fn version_2_without_its_seed_is_refused() {
    let folder = compiled(DICE);
    for damage in ["", "-- seed: 4x\n"] {
        folder.write("saved", VERSION_2.replace("-- seed: 42\n", damage));
        play(&folder, &["--input", "saved"], "")
            .failed(1, "input line 2 of saved should give the saved game's seed");
    }
}

#[test]
fn an_error_names_the_seed() {
    play(&compiled(DICE), &["--seed", "42"], "0\n").failed(
        1,
        "game.bgl:5: error: random(0) has nothing to draw: it needs at least 1. \
         To draw the same numbers again, use --seed 42",
    );
}

#[test]
fn going_back_shows_the_same_again_and_only_a_restart_rolls_anew() {
    let [first, second] = ["rolled 741564879", "rolled 160"];
    let expected = [
        &["welcome", first, "prompt", second, "prompt"][..],
        &["error", second, "prompt"],
        &["welcome", first, "prompt"],
        &["welcome", first, "prompt"],
    ];
    let input = "1000\n0\nundo\nrestart\nquit\n";
    assert_eq!(transcript(DICE, &["--seed", "42"], input), expected.concat());

    let unseeded = transcript(DICE, &[], "1000\nundo\nrestart\nquit\n");
    assert!(unseeded[1] == unseeded[6] && unseeded[1] != unseeded[9], "{unseeded:?}");
}

#[test]
fn shown_boards_come_again_in_their_order() {
    let source = "game Two
        type Board = Array (1, 1) of Int
        zero : Board
        zero!(x, y) = 0
        go : Int -> Int
        go(n) = show zero in show n in show place(n, zero, (1, 1)) in go(input)
        main : Int
        main = go(1)";
    let turn = |n| ["board", n, "board", "prompt"];
    assert_eq!(transcript(source, &[], "2\nundo\nquit\n"), ["1", "2", "1"].map(turn).concat());
}

#[test]
fn shown_text_stays_text() {
    let folder = compiled(
        "game Say\nmain : Int\nmain = show \"\\\"{{\\\\n}} {(1, True)} \u{202E}é\" in show \"\" in 1",
    );
    let text = "\"{\\n} (1, True) \u{202E}é";
    assert_eq!(play(&folder, &[], "").succeeded(), format!("{text}\n\n1\n"));
    let ran = play(&folder, &["--json"], "");
    assert_eq!(objects(&ran.stdout)[0], json!({"type": "text", "text": text}));
    expect(&mut at_terminal(&folder, "./game"), "\"{\\n} (1, True) <U+202E>é\n\n1");
}

#[test]
fn a_look_outside_the_board_within_and_says_why_it_was_made() {
    let source = "game Edge
        type Board = Array (1, 1) of Bool
        b : Board
        b!(x, y) = True
        main : Bool
        main = let x = input in and(x <= 1, b!(x, 1))";
    play(&compiled(source), &[], "2").failed(1, "1 by 1. Both sides of `and` and `or` are always");
}
