//! `show` and `random`.

use crate::support::{assert_examples_hold, compile};
use boglc_frontend::eval::{self, Event, Limits};
use boglc_frontend::format::format;

const GAME: &str = "game G\ntype Board = Array (2, 1) of Int\ntype Maybe = Board & {None}\n\
                    start : Board\nstart!(x, y) = x\nmaybe : Maybe\nmaybe = None\n";

fn displayed(entry: &str) -> Vec<String> {
    let compiled = compile(GAME, Some(entry), false);
    let outcome = compiled.run(&["7".into()], Limits::default()).unwrap();
    let line = |event: &Event| match event {
        Event::ShownText(line) => line.clone(),
        Event::ShownBoard(board) => format!("board {}", board.display(compiled.program())),
        Event::Placed(_) => "placed".into(),
        Event::Read => "read".into(),
    };
    outcome.events.iter().map(line).collect()
}

#[test]
fn a_text_stands_for_its_characters_and_values() {
    for (text, line) in [
        (r#""""#, ""),
        (r#""{{a}} -- {-1} \"b\" \\""#, r#"{a} -- -1 "b" \"#),
        (r#""{{{1 --1}}}{(1, True)}{start}""#, "{2}(1, True)[1, 2]"),
        ("“say \"hi\"”", "say \"hi\""),
        ("\"say “hi”\"", "say “hi”"),
        ("„mixed {2}\"", "mixed 2"),
    ] {
        assert_eq!(displayed(&format!("show {text} in 0")), [line]);
    }
}

#[test]
fn a_line_appears_once_its_values_are_evaluated() {
    let entry =
        r#"show "a {show "b" in input}" in show start in show maybe in place(1, start, (1, 1))"#;
    assert_eq!(displayed(entry), ["b", "read", "a 7", "board [1, 2]", "None", "placed"]);
    assert_eq!(
        displayed(r#"let n = 0 in show "go" in while n < 2 do show n in n + 1"#),
        ["go", "0", "1"]
    );
}

#[test]
fn only_an_expression_with_the_base_board_takes_over_the_display() {
    let shows = |entry| compile(GAME, Some(entry), false).program().shows_boards();
    assert!(shows("1 + show start in 0") && shows("show maybe in 0"));
    assert!(!shows(r#"show "{start}" in 0"#) && !shows("show width in 0"));
}

#[test]
fn the_words_stay_usable_as_names() {
    let text = "game G\ntype M = {F}\nrandom : Int -> Int\nrandom(n) = n\nshow : Int\nshow = 4\n\
                a : Int\na = show\nb : Board\nb!(x, y) = show\nb!(1, 1) = show\n\
                f : M -> Bool\nf(show) = show is M\n\
                -- >>> (random(0), a, f(F), let is = 1 in show is in show show in show - is)\n\
                -- (0, 4, True, 3)";
    assert_eq!(assert_examples_hold(text, false), 1);
}

#[test]
fn a_seed_fixes_the_draws() {
    let text = "game G\ndie : Int\ndie = random(1000)\n-- >>> die - die\n-- -179\n\
                -- >>> random(9223372036854775807)\n-- 5225608189600411232\n\
                -- >>> random(0)\n-- error: random";
    assert_eq!(assert_examples_hold(text, false), 3);
    let compiled = compile(text, Some("die"), false);
    let draw =
        |seed| eval::run_seeded(compiled.program(), &[], &[], Limits::default(), seed).result;
    // SplitMix64 starts from 0 with 0xE220A8397B1DCDAF, which is 0.8833 of the range.
    assert_eq!(draw(0), Ok(eval::Value::Int(884)));
}

#[test]
fn each_mistake_in_a_text_makes_one_message() {
    for text in ["\"a", "\"a {1\"", "\"a {1", "\"a }\"", "\"{}\"", "\"a\\nb\"", "\"a\tb\"", "'a'"] {
        let compiled =
            compile(&format!("game G\nmain : Int\nmain = show {text} in\n  1"), None, false);
        assert_eq!(compiled.codes(), ["string"], "{}", compiled.report());
    }
}

#[test]
fn strict_refuses_both_by_name() {
    let report = compile("game G", Some("show \"a\" in random(2)"), true).report();
    assert!(report.contains("`show` is not allowed") && report.contains("`random` is not allowed"));
}

#[test]
fn the_formatter_leaves_a_text_as_it_is() {
    let text =
        "game G\nf : Int\nf = show  \"a  {if True then 1 else 2}\"in let x=1 in show  x+1 in x";
    let expected = "game G\n\nf : Int\nf =\n  show \"a  {if True then 1 else 2}\" in\n  \
                    let x = 1 in\n  show x + 1 in\n  x\n";
    assert_eq!(String::from_utf8(format("", text.as_bytes()).unwrap()).unwrap(), expected);
}
