//! What the server answers.

use crate::client::{Client, GAME, each};
use crate::support::Folder;
use serde_json::{Value, json};

const PROGRAM: &str = "\
game Sample
type Maybe = Int & {None}

-- Adds one. ``` ![not an image](x)
bump : Maybe -> Maybe
bump(m) = {- 🎲é -} if m == None then None else m + 1

sum : (Int, Int) -> (Int, Int)
sum(n, total) = while n > 0 do (n - 1, total + n)

later : Int -> Bool
later(size) = let big = size > 9 in not(?)
";

fn hover(client: &mut Client, place: &str) -> String {
    client.ask_at("hover", place)["contents"]["value"].as_str().unwrap().into()
}

fn completions(text: &str, place: &str) -> Vec<String> {
    let found = Client::with_game(text).ask_at("completion", place);
    each(&found, "label").into_iter().map(String::from).collect()
}

#[test]
fn diagnostics_follow_typing_and_count_utf16() {
    for line_break in ["\n", "\r\n"] {
        let text = "game G\nv : Int\nv = {- 🎲e\u{301} -} True\nw : Int\nw = (1 +\n";
        let mut client = Client::with_game(&text.replace('\n', line_break));
        let published = client.receive();
        let found = published["params"]["diagnostics"].as_array().unwrap();
        assert_eq!(found.len(), 2, "{found:?}");
        assert_eq!(found[0]["range"]["start"], json!({ "line": 2, "character": 15 }));
        assert_eq!((client.slice(&found[0]["range"]), &found[0]["severity"]), ("True", &json!(1)));

        client.change(GAME, json!({ "range": found[0]["range"], "text": "7" }));
        assert_eq!(client.diagnostics(GAME).len(), 1);
        client.change(GAME, json!({ "text": "game G v : Int v = 1 / 0" }));
        assert_eq!(client.diagnostics(GAME)[0]["severity"], 2);
        client.notify(
            "textDocument/didClose",
            json!({ "textDocument": { "uri": client.uri(GAME) } }),
        );
        assert!(client.diagnostics(GAME).is_empty());
    }
}

#[test]
fn a_code_action_mends_the_mistake() {
    let text = "game G\nv : Bool\nv = {- 🎲 -} 1 != 2\nw : Bool\nw = true\n";
    let mut client = Client::with_game(text);
    let cursor = client.position("|v =");
    let params =
        json!({ "range": { "start": cursor, "end": cursor }, "context": { "diagnostics": [] } });
    let actions = client.ask("codeAction", params)["result"].take();
    assert_eq!(each(&actions, "kind"), ["quickfix"]);
    assert_eq!(client.edited(&actions[0]["edit"]), text.replace("!=", "/="));
}

#[test]
fn hover_shows_types_states_and_holes() {
    let mut client = Client::with_game(PROGRAM);
    assert_eq!(hover(&mut client, "if |m"), "```bogl\nm : Maybe\n```\n");
    assert_eq!(hover(&mut client, "else |m"), "```bogl\nm : Int\n```\n");
    assert!(hover(&mut client, "-> Ma|ybe").contains("type Maybe = Int & {None}"));
    assert!(hover(&mut client, "wh|ile").contains("(n, total) : (Int, Int)"));
    assert!(hover(&mut client, "n|ot(?)").contains("not : Bool -> Bool"));
    let hole = hover(&mut client, "(|?)");
    assert!(hole.contains("Bool") && hole.contains("big"), "{hole}");
    let remarks = "````text\nAdds one. ``` ![not an image](x)\n````\n";
    assert_eq!(
        hover(&mut client, "|bump(m)"),
        format!("```bogl\nbump : Maybe -> Maybe\n```\n{remarks}")
    );
    assert_eq!(client.ask_at("hover", "th|en"), Value::Null);
}

#[test]
fn names_lead_to_their_definitions_and_uses_past_a_syntax_error() {
    let mut client = Client::with_game(&PROGRAM.replace("\nsum :", "v : Int\nv = (1 +\nsum :"));
    for (used, defined) in [("else m|", "bump(|m)"), ("then |None", "{|None}"), ("+ |n)", "sum(|n")]
    {
        assert_eq!(client.ask_at("definition", used)["range"]["start"], client.position(defined));
    }
    assert_eq!(client.ask_at("definition", "|not(?)"), Value::Null);
    for (declaration, count) in [(true, 4), (false, 3)] {
        let context = json!({ "includeDeclaration": declaration });
        let params = json!({ "position": client.position("while |n"), "context": context });
        let found = client.ask("references", params)["result"].take();
        let words: Vec<_> =
            found.as_array().unwrap().iter().map(|at| client.slice(&at["range"])).collect();
        assert_eq!(words, vec!["n"; count]);
    }
    assert_eq!(client.ask_at("documentHighlight", "{|None}").as_array().unwrap().len(), 3);
}

