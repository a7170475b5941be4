//! `boglc playtest`, run as a user runs it.

mod hosts;
mod planted;
#[path = "../support/mod.rs"]
mod support;

use serde_json::{Value, json};
use support::{Folder, Ran, repository};

fn game(name: &str) -> String {
    std::fs::read_to_string(repository(format!("tests/playtest/games/{name}.bgl"))).unwrap()
}

/// The options are separated by spaces.
fn playtest(folder: &Folder, options: &str) -> Ran {
    folder.boglc(&Vec::from_iter(["playtest", "game.bgl"].into_iter().chain(options.split(' '))))
}

#[track_caller]
fn report(folder: &Folder, options: &str) -> Value {
    let ran = playtest(folder, &format!("--report json {options}"));
    let report: Value = serde_json::from_str(&ran.stdout).unwrap_or_else(|_| panic!("{ran:#?}"));
    assert_eq!(ran.status, Some((report["faults"] != json!([])).into()), "{ran:#?}");
    let counted = ["endings", "faults"].iter().flat_map(|key| report[key].as_array().unwrap());
    assert_eq!(report["games"], counted.map(|each| each["games"].as_u64().unwrap()).sum::<u64>());
    report
}

#[test]
fn random_tic_tac_toe_ends_in_the_known_shares() {
    let report = report(&Folder::with_game(&game("sound")), "--games 200000 --seed 1");
    let known = [("XWins", 737.0), ("OWins", 363.0), ("Draw", 160.0)];
    assert_eq!(report["endings"].as_array().unwrap().len(), known.len());
    for (index, (result, in_1260)) in known.into_iter().enumerate() {
        let ending = &report["endings"][index];
        assert_eq!(ending["result"], result);
        let share = ending["games"].as_f64().unwrap() / 200_000.0;
        assert!((share - in_1260 / 1260.0).abs() < 0.005, "{report}");
    }
    assert_eq!(report["lengths"]["shortest"], 5);
}

#[test]
fn a_seed_gives_one_report_on_any_number_of_cores() {
    for name in ["no_draw", "empty_deck", "guessing", "slow_thinker", "no_base_case"] {
        let folder = Folder::with_game(&game(name));
        let on = |jobs, seed| report(&folder, &format!("--games 1500 --seed {seed} --jobs {jobs}"));
        let (one, other_seed) = (on(1, 7), on(2, 8));
        assert_eq!(one, on(5, 7), "{name}");
        assert_ne!(one["endings"], other_seed["endings"], "{name}");
    }
}

#[test]
fn without_a_count_it_plays_for_a_while_and_says_how_to_do_the_same_again() {
    let folder = Folder::with_game(&game("sound"));
    let timed = report(&folder, "--jobs 1");
    let again = format!("--games {} --seed {}", timed["games"], timed["seed"].as_str().unwrap());
    assert_eq!(report(&folder, &again), timed);
}

#[test]
fn the_report_for_people() {
    let reports = ["no_draw", "never_wins", "empty_deck", "no_base_case"]
        .map(|name| playtest(&Folder::with_game(&game(name)), "--games 2000 --seed 1").stdout);
    insta::assert_snapshot!(reports.join("\n--------\n\n"));
}

#[test]
fn results_past_the_first_thousand_are_counted_together() {
    let folder = Folder::with_game("game Many\nplay : Int\nplay = random(1000000000000)\n");
    let endings = &report(&folder, "--games 5000 --seed 1")["endings"];
    assert_eq!(endings.as_array().unwrap().len(), 1001);
    assert_eq!(endings[1000], json!({ "result": "other", "games": 4000 }));
}

#[test]
fn a_game_may_ask_for_exactly_the_most_moves() {
    let folder = Folder::with_game("game Three\nplay : Int\nplay = input + input + input\n");
    assert_eq!(report(&folder, "--games 9 --moves 3")["faults"], json!([]));
    assert_eq!(report(&folder, "--games 9 --moves 2")["faults"][0]["cause"], "stuck");
}

#[test]
fn a_player_gives_the_moves() {
    let folder = Folder::with_game(&game("full_column"));
    let fixed = report(&folder, "--games 50 --player 2");
    assert_eq!(fixed["faults"][0]["moves"], json!(["2", "2", "2", "2", "2"]));
    assert_eq!(fixed["faults"][0]["games"], 50);
    let wide = report(&folder, "--games 500 --player random(width+1)");
    assert_eq!(wide["faults"][0]["moves"], json!(["6"]));
    let broken = report(&folder, "--games 5 --player random(0)");
    assert_eq!(broken["faults"][0]["file"], "<player>");

    playtest(&folder, "--player True").failed(1, "<player>");
    playtest(&folder, "--player input").failed(2, "cannot use `input`");
}

#[test]
fn a_players_draws_are_not_the_games() {
    let source = "game Snap\nplay : Int\nplay = 1 / (input - random(1000))\n";
    let folder = Folder::with_game(source);
    let report = report(&folder, "--games 20000 --seed 1 --player random(1000) --save saved");
    assert!((5..50).contains(&report["faults"][0]["games"].as_u64().unwrap()), "{report}");
    folder.boglc(&["run", "game.bgl", "--input", "saved/game-zero-3.txt"]).failed(1, "zero");
}

#[test]
fn the_last_board_is_the_one_that_a_program_shows() {
    let source = "game Hides\ntype Board = Array (2, 1) of {Ship, Sea}\n\
        sea : Board\nsea!(x, y) = Sea\n\
        play : Int\nplay = show sea in let hidden = place(Ship, sea, (1, 1)) in 1 / (input - 2)\n";
    let report = report(&Folder::with_game(source), "--games 99 --seed 1");
    assert_eq!(report["faults"][0]["board"], json!([["Sea", "Sea"]]));
}

#[test]
fn a_prelude_has_its_own_faults_but_no_unreached_branches() {
    let folder = Folder::with_game("game Uses\nplay : Int\nplay = share(input)\n");
    folder.write(
        "prelude.bglp",
        "share : Int -> Int\nshare(n) =\n  if n /= n then 0 else 9 / (n - 1)",
    );
    let report = report(&folder, "--games 99 --seed 1 --prelude prelude.bglp");
    assert_eq!(report["faults"][0]["file"], "prelude.bglp");
    assert_eq!(report["unreached"], json!([]));
}

#[test]
fn saving_replaces_only_a_saved_game() {
    let folder = Folder::with_game(&game("typed_board"));
    let name = "saved/game-zero-10.txt";
    for _ in 0..2 {
        playtest(&folder, "--games 500 --seed 1 --save saved").failed(1, "Saved");
        assert_eq!(folder.read(name), b"-- BoGL saved game, version 1: TypedBoard\n[O, O; O, O]\n");
    }
    folder.write(name, "my notes");
    playtest(&folder, "--games 500 --seed 1 --save saved").failed(2, "not a saved game");
    assert_eq!(folder.read(name), b"my notes");
    playtest(&folder, "--games 500 --save game.bgl").failed(2, "not a folder");
}

#[test]
fn bad_requests_are_refused() {
    let folder = Folder::with_game("game NoEntry\nother : Int\nother = 1\n");
    playtest(&folder, "--games 1").failed(1, "main");
    assert_eq!(report(&folder, "--games 3 --entry other")["endings"][0]["result"], "1");
    for option in ["--games", "--moves", "--jobs"] {
        playtest(&folder, &format!("{option} 0")).failed(2, option);
    }
}
