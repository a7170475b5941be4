//! A terminal's bytes as keys and clicks.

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
    /// The left button was let go. Rows and columns count from 1.
    Click {
        column: usize,
        row: usize,
    },
    /// The answer to [`ASK_FOR_CURSOR`].
    CursorRow(usize),
}

pub const ASK_FOR_CURSOR: &str = "\x1B[6n";

#[derive(Default)]
pub struct Decoder {
    state: State,
}

#[derive(Clone, Copy, Default)]
enum State {
    #[default]
    Start,
    Escape,
    Sequence {
        numbers: [usize; 3],
        index: usize,
    },
    /// An old terminal's mouse report: this many more bytes mean nothing.
    Skip(u8),
    Utf8 {
        code: u32,
        missing: u32,
    },
}

impl Decoder {
    pub fn push(&mut self, byte: u8) -> Option<Key> {
        self.state = match (core::mem::take(&mut self.state), byte) {
            (State::Skip(1), _) => State::Start,
            (State::Skip(count), _) => State::Skip(count - 1),
            (_, 0x1B) => State::Escape,
            (State::Escape, b'[' | b'O') => State::Sequence { numbers: [0; 3], index: 0 },
            (State::Sequence { mut numbers, index }, b'0'..=b'9') => {
                if let Some(number) = numbers.get_mut(index) {
                    *number = (*number * 10 + usize::from(byte - b'0')).min(99_999);
                }
                State::Sequence { numbers, index }
            }
            (State::Sequence { numbers, index }, b' '..=b'?' | b'[') => {
                State::Sequence { numbers, index: index + usize::from(byte == b';') }
            }
            (State::Sequence { index: 0, .. }, b'M') => State::Skip(3),
            (State::Sequence { numbers, .. }, b'@'..=b'~') => return sequence(numbers, byte),
            (State::Utf8 { code, missing }, 0x80..0xC0) => {
                let code = code << 6 | u32::from(byte & 0x3F);
                if missing == 1 {
                    return char::from_u32(code).filter(|c| !c.is_control()).map(Key::Character);
                }
                State::Utf8 { code, missing: missing - 1 }
            }
            (_, 0xC2..0xF5) => {
                let length = byte.leading_ones();
                State::Utf8 { code: u32::from(byte & 0x7F >> length), missing: length - 1 }
            }
            _ => return single(byte),
        };
        None
    }
}

fn single(byte: u8) -> Option<Key> {
    Some(match byte {
        b'\r' | b'\n' => Key::Enter,
        0x08 | 0x7F => Key::Backspace,
        b'\t' => Key::Character(' '),
        1..=26 => Key::Control(byte - 1 + b'A'),
        b' '..=b'~' => Key::Character(byte.into()),
        _ => return None,
    })
}

fn sequence(numbers: [usize; 3], last: u8) -> Option<Key> {
    Some(match (last, numbers) {
        (b'A', _) => Key::Up,
        (b'B', _) => Key::Down,
        (b'C', _) => Key::Right,
        (b'D', _) => Key::Left,
        (b'H', _) | (b'~', [1 | 7, ..]) => Key::Home,
        (b'F', _) | (b'~', [4 | 8, ..]) => Key::End,
        (b'~', [3, ..]) => Key::Delete,
        (b'R', [row, ..]) => Key::CursorRow(row),
        (b'm', [0, column, row]) => Key::Click { column, row },
        _ => return None,
    })
}

#[cfg(test)]
mod tests {
    use super::{Key::*, *};

    fn keys(bytes: &[u8]) -> Vec<Key> {
        let mut decoder = Decoder::default();
        bytes.iter().filter_map(|&byte| decoder.push(byte)).collect()
    }

    #[test]
    fn sequences_become_keys() {
        assert_eq!(
            keys(b"\x1B[A\x1BOD\x1B[1;5C\x1B[3~\x15"),
            [Up, Left, Right, Delete, Control(b'U')]
        );
        assert_eq!(keys(b"\x1B[<0;7;12M\x1B[<0;7;12m"), [Click { column: 7, row: 12 }]);
        assert_eq!(keys("é王\r".as_bytes()), [Character('é'), Character('王'), Enter]);
    }

    #[test]
    fn what_is_not_understood_costs_no_later_key() {
        for noise in
            [&b"\x1B"[..], b"\x1B[15~", b"\x1B[M !!", b"\xE7\x8E", b"\xFF", b"\x1B[<64;1;1M"]
        {
            assert_eq!(keys(&[noise, b"1"].concat()), [Character('1')], "{noise:?}");
        }
    }
}