#[test]
fn completion_knows_scopes_types_and_comments() {
    let unfinished =
        "game G type P = {X}\nf : Int -> Int\nf(n) = let near = (let gone = 1 in gone) in \n";
    let words = completions(unfinished, "gone) in |");
    assert_eq!(words[..4], ["near", "n", "X", "f"]);
    let has = |word: &str| words.iter().any(|offered| offered == word);
    assert!(has("place") && has("while") && !has("gone") && !has("P"), "{words:?}");

    assert_eq!(completions(PROGRAM, "size > 9 in no|t")[..2], ["big", "size"]);
    assert_eq!(completions(PROGRAM, "later : Int -> B|")[..3], ["Maybe", "Int", "Bool"]);
    assert!(completions(PROGRAM, "-- Adds|").is_empty());
}

#[test]
fn symbols_outline_the_file() {
    let mut client = Client::with_game(PROGRAM);
    let found = client.ask("documentSymbol", json!({}))["result"].take();
    assert_eq!(each(&found, "name"), ["Maybe", "bump", "sum", "later"]);
    assert_eq!(each(&found[0]["children"], "name"), ["None"]);
    assert_eq!(found[1]["detail"], "Maybe -> Maybe");
    let whole = client.slice(&found[1]["range"]);
    assert!(whole.starts_with("bump :") && whole.ends_with("m + 1"), "{whole}");
}

#[test]
fn semantic_tokens_stay_within_lines() {
    let text = "game G -- c\r\n{- a\r\n\r\n🎲 -} f : Int -> Bool\r\nf(is) = is + 1 is Int";
    let mut client = Client::with_game(text);
    let data = client.ask("semanticTokens/full", json!({}))["result"]["data"].take();
    let data: Vec<usize> = serde_json::from_value(data).unwrap();
    let legend = &client.capabilities["semanticTokensProvider"]["legend"]["tokenTypes"];
    let (mut line, mut start) = (0, 0);
    let show = |token: &[usize]| {
        (line, start) = (line + token[0], token[1] + if token[0] == 0 { start } else { 0 });
        let at = |character| json!({ "line": line, "character": character });
        let word = client.slice(&json!({ "start": at(start), "end": at(start + token[2]) }));
        format!(
            "{word}={}{}",
            legend[token[3]].as_str().unwrap(),
            ["", "+new", "+builtin"][token[4]]
        )
    };
    assert_eq!(
        data.chunks(5).map(show).collect::<Vec<_>>().join(" "),
        "game=keyword -- c=comment {- a=comment 🎲 -}=comment f=function+new :=operator \
         Int=type+builtin ->=operator Bool=type+builtin f=function is=parameter+new ==operator \
         is=parameter +=operator 1=number is=keyword Int=type+builtin"
    );
}

#[test]
fn formatting_replaces_the_text_unless_it_is_broken() {
    let options = json!({ "options": { "tabSize": 8, "insertSpaces": false } });
    let mut client = Client::with_game("game G\r\nv:Int v=1 -- 🎲");
    let edits = client.ask("formatting", options.clone())["result"].take();
    assert_eq!(client.edited(&edits), "game G\r\n\r\nv : Int\r\nv = 1 -- 🎲\r\n");
    client.open(GAME, "game G v:Int v=(");
    assert_eq!(client.ask("formatting", options).get("result"), Some(&Value::Null));
}

#[test]
fn a_prelude_is_read_from_the_disk_and_then_from_the_editor() {
    let (folder, prelude) = (Folder::empty(), "my prelude.bgl");
    folder.write(prelude, "\none : Int\none = 1\n");
    let mut client = Client::start(folder, &[], json!({ "prelude": prelude }));
    client.open(GAME, "game G v : Int v = one");
    assert!(client.diagnostics(GAME).is_empty());
    let found = client.ask_at("definition", "|one");
    assert_eq!(
        (&found["uri"], &found["range"]["start"]["line"]),
        (&json!(client.uri(prelude)), &json!(1))
    );
    let refusal = client.ask("prepareRename", json!({ "position": client.position("|one") }));
    assert!(refusal["error"]["message"].as_str().unwrap().contains("prelude"));

    client.open(prelude, "one : Int\none = True\n");
    assert_eq!(client.diagnostics(prelude).len(), 1);
    let found = client.diagnostics(GAME).remove(0);
    assert!(found["message"].as_str().unwrap().starts_with("in the prelude"), "{found}");
    assert_eq!(found["relatedInformation"][0]["location"]["uri"], client.uri(prelude));

    let settings = json!({ "bogl": { "prelude": "gone.bgl" } });
    client.notify("workspace/didChangeConfiguration", json!({ "settings": settings }));
    assert!(client.diagnostics(GAME)[0]["message"].as_str().unwrap().contains("gone.bgl"));
}

#[test]
fn strict_is_an_option_and_a_setting() {
    let mut client = Client::start(Folder::empty(), &["--strict", "--stdio"], Value::Null);
    client.open(GAME, "game G v : Int v = 7 % 2");
    assert_eq!(client.diagnostics(GAME).len(), 1);
    client.notify("workspace/didChangeConfiguration", json!({ "settings": { "strict": false } }));
    assert!(client.diagnostics(GAME).is_empty());
}
