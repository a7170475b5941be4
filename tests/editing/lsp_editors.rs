//! The ways in which editors differ.

use crate::client::{Client, GAME, each};
use crate::support::Folder;
use serde_json::{Value, json};

const WRONG: &str = "game G\ntype P = {X}\nv : Bool\nv = 1 != 2\nw : Int\nw = X\n";

/// Opens a text, and gives what is then published about it.
fn open_at(client: &mut Client, uri: &str, text: &str) -> Value {
    let file = json!({ "uri": uri, "languageId": "bogl", "version": 1, "text": text });
    client.notify("textDocument/didOpen", json!({ "textDocument": file }));
    let mut published = std::iter::repeat_with(|| client.receive()["params"].take());
    published.find(|params| params["uri"] == uri).unwrap()["diagnostics"].take()
}

fn format(client: &mut Client) -> Value {
    client.ask("formatting", json!({ "options": { "tabSize": 2, "insertSpaces": true } }))
}

#[test]
fn a_uri_comes_back_as_the_editor_spelt_it() {
    let mut client = Client::start(Folder::empty(), &[], Value::Null);
    for uri in ["file:///a/hw[1].bgl", "file:///c%3A/é ^|100%.bgl", "untitled:Untitled-1"] {
        assert_eq!(open_at(&mut client, uri, WRONG).as_array().unwrap().len(), 2);
        let place = json!({ "line": 5, "character": 4 });
        let params = json!({ "textDocument": { "uri": uri }, "position": place, "newName": "Y" });
        assert_eq!(client.request("textDocument/definition", params.clone())["result"]["uri"], uri);
        let renamed = client.request("textDocument/rename", params);
        assert_eq!(each(&renamed["result"]["changes"][uri], "newText"), ["Y", "Y"]);
    }
    let escaped = json!({ "textDocument": { "uri": "file:///a/hw%5B1%5d.bgl" } });
    assert!(client.request("textDocument/documentSymbol", escaped)["result"].is_array());
}

#[test]
fn a_prelude_is_known_under_any_name_and_in_any_version() {
    let (folder, prelude) = (Folder::empty(), "one : Int\none = 1\n");
    folder.write("base.bgl", prelude);
    let mut client = Client::start(folder, &["--prelude", "base.bgl"], Value::Null);
    let old_version = client.uri("base.bgl").replace("file://", "git:") + "?%7B%22ref%22%7D";
    for uri in ["file:///P.BGLP", "file:///p.bglp.txt", "git:/p.bglp?{}", &old_version] {
        assert_eq!(open_at(&mut client, uri, "two : Int\ntwo = 2\n"), json!([]), "{uri}");
    }
    client.open(GAME, "game G v : Int v = one");
    assert!(client.diagnostics(GAME).is_empty(), "the old version is not the prelude");
}

#[test]
fn half_of_a_surrogate_pair_is_followed_and_kept() {
    for half in [&br"\ud83c"[..], br"\uDFB2", b"\xED\xA0\xBC"] {
        let mut client = Client::with_game("game Old");
        let file = json!({ "uri": client.uri(GAME), "version": 1 });
        let text = "game G -- HALF \\ud83c 🎲\nv:Int v=True";
        let params = json!({ "textDocument": file, "contentChanges": [{ "text": text }] });
        let message = json!({ "method": "textDocument/didChange", "params": params }).to_string();
        let message = message.replace('🎲', r"\ud83c\udfb2");
        let (before, after) = message.split_once("HALF").unwrap();
        client.send_raw(&[before.as_bytes(), half, after.as_bytes()].concat());
        // One unit wide, as the half is, and never sent by the server.
        client.text = text.replace("HALF", "§");
        assert_eq!(client.diagnostics(GAME)[0]["code"], "type-mismatch");
        let edits = format(&mut client)["result"].take();
        assert_eq!(client.edited(&edits), "game G -- § \\ud83c 🎲\n\nv : Int\nv = True\n");
    }
}

#[test]
fn no_edit_is_offered_after_a_change_that_cannot_be_read() {
    let mut client = Client::with_game("game   Old");
    client.change(GAME, json!({ "text": 7 }));
    assert!(format(&mut client).get("error").is_some());
    client.change(GAME, json!({ "text": "game G\n" }));
    assert_eq!(format(&mut client)["result"], json!([]));
}

#[test]
fn an_editor_gets_only_what_it_has_declared() {
    let mut client = Client::spawn(Folder::empty(), &[]);
    let declared = json!({ "textDocument": { "hover": { "contentFormat": ["plaintext"] } } });
    let offered = client.request("initialize", json!({ "capabilities": declared }));
    let offered = &offered["result"]["capabilities"];
    assert_eq!([&offered["codeActionProvider"], &offered["renameProvider"]], [false, true]);
    client.open(GAME, WRONG);
    assert!(client.diagnostics(GAME).iter().all(|found| found.get("relatedInformation").is_none()));
    let hover = client.ask_at("hover", "|w :");
    assert_eq!(hover["contents"], json!({ "kind": "plaintext", "value": "w : Int" }));
    let symbols = client.ask("documentSymbol", json!({}))["result"].take();
    assert_eq!(each(&symbols, "name"), ["P", "X", "v", "w"]);
    assert_eq!(symbols[1]["location"]["uri"], client.uri(GAME));
    let words = client.ask_at("completion", "w = |X");
    for item in symbols.as_array().unwrap().iter().chain(words.as_array().unwrap()) {
        assert!(item["kind"].as_u64().unwrap() <= 18, "{item}");
    }
}

#[test]
fn tokens_never_overlap_and_a_text_is_a_string() {
    for line_break in ['\u{85}', '\u{2028}', '\u{2029}'] {
        let text = format!("game G -- é{line_break}v : Int v = show \"a {{1}}\" in 2");
        let mut client = Client::with_game(&text);
        let data = client.ask("semanticTokens/full", json!({}))["result"]["data"].take();
        let data: Vec<usize> = serde_json::from_value(data).unwrap();
        let tokens: Vec<_> = data.chunks(5).collect();
        assert!(tokens.windows(2).all(|pair| pair[0][2] <= pair[1][1]), "{tokens:?}");
        let legend = &client.capabilities["semanticTokensProvider"]["legend"]["tokenTypes"];
        let last: Vec<_> = tokens[tokens.len() - 6..].iter().map(|t| &legend[t[3]]).collect();
        assert_eq!(last, ["keyword", "string", "number", "string", "keyword", "number"]);
    }
}

#[test]
#[cfg(windows)]
fn a_drive_letter_may_be_in_either_case_and_its_colon_escaped() {
    let mut client = Client::start(Folder::empty(), &["--prelude", "base.bgl"], Value::Null);
    let usual = client.uri("base.bgl");
    let (drive, rest) = usual["file:///".len()..].split_once(':').unwrap();
    let as_vs_code_spells_it = format!("file:///{}%3A{rest}", drive.to_lowercase());
    assert_eq!(open_at(&mut client, &as_vs_code_spells_it, "one : Int\none = 1\n"), json!([]));
    client.open(GAME, "game G v : Int v = one");
    assert_eq!(client.ask_at("definition", "|one")["uri"], as_vs_code_spells_it);
}
