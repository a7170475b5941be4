//! What a game looks like at a terminal, and what keys do there.

pub mod cells;
pub mod editor;
#[allow(dead_code, reason = "Windows reports keys, not bytes")]
pub mod escapes;
pub mod form;
pub mod grid;
pub mod keys;
pub mod wrap;

use crate::text::Sink;

/// What the terminal can show.
#[derive(Clone, Copy, Debug, Default)]
pub struct Abilities {
    pub colour: bool,
    pub unicode: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Window {
    pub columns: usize,
    pub rows: usize,
}

/// The parameters of an SGR escape sequence.
pub type Style = &'static str;

pub const PLAIN: Style = "";
pub const BOLD: Style = "1";
pub const QUIET: Style = "2";
pub const ALERT: Style = "31";

impl Abilities {
    pub fn paint(self, out: &mut dyn Sink, style: Style, text: &str) {
        if self.colour && !style.is_empty() {
            write!(out, "\x1B[{style}m{text}\x1B[22;39;49m");
        } else {
            out.put(text);
        }
    }
}

pub fn repeat(out: &mut dyn Sink, text: &str, times: usize) {
    for _ in 0..times {
        out.put(text);
    }
}
