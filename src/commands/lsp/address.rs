//! A document's URI. Editors differ on what they escape, and expect their own spelling back.

use crate::system;
use serde_json::Value;
use std::path::{Path, PathBuf};

#[derive(Clone)]
pub struct Address {
    spelling: String,
    scheme: String,
    host: String,
    path: PathBuf,
    /// The query and the fragment. Under `git:` they say which version is meant.
    rest: String,
}

impl Address {
    pub fn read(value: &Value) -> Option<Self> {
        value.as_str().map(Self::parse)
    }

    /// For an absolute path.
    pub fn of_file(path: &Path) -> Self {
        let escape = |byte: u8| match byte.is_ascii_alphanumeric() || b"/-._~:".contains(&byte) {
            true => char::from(byte).to_string(),
            false => format!("%{byte:02X}"),
        };
        let escaped: String = system::path_for_uri(path).into_iter().map(escape).collect();
        Self::parse(&format!("file://{escaped}"))
    }

    fn parse(spelling: &str) -> Self {
        let (scheme, after) = spelling.split_once(':').unwrap_or(("", spelling));
        let scheme = scheme.to_ascii_lowercase();
        // A file has no versions, so there these marks are part of a name that was not escaped.
        let end = after.find(['?', '#']).filter(|_| scheme != "file").unwrap_or(after.len());
        let (place, rest) = after.split_at(end);
        let (host, path) = match place.strip_prefix("//") {
            Some(place) => place.split_at(place.find('/').unwrap_or(place.len())),
            None => ("", place),
        };
        let path = system::path_from_uri(host, unescape(path));
        Self { spelling: spelling.into(), scheme, host: host.into(), path, rest: rest.into() }
    }

    pub fn as_str(&self) -> &str {
        &self.spelling
    }

    /// The file that the document is, or is a version of.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// The file that the document is.
    pub fn file(&self) -> Option<&Path> {
        (self.scheme == "file").then_some(&self.path)
    }

    pub fn name(&self) -> String {
        self.path.file_name().unwrap_or_default().to_string_lossy().into_owned()
    }
}

impl PartialEq for Address {
    fn eq(&self, other: &Self) -> bool {
        (&self.scheme, &self.host, &self.path, &self.rest)
            == (&other.scheme, &other.host, &other.path, &other.rest)
    }
}

/// A `%` that starts no escape stands for itself.
fn unescape(text: &str) -> Vec<u8> {
    let mut pieces = text.split('%');
    let mut bytes = Vec::from(pieces.next().unwrap_or_default());
    for piece in pieces {
        let digits = piece.get(..2).filter(|digits| !digits.starts_with('+'));
        let (byte, rest) = match digits.and_then(|digits| u8::from_str_radix(digits, 16).ok()) {
            Some(byte) => (byte, &piece[2..]),
            None => (b'%', piece),
        };
        bytes.push(byte);
        bytes.extend(rest.bytes());
    }
    bytes
}
