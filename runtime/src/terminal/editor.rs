//! Editing one line, with the usual keys and a history.

use alloc::{string::String, vec::Vec};

use super::keys::Key;
use crate::text::{
    Printable, Sink,
    lines::MAX_LINE_BYTES,
    unicode::{char_width, is_invisible},
};

#[derive(Default)]
pub struct Editor {
    before_cursor: String,
    /// Backwards, so that every edit is at the end of a string.
    after_cursor: String,
    history: Vec<String>,
    /// How far back in the history the line came from; 0 for a new line.
    recalled: usize,
}

impl Editor {
    pub fn is_empty(&self) -> bool {
        self.before_cursor.is_empty() && self.after_cursor.is_empty()
    }

    pub fn text(&self) -> String {
        let mut text = self.before_cursor.clone();
        self.after_cursor.chars().rev().for_each(|c| text.push(c));
        text
    }

    pub fn set(&mut self, text: String) {
        self.before_cursor = text;
        self.after_cursor.clear();
    }

    /// As [`Self::set`], with the cursor at a byte of the text.
    pub fn set_around(&mut self, text: String, cursor: usize) {
        self.set(text);
        while self.before_cursor.len() > cursor {
            self.press(Key::Left);
        }
    }

    /// Gives the line, and starts a new one.
    pub fn finish(&mut self) -> String {
        let text = self.text();
        self.history.push(text.clone());
        self.recalled = 0;
        self.set(String::new());
        text
    }

    pub fn press(&mut self, key: Key) {
        let (before, after) = (&mut self.before_cursor, &mut self.after_cursor);
        match key {
            Key::Character(c)
                if is_invisible(c) || before.len() + after.len() >= MAX_LINE_BYTES => {}
            Key::Character(c) => before.push(c),
            Key::Backspace => _ = before.pop(),
            Key::Delete | Key::Control(b'D') => _ = after.pop(),
            Key::Left | Key::Control(b'B') => _ = shift(before, after),
            Key::Right | Key::Control(b'F') => _ = shift(after, before),
            Key::Home | Key::Control(b'A') => while shift(before, after) {},
            Key::End | Key::Control(b'E') => while shift(after, before) {},
            Key::Control(b'U') => before.clear(),
            Key::Control(b'K') => after.clear(),
            Key::Control(b'W') => {
                while before.pop() == Some(' ') {}
                while !before.ends_with(' ') && before.pop().is_some() {}
            }
            Key::Up | Key::Control(b'P') if self.recalled < self.history.len() => {
                self.recall(self.recalled + 1);
            }
            Key::Down | Key::Control(b'N') if self.recalled > 0 => self.recall(self.recalled - 1),
            _ => {}
        }
    }

    fn recall(&mut self, back: usize) {
        self.recalled = back;
        self.set(self.history.get(self.history.len() - back).cloned().unwrap_or_default());
    }

    /// Writes as much around the cursor as fits in `columns`, and leaves the cursor in its place.
    pub fn draw(&self, out: &mut dyn Sink, columns: usize) {
        let mut room = columns;
        let start = fitting_end(&self.before_cursor, &mut room);
        write!(out, "{}", Printable(&self.before_cursor[start..]));
        let room_after = room;
        let start = fitting_end(&self.after_cursor, &mut room);
        for c in self.after_cursor[start..].chars().rev() {
            write!(out, "{}", Printable(c.encode_utf8(&mut [0; 4])));
        }
        out.put("\x1B[K");
        super::repeat(out, "\x08", room_after - room);
    }
}

fn shift(from: &mut String, to: &mut String) -> bool {
    from.pop().map(|c| to.push(c)).is_some()
}

/// Where the longest end of `text` that fits in `room` starts. It takes that room.
fn fitting_end(text: &str, room: &mut usize) -> usize {
    for (at, c) in text.char_indices().rev() {
        match room.checked_sub(char_width(c)) {
            Some(left) => *room = left,
            None => return at + c.len_utf8(),
        }
    }
    0
}

#[cfg(test)]
mod tests {
    use super::*;

    fn typed(text: &str) -> Editor {
        let mut editor = Editor::default();
        text.chars().for_each(|c| editor.press(Key::Character(c)));
        editor
    }

    #[test]
    fn keys_edit_in_the_middle_of_a_line() {
        let mut editor = typed("one two é");
        for key in [Key::Left, Key::Control(b'W'), Key::Home, Key::Delete, Key::Character('O')] {
            editor.press(key);
        }
        assert_eq!(editor.finish(), "One é");
        editor.press(Key::Up);
        editor.press(Key::Up);
        assert_eq!(editor.text(), "One é");
        editor.press(Key::Down);
        assert!(editor.is_empty());
    }

    #[test]
    fn a_long_line_shows_the_part_before_the_cursor() {
        let (mut editor, mut drawn) = (typed("abc王de"), String::new());
        editor.press(Key::Left);
        editor.draw(&mut drawn, 4);
        assert_eq!(drawn, "c王d\x1B[K");
    }
}
