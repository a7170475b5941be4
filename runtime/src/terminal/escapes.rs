//! A terminal's bytes as keys and clicks.

use super::keys::Key;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Decoded {
    Key(Key),
    /// The left button was let go. Rows and columns count from 1.
    Click {
        column: usize,
        row: usize,
    },
    /// The answer to [`ASK_FOR_CURSOR`].
    CursorRow(usize),
}

pub const ASK_FOR_CURSOR: &str = "\x1B[6n";

pub struct Decoder {
    state: State,
}

#[derive(Clone, Copy)]
enum State {
    Start,
    Escape,
    /// After `ESC [`.
    Sequence {
        numbers: [usize; 3],
        index: usize,
        is_bare: bool,
    },
    /// After `ESC O`, which starts a key of the keypad, an arrow, or F1 to F4.
    Keypad,
    /// This many more bytes mean nothing.
    Skip(u8),
    Utf8 {
        code: u32,
        missing: u32,
    },
}

impl Decoder {
    pub const fn new() -> Self {
        Self { state: State::Start }
    }

    /// If no byte follows soon, that was the Escape key.
    pub fn is_after_escape(&self) -> bool {
        matches!(self.state, State::Escape)
    }

    pub fn push(&mut self, byte: u8) -> Option<Decoded> {
        let character = |code| Key::of_character(char::from_u32(code)?).map(Decoded::Key);
        self.state = match (core::mem::replace(&mut self.state, State::Start), byte) {
            (State::Skip(1), _) => State::Start,
            (State::Skip(count), _) => State::Skip(count - 1),
            (_, 0x1B) => State::Escape,
            (State::Escape, b'[') => State::Sequence { numbers: [0; 3], index: 0, is_bare: true },
            (State::Escape, b'O') | (State::Keypad, b'0'..=b'9' | b';') => State::Keypad,
            (State::Keypad, b' '..=b'~') => return keypad(byte).map(Decoded::Key),
            // The Linux console's F1 to F5, and an old terminal's mouse report.
            (State::Sequence { is_bare: true, .. }, b'[') => State::Skip(1),
            (State::Sequence { is_bare: true, .. }, b'M') => State::Skip(3),
            // rxvt ends a key with `$` if Shift is held.
            (State::Sequence { numbers, .. }, b'$' | b'@'..=b'~') => {
                return sequence(numbers, byte);
            }
            (State::Sequence { mut numbers, index, .. }, b' '..=b'?') => {
                if let (Some(number), b'0'..=b'9') = (numbers.get_mut(index), byte) {
                    *number = (*number * 10 + usize::from(byte - b'0')).min(99_999);
                }
                let index = index + usize::from(byte == b';');
                State::Sequence { numbers, index, is_bare: false }
            }
            (State::Utf8 { code, missing }, 0x80..0xC0) => {
                let code = code << 6 | u32::from(byte & 0x3F);
                if missing == 1 {
                    return character(code).filter(|_| code >= 0x80);
                }
                State::Utf8 { code, missing: missing - 1 }
            }
            (_, 0xC2..0xF5) => {
                let length = byte.leading_ones();
                State::Utf8 { code: u32::from(byte & 0x7F >> length), missing: length - 1 }
            }
            (_, ..0x80) => return character(byte.into()),
            _ => State::Start,
        };
        None
    }
}

fn keypad(last: u8) -> Option<Key> {
    match last {
        // Enter, Tab, `*+,-./` and the digits, each 64 above its character.
        b'M' | b'I' | b'j'..=b'y' => Key::of_character((last - 64).into()),
        b' ' => Some(Key::Character(' ')),
        b'X' => Some(Key::Character('=')),
        _ => cursor_key(last),
    }
}

fn cursor_key(last: u8) -> Option<Key> {
    Some(match last {
        b'A' => Key::Up,
        b'B' => Key::Down,
        b'C' => Key::Right,
        b'D' => Key::Left,
        b'H' => Key::Home,
        b'F' => Key::End,
        _ => return None,
    })
}

fn sequence(numbers: [usize; 3], last: u8) -> Option<Decoded> {
    Some(Decoded::Key(match (last, numbers) {
        (b'R', [row, ..]) => return Some(Decoded::CursorRow(row)),
        (b'm', [0, column, row]) => return Some(Decoded::Click { column, row }),
        (b'~', [1 | 7, ..]) => Key::Home,
        (b'~', [4 | 8, ..]) => Key::End,
        (b'~', [3, ..]) => Key::Delete,
        _ => cursor_key(last)?,
    }))
}

#[cfg(test)]
mod tests {
    use super::{Key::*, *};

    fn decoded(bytes: &[u8]) -> Vec<Decoded> {
        let mut decoder = Decoder::new();
        bytes.iter().filter_map(|&byte| decoder.push(byte)).collect()
    }

    #[track_caller]
    fn assert_keys<const N: usize>(bytes: &[u8], keys: [Key; N]) {
        assert_eq!(decoded(bytes), keys.map(Decoded::Key), "{}", bytes.escape_ascii());
    }

    #[test]
    fn sequences_become_keys() {
        assert_keys(b"\x1B[A\x1BOD\x1B[1;5C\x1B[3~\x15", [Up, Left, Right, Delete, Control(b'U')]);
        assert_keys("é王\r".as_bytes(), [Character('é'), Character('王'), Enter]);
        let click = Decoded::Click { column: 7, row: 12 };
        assert_eq!(decoded(b"\x1B[<0;7;12M\x1B[<0;7;12m"), [click]);
    }

    #[test]
    fn the_keypad_types_what_is_on_it() {
        let keys = [Character('-'), Character('7'), Enter, Character('1'), Enter];
        assert_keys(b"\x1BOm\x1BOw\x1BOM1\x1BO2M", keys);
    }

    #[test]
    fn what_is_not_understood_costs_no_later_key() {
        let function_keys =
            ["[[A", "[[B", "[[E", "OP", "OR", "O2Q", "O1;2S", "[15~", "[23$", "[11^"];
        for rest in function_keys.into_iter().chain(["", "[M !!", "[<64;1;1M", "[32;1;1M"]) {
            assert_keys(format!("\x1B{rest}1").as_bytes(), [Character('1')]);
        }
        for noise in [&b"\xE7\x8E1"[..], b"\xFF1", b"\xE0\x80\x8D1"] {
            assert_keys(noise, [Character('1')]);
        }
    }
}
