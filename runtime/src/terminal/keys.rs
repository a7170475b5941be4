//! What a player does at a terminal, on any system.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Key {
    Character(char),
    Enter,
    Backspace,
    Delete,
    Left,
    Right,
    Up,
    Down,
    Home,
    End,
    /// A letter with Ctrl held.
    Control(u8),
}

pub enum Typed {
    Key(Key),
    /// The left button was let go in a column, from 0, some lines above the cursor.
    Click {
        column: usize,
        lines_up: usize,
    },
    /// Part of a key, or one that means nothing.
    Nothing,
    /// The game was stopped, so others have used the terminal.
    #[allow(dead_code, reason = "Windows stops no game")]
    Resumed,
    HungUp,
}

impl Key {
    pub fn of_character(c: char) -> Option<Self> {
        Some(match c {
            '\r' | '\n' => Self::Enter,
            '\x08' | '\x7F' => Self::Backspace,
            '\t' => Self::Character(' '),
            '\x01'..='\x1A' => Self::Control(c as u8 - 1 + b'A'),
            _ if c.is_control() => return None,
            _ => Self::Character(c),
        })
    }
}
