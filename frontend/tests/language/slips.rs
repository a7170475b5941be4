//! Slips of the kinds that pupils make, from `slips.txt`, where `====` parts them and `«` starts
//! each line on which the message may stand.

use crate::support::{compile, mended};

const SLIPS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/language/slips.txt");

/// For the slips that have no `game` line.
const PREAMBLE: &str = "\
game G
type Player = {X, O}
type Board = Array (3, 3) of Player & {Empty}
type Input = (Int, Int)
start : Board
start!(x, y) = Empty
";

fn programs() -> impl Iterator<Item = (String, String)> {
    let slips = std::fs::read_to_string(SLIPS).unwrap();
    let slips: Vec<_> =
        slips.trim_end().split("\n====\n").map(|slip| format!("{slip}\n")).collect();
    slips.into_iter().map(|slip| {
        let is_game_line = |line: &str| {
            let words = line.trim_start_matches(|c: char| !c.is_alphabetic());
            words.starts_with("game ") || words.starts_with("module ")
        };
        let preamble = if slip.lines().any(is_game_line) { "" } else { PREAMBLE };
        (slip.clone(), format!("{preamble}{slip}"))
    })
}

#[test]
fn each_gets_one_message_on_its_line_and_only_a_fix_that_works() {
    let mut report = String::new();
    for (slip, marked) in programs() {
        let text = marked.replace('«', "");
        let compiled = compile(&text, None, false);
        let [message] = &compiled.checked.diagnostics[..] else {
            panic!("{slip}{}", compiled.report())
        };
        let line = marked.lines().nth(compiled.sources.line(message.span) as usize - 1).unwrap();
        assert!(line.starts_with('«'), "{slip}{}", compiled.report());
        let help = message.help.as_deref().unwrap_or_else(|| panic!("{}", compiled.report()));
        report += &format!("{line}\n  {}\n  {}\n", message.message, help.replace('\n', " "));
        let mended = mended(&text, &compiled);
        if mended != text {
            let again = compile(&mended, None, false);
            assert!(again.checked.program.is_some(), "{slip}{}", again.report());
            let new = mended.lines().filter(|line| !text.lines().any(|old| old == *line));
            report.extend(new.map(|line| format!("  > {line}\n")));
        }
    }
    insta::assert_snapshot!(report);
}

#[test]
fn a_slip_that_is_cut_short_anywhere_still_gets_a_message() {
    for (slip, marked) in programs().step_by(20) {
        let text = marked.replace('«', "");
        let start = text.len() - slip.replace('«', "").len();
        for (end, _) in text.match_indices([' ', '(']).filter(|&(end, _)| end > start) {
            let compiled = compile(&text[..end], None, false);
            assert!(compiled.checked.program.is_some() || compiled.report().contains("error"));
        }
    }
}

#[test]
fn an_unknown_name_is_reported_once_in_a_definition() {
    let text =
        "game G\nf : Int -> Int\nf(score) = scroe +\n  scroe * lost\ng : Int\ng = lost + lost";
    let compiled = compile(text, None, false);
    assert_eq!(compiled.codes(), ["unknown-name"; 3]);
    assert_eq!(mended(text, &compiled), text.replace("scroe", "score"));
}

#[test]
fn advice_is_quiet_where_the_program_may_mean_it() {
    for body in [
        "let shown = place(X, start, (1, 1)) in 0",
        "let shown = place(start!(1, 1), start, (1, 1)) in count(X, start)",
        "let pause = input in 0",
        "if input == (0, 0) then 0 else input # 1",
        "if input == input then 1 else 0",
        "input # 1 + input # 1",
    ] {
        assert_eq!(compile(&format!("{PREAMBLE}v : Int\nv = {body}"), None, false).report(), "");
    }
}
