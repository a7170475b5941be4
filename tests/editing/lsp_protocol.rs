//! The server's manners, and editors that have none.

use crate::client::{Client, GAME};
use crate::support::Folder;
use serde_json::{Value, json};

#[test]
fn a_session_starts_and_ends_in_order() {
    let mut client = Client::spawn(Folder::empty(), &[]);
    assert_eq!(client.ask("hover", json!({}))["error"]["code"], -32002);
    let started = client.request("initialize", json!({ "capabilities": {} }));
    assert_eq!(started["result"]["serverInfo"]["name"], "boglc");
    assert_eq!(client.request("initialize", json!({}))["error"]["code"], -32600);
    assert_eq!(client.request("shutdown", Value::Null).get("result"), Some(&Value::Null));
    assert_eq!(client.ask("hover", json!({}))["error"]["code"], -32600);
    assert_eq!(client.exit(), Some(0));
    assert_eq!(Client::with_game("").exit(), Some(1));
}

#[test]
fn malformed_messages_are_answered_and_survived() {
    let mut client = Client::with_game("game G v : Int v = 1");
    let deep = "[".repeat(100_000);
    let no_id = br#"{"id":1.5,"method":"shutdown"}"#;
    for (body, code) in [
        (&b"{oops"[..], -32700),
        (b"\xff", -32700),
        (deep.as_bytes(), -32700),
        (b"{}", -32600),
        (no_id, -32600),
    ] {
        client.send_raw(body);
        assert_eq!(client.response()["error"]["code"], code);
    }
    client.notify("textDocument/didChange", json!({ "textDocument": 3 }));
    client.change("unopened.bgl", json!({ "text": "" }));
    assert_eq!(client.request("no/such", Value::Null)["error"]["code"], -32601);
    assert_eq!(client.ask("hover", json!({ "position": "here" }))["error"]["code"], -32602);
    let unopened = json!({ "textDocument": { "uri": "file:///none.bgl" } });
    assert_eq!(client.request("textDocument/documentSymbol", unopened)["error"]["code"], -32602);
    let far = json!({ "position": { "line": u32::MAX, "character": u32::MAX } });
    assert_eq!(client.ask("hover", far).get("result"), Some(&Value::Null));
    assert_eq!(client.ask_at("definition", "|v =")["range"]["start"], client.position("|v :"));
}

#[test]
fn a_stream_that_cannot_be_followed_ends_with_a_message() {
    for stream in ["hello\n", "Content-Length: 99999999999999\r\n\r\n"] {
        Folder::empty().boglc_with_input(&["lsp"], stream).failed(2, "length header");
    }
    let cut_short = Folder::empty().boglc_with_input(&["lsp"], "Content-Length: 9\r\n\r\n{");
    assert_eq!((cut_short.status, cut_short.stderr.as_str()), (Some(1), ""));
}

/// As when a part of a program has been typed, or cut out.
#[test]
fn every_request_is_answered_in_damaged_programs() {
    let (mut client, mut dice) = (Client::with_game(""), fastrand::Rng::with_seed(1));
    let requests = "hover definition references documentHighlight completion prepareRename rename \
        codeAction documentSymbol semanticTokens/full formatting";
    for text in crate::sample_programs().iter().filter(|text| text.len() < 3000) {
        let start = text.floor_char_boundary(dice.usize(..=text.len()));
        let end = text.floor_char_boundary(start + dice.usize(..40));
        let typed =
            ["", "(", "{-", "🎲", "\r", "\u{2028}", " let ", "\"", "\u{feff}"][dice.usize(..9)];
        client.open(GAME, &[&text[..start], typed, &text[end..]].concat());
        let line = text[..start].matches('\n').count();
        for method in requests.split_whitespace() {
            let position = json!({ "line": line, "character": dice.u32(..30) });
            let params = json!({
                "position": position, "range": { "start": position, "end": position },
                "context": { "includeDeclaration": true, "diagnostics": [], "triggerKind": 1 },
                "newName": "fresh",
                "options": { "tabSize": 2, "insertSpaces": true },
            });
            let response = client.ask(method, params);
            let is_refused_rename =
                method.ends_with("ename") && response["error"]["code"] == -32803;
            assert!(
                response.get("result").is_some() || is_refused_rename,
                "{method}: {response}\n{}",
                client.text
            );
        }
    }
}
