//! An editor, as far as the protocol goes. It counts positions in its own way.

use crate::support::{Folder, PATIENCE};
use serde_json::{Value, json};
use std::collections::HashMap;
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, Stdio};
use std::sync::mpsc::{self, Receiver};

pub const GAME: &str = "game.bgl";

pub struct Client {
    pub folder: Folder,
    /// Of [`GAME`].
    pub text: String,
    pub capabilities: Value,
    server: Child,
    messages: Receiver<Value>,
    diagnostics: HashMap<String, Value>,
    last_number: i32,
}

impl Client {
    pub fn spawn(folder: Folder, options: &[&str]) -> Self {
        let mut command = folder.boglc_command(&[&["lsp"], options].concat());
        let mut server = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let mut output = BufReader::new(server.stdout.take().unwrap());
        let (sender, messages) = mpsc::channel();
        std::thread::spawn(move || {
            while read_message(&mut output).is_some_and(|message| sender.send(message).is_ok()) {}
        });
        let (text, capabilities, diagnostics) = Default::default();
        Self { folder, text, capabilities, server, messages, diagnostics, last_number: 0 }
    }

    pub fn start(folder: Folder, options: &[&str], settings: Value) -> Self {
        let mut client = Self::spawn(folder, options);
        let root = client.uri("");
        let params =
            json!({ "capabilities": {}, "rootUri": root, "initializationOptions": settings });
        client.capabilities = client.request("initialize", params)["result"]["capabilities"].take();
        client.notify("initialized", json!({}));
        client
    }

    pub fn with_game(text: &str) -> Self {
        let mut client = Self::start(Folder::empty(), &[], Value::Null);
        client.open(GAME, text);
        client
    }

    pub fn uri(&self, name: &str) -> String {
        let path = self.folder.path(name).display().to_string().replace('\\', "/");
        format!("file:///{}", path.trim_start_matches('/')).replace(' ', "%20")
    }

    pub fn send_raw(&mut self, body: &[u8]) {
        let header = format!("Content-Length: {}\r\n\r\n", body.len());
        self.server.stdin.as_mut().unwrap().write_all(&[header.as_bytes(), body].concat()).unwrap();
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        let message = json!({ "jsonrpc": "2.0", "method": method, "params": params });
        self.send_raw(message.to_string().as_bytes());
    }

    /// The whole response.
    pub fn request(&mut self, method: &str, params: Value) -> Value {
        self.last_number += 1;
        let id = self.last_number;
        let message = json!({ "jsonrpc": "2.0", "id": id, "method": method, "params": params });
        self.send_raw(message.to_string().as_bytes());
        let response = self.response();
        assert_eq!(response["id"], id);
        response
    }

    pub fn response(&mut self) -> Value {
        loop {
            let mut message = self.receive();
            if message.get("method").is_none() {
                return message;
            }
            let uri = message["params"]["uri"].as_str().unwrap().to_owned();
            self.diagnostics.insert(uri, message["params"]["diagnostics"].take());
        }
    }

    pub fn receive(&mut self) -> Value {
        self.messages.recv_timeout(PATIENCE).expect("a message from the server")
    }

    pub fn open(&mut self, name: &str, text: &str) {
        let file =
            json!({ "uri": self.uri(name), "languageId": "bogl", "version": 0, "text": text });
        self.notify("textDocument/didOpen", json!({ "textDocument": file }));
        if name == GAME {
            self.text = text.into();
        }
    }

    pub fn change(&mut self, name: &str, change: Value) {
        self.last_number += 1;
        let file = json!({ "uri": self.uri(name), "version": self.last_number });
        self.notify(
            "textDocument/didChange",
            json!({ "textDocument": file, "contentChanges": [change] }),
        );
    }

    pub fn diagnostics(&mut self, name: &str) -> Vec<Value> {
        // The server publishes before it answers anything.
        self.request("test/nothing", Value::Null);
        self.diagnostics[&self.uri(name)].as_array().unwrap().clone()
    }

    /// A request about [`GAME`], whole response.
    pub fn ask(&mut self, method: &str, mut params: Value) -> Value {
        params["textDocument"] = json!({ "uri": self.uri(GAME) });
        self.request(&format!("textDocument/{method}"), params)
    }

    /// The result of a request at `place`.
    pub fn ask_at(&mut self, method: &str, place: &str) -> Value {
        self.ask(method, json!({ "position": self.position(place) }))["result"].take()
    }

    /// `place` is a part of the text, with `|` for the cursor.
    #[track_caller]
    pub fn position(&self, place: &str) -> Value {
        let start = self.text.find(&place.replace('|', "")).expect("the place is in the text");
        let before = &self.text[..start + place.find('|').unwrap()];
        let line = before.rsplit('\n').next().unwrap();
        json!({ "line": before.matches('\n').count(), "character": line.encode_utf16().count() })
    }

    fn offset(&self, position: &Value) -> usize {
        let [line, units] =
            ["line", "character"].map(|key| position[key].as_u64().unwrap() as usize);
        let start: usize = self.text.split_inclusive('\n').take(line).map(str::len).sum();
        let before: Vec<_> = self.text[start..].encode_utf16().take(units).collect();
        start + String::from_utf16(&before).unwrap().len()
    }

    pub fn slice(&self, range: &Value) -> &str {
        &self.text[self.offset(&range["start"])..self.offset(&range["end"])]
    }

    /// The text after `edits`, which are a list, or a workspace's changes.
    pub fn edited(&self, edits: &Value) -> String {
        let edits = edits.get("changes").map_or(edits, |changes| &changes[self.uri(GAME)]);
        let mut edits: Vec<_> = edits.as_array().unwrap().iter().collect();
        edits.sort_by_key(|edit| self.offset(&edit["range"]["start"]));
        let mut text = self.text.clone();
        for edit in edits.into_iter().rev() {
            let [start, end] = ["start", "end"].map(|side| self.offset(&edit["range"][side]));
            text.replace_range(start..end, edit["newText"].as_str().unwrap());
        }
        text
    }

    pub fn exit(mut self) -> Option<i32> {
        self.notify("exit", Value::Null);
        // Closing the input first would end the server in another way.
        let _input = self.server.stdin.take();
        self.server.wait().unwrap().code()
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        let _ = self.server.kill();
        let _ = self.server.wait();
    }
}

fn read_message(output: &mut BufReader<impl Read>) -> Option<Value> {
    let mut header = String::new();
    output.read_line(&mut header).and_then(|_| output.read_line(&mut header)).ok()?;
    let mut body = vec![0; header.strip_prefix("Content-Length: ")?.trim().parse().ok()?];
    output.read_exact(&mut body).ok()?;
    serde_json::from_slice(&body).ok()
}

/// One field of each element, as text.
pub fn each<'a>(list: &'a Value, field: &str) -> Vec<&'a str> {
    list.as_array().unwrap().iter().map(|element| element[field].as_str().unwrap()).collect()
}
