//! Messages on standard input and output.
//!
//! `lsp_server`'s own reader gives up at the first message that is not well formed, and allocates
//! whatever length a header claims.

use crate::failure::{Failure, Outcome, cause};
use crate::{input, output, standard};
use lsp_server::{ErrorCode, Message};
use serde_json::{Value, json};
use std::io::{self, BufRead, BufReader, Read};
use std::sync::mpsc::{self, Receiver};
use std::thread;

/// Room for the largest source file, with every character escaped.
const MOST_BYTES: u64 = 4 * input::MOST_BYTES as u64;
const MOST_HEADER_BYTES: u64 = 1024;
const MOST_WAITING: usize = 16;

/// A message, or the error to answer it with.
pub type Incoming = Result<Message, ErrorCode>;

/// Reads on another thread, until the input ends or the next message cannot be found.
pub fn listen() -> Outcome<Receiver<Outcome<Incoming>>> {
    let unreadable = |error: io::Error| {
        Failure::Usage(format!("cannot read the editor's messages: {}", cause(&error)))
    };
    let (sender, receiver) = mpsc::sync_channel(MOST_WAITING);
    let reader = move || {
        let mut input = BufReader::new(standard::input());
        while let Some(body) = read_body(&mut input).transpose() {
            let is_lost = body.is_err();
            if sender.send(body.map(parse).map_err(unreadable)).is_err() || is_lost {
                break;
            }
        }
    };
    thread::Builder::new().spawn(reader).map_err(unreadable)?;
    Ok(receiver)
}

fn read_body(input: &mut impl BufRead) -> io::Result<Option<Vec<u8>>> {
    let mut length = None;
    loop {
        let mut header = String::new();
        if input.take(MOST_HEADER_BYTES).read_line(&mut header)? == 0 {
            return Ok(None);
        }
        match header.split_once(':') {
            Some((name, value)) if name.eq_ignore_ascii_case("Content-Length") => {
                length = value.trim().parse().ok().filter(|&length| length <= MOST_BYTES);
            }
            Some(_) => {}
            None => break,
        }
    }
    let length = length.ok_or_else(|| io::Error::other("a message has no usable length header"))?;
    let mut body = Vec::new();
    let read = input.take(length).read_to_end(&mut body)?;
    Ok((read as u64 == length).then_some(body))
}

fn parse(mut body: Vec<u8>) -> Incoming {
    replace_lone_surrogates(&mut body);
    let json: Value =
        serde_json::from_str(&String::from_utf8_lossy(&body)).map_err(|_| ErrorCode::ParseError)?;
    let has_id = json.get("id").is_some();
    match serde_json::from_value(json) {
        Ok(Message::Notification(_)) if has_id => Err(ErrorCode::InvalidRequest),
        message => message.map_err(|_| ErrorCode::InvalidRequest),
    }
}

/// An editor's text may hold half of a UTF-16 pair, which a `String` cannot. U+FFFD takes its place,
/// and is one unit too, so no position moves.
fn replace_lone_surrogates(json: &mut [u8]) {
    let escaped_unit = |bytes: &[u8]| {
        u16::from_str_radix(str::from_utf8(bytes.strip_prefix(b"\\u")?.get(..4)?).ok()?, 16).ok()
    };
    let mut at = 0;
    while let Some(rest) = json.get_mut(at..) {
        let units = [escaped_unit(rest), rest.get(6..).and_then(escaped_unit)];
        let (length, replacement) = match (units, &*rest) {
            ([Some(0xD800..0xDC00), Some(0xDC00..0xE000)], _) => (12, ""),
            ([Some(0xD800..0xE000), _], _) => (6, "\\uFFFD"),
            (_, [0xED, 0xA0..0xC0, 0x80..0xC0, ..]) => (3, "\u{FFFD}"),
            (_, [b'\\', ..]) => (2, ""),
            _ => (1, ""),
        };
        rest[..replacement.len()].copy_from_slice(replacement.as_bytes());
        at += length;
    }
}

pub fn send(message: impl Into<Message>) -> Outcome {
    let mut bytes = Vec::new();
    message.into().write(&mut bytes).map_err(Failure::bug)?;
    output::print(bytes)
}

/// Answers a message whose `id` is not known, which `lsp_server` has no type for.
pub fn reject(code: ErrorCode) -> Outcome {
    let error = json!({ "code": code as i32, "message": "this is not a JSON-RPC message" });
    let body = json!({ "jsonrpc": "2.0", "id": null, "error": error }).to_string();
    output::print(format!("Content-Length: {}\r\n\r\n{body}", body.len()))
}
