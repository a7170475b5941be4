//! The answers that the page relies on. The tests beside this file drive the page itself.

use serde_json::{Value, json};

fn ask(question: Value) -> Value {
    boglc_playground::answer(question.to_string().as_bytes()).unwrap()
}

fn work(program: &str, prelude: &str) -> Value {
    json!({ "name": "test", "program": program, "prelude": prelude })
}

/// The text at a place, counted as a browser counts.
fn slice(text: &str, place: &Value) -> String {
    let units: Vec<u16> = text.encode_utf16().collect();
    let [from, to] = ["from", "to"].map(|end| place[end].as_u64().unwrap() as usize);
    String::from_utf16(&units[from..to]).unwrap()
}

#[test]
fn places_count_units_of_utf16() {
    let program = "game G -- 🎲é\ncafé : Int\ncafé = 1\nplay : Int\nplay = {- 🎲 -} cafè";
    let problem = &ask(json!({ "analyse": { "work": work(program, "") } }))["problems"][0];
    assert_eq!(slice(program, &problem["place"]), "cafè");
    assert_eq!(problem["edits"][0]["text"], "café");

    let at = "game G -- 🎲é\n".encode_utf16().count();
    let hover = ask(json!({ "hover": { "work": work(program, ""), "part": "program", "at": at } }));
    assert_eq!((slice(program, &hover), &hover["code"]), ("café".into(), &json!("café : Int")));
}

#[test]
fn a_mistake_in_the_prelude_is_placed_there() {
    let prelude = "-- ü\none : Int\none = True";
    let answer = ask(json!({ "analyse": { "work": work("game G", prelude) } }));
    let place = &answer["problems"][0]["place"];
    assert_eq!((&place["part"], slice(prelude, place)), (&json!("prelude"), "True".into()));
}

#[test]
fn an_expression_is_compiled_or_refused() {
    let module = |expression: &str| {
        let work = work("game G", "one : Int\none = 1");
        ask(json!({ "module": { "work": work, "expression": expression } }))
    };
    assert_eq!(module("one + 1")["module"].as_array().unwrap()[..4], b"\0asm".map(Value::from));
    assert_eq!(module("two")["refusal"]["isDefinition"], false);
    assert_eq!(module("two = 2")["refusal"]["isDefinition"], true);
}
