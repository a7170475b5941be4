//! Renaming changes every use and no meaning.

use crate::client::Client;
use boglc_frontend::editor::{Context, Document};
use serde_json::json;

const PROGRAM: &str = "\
game Mark
type Mark = {Cross, Nought, Empty}
type Board = Array (1, 1) of Mark

-- The other one. 🎲 Cross stays in prose.
-- >>> other(Cross) is Mark
-- <<< Cross
-- Cross
other : Mark -> Mark
other(mark) = if mark == Cross then Nought else Cross

sum : (Int, Int, Board) -> (Int, Int, Board)
sum(n, total, b) = while isFull(b) do (n - 1, total + width, b)
";

fn rename(text: &str, place: &str, new: &str) -> Result<String, String> {
    let mut client = Client::with_game(text);
    let response =
        client.ask("rename", json!({ "position": client.position(place), "newName": new }));
    match response["error"]["message"].as_str() {
        Some(why) => Err(why.into()),
        None => Ok(client.edited(&response["result"])),
    }
}

#[test]
fn uses_in_code_and_examples_are_renamed() {
    let expected = PROGRAM.replace("other(", "größer(").replace("other :", "größer :");
    assert_eq!(rename(PROGRAM, "|other(mark)", "größer"), Ok(expected));
    let expected = PROGRAM.replace("Cross", "X").replace("X stays", "Cross stays");
    assert_eq!(rename(PROGRAM, "else |Cross", "X"), Ok(expected));
    let expected = PROGRAM.replace("Mark", "Sign").replace("game Sign", "game Mark");
    assert_eq!(rename(PROGRAM, "type |Mark", "Sign"), Ok(expected));
    assert_eq!(rename(PROGRAM, "|total +", "all"), Ok(PROGRAM.replace("total", "all")));
}

#[test]
fn a_rename_that_would_do_harm_is_refused() {
    for (place, new, why) in [
        ("|total +", "n", "already means"),
        ("|total +", "width", "already means"),
        ("|other :", "sum", "already means"),
        ("|Nought,", "Cross", "already means"),
        ("|Empty", "Blank", "isFull"),
        ("|total +", "then", "keyword"),
        ("|total +", "Total", "small letter"),
        ("|total +", "a b", "a name is"),
        ("|total +", "", "a name is"),
        ("|isFull", "full", "built in"),
        ("type |Board", "Grid", "built in"),
        ("wh|ile", "until", "no name"),
    ] {
        let refusal = rename(PROGRAM, place, new).expect_err(new);
        assert!(refusal.contains(why), "{new}: {refusal}");
    }
}

#[test]
fn an_error_stops_only_the_renames_that_it_hides() {
    let broken = format!("{PROGRAM}v : Mark\nv = ) other(Cross)\n");
    assert!(rename(&broken, "|other :", "next").unwrap_err().contains("an error hides"));
    assert_eq!(rename(&broken, "|total +", "all"), Ok(broken.replace("total", "all")));
}

/// So the checker's index leaves out no use, in any construct.
#[test]
fn every_name_of_a_correct_program_can_take_a_fresh_one() {
    let mut renamed = 0;
    for text in crate::sample_programs().iter().filter(|text| text.len() < 3000) {
        let document = Document::new("game.bgl", text, Context::default());
        if document.diagnostics().iter().any(|found| found.is_error()) {
            continue;
        }
        for name in document.colours().iter().filter(|name| name.is_definition) {
            let old = &text[name.span.range()];
            if !["Empty", "Input"].contains(&old) {
                let outcome = document.rename(name.span.start, &format!("{old}Anew"));
                assert!(outcome.is_ok(), "{old}: {outcome:?}\n{text}");
                renamed += 1;
            }
        }
    }
    assert!(renamed > 500, "{renamed}");
}
