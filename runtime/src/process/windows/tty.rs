//! Taking the console for single keys and clicks, and giving it back however the game ends.

use core::sync::atomic::{AtomicBool, AtomicU32, Ordering::SeqCst};

use windows_sys::Win32::{
    Foundation::{GENERIC_READ, GENERIC_WRITE},
    System::Console::{
        CONSOLE_TEXTMODE_BUFFER, ENABLE_ECHO_INPUT, ENABLE_EXTENDED_FLAGS, ENABLE_LINE_INPUT,
        ENABLE_MOUSE_INPUT, ENABLE_PROCESSED_INPUT, ENABLE_PROCESSED_OUTPUT,
        ENABLE_QUICK_EDIT_MODE, ENABLE_VIRTUAL_TERMINAL_INPUT, ENABLE_VIRTUAL_TERMINAL_PROCESSING,
        ENABLE_WRAP_AT_EOL_OUTPUT, FROM_LEFT_1ST_BUTTON_PRESSED, INPUT_RECORD, KEY_EVENT,
        KEY_EVENT_RECORD, MOUSE_EVENT, MOUSE_EVENT_RECORD,
    },
    UI::Input::KeyboardAndMouse::{
        VK_DELETE, VK_DOWN, VK_END, VK_HOME, VK_LEFT, VK_MENU, VK_RIGHT, VK_UP,
    },
};

use super::{
    classic::{self, screen_info},
    kernel32::*,
    start::variable,
    streams::write_console,
};
use crate::{
    process::{Stream, freestanding::Global},
    terminal::{
        Abilities, Window,
        keys::{Key, Typed},
    },
    text::Sink,
};

const OUTPUT_MODE: u32 = ENABLE_PROCESSED_OUTPUT | ENABLE_WRAP_AT_EOL_OUTPUT;
const UNCHANGED: u32 = u32::MAX;

/// The modes to give back, for input and for output.
static ORIGINAL: [AtomicU32; 2] = [const { AtomicU32::new(UNCHANGED) }; 2];
static IS_PROMPTING: AtomicBool = AtomicBool::new(false);

struct Keys {
    /// A key that was held down, and how many more times it counts.
    repeats: (Option<Key>, u16),
    /// The first half of a character that takes two UTF-16 units.
    high_surrogate: u16,
    is_button_down: bool,
}

static KEYS: Global<Keys> =
    Global::new(Keys { repeats: (None, 0), high_surrogate: 0, is_button_down: false });

/// What standard output can show, if it obeys escape sequences at all.
pub fn abilities() -> Option<Abilities> {
    if variable("TERM").is_some_and(|name| name == "dumb") {
        return None;
    }
    if obeys_escapes() {
        change_mode(Stream::Output, !0, OUTPUT_MODE | ENABLE_VIRTUAL_TERMINAL_PROCESSING);
    } else {
        change_mode(Stream::Output, !0, OUTPUT_MODE);
        classic::start_using(Stream::Output.handle());
    }
    Some(Abilities { colour: variable("NO_COLOR").is_none(), unicode: true })
}

/// Wine accepts the mode and ignores it, so a sequence is tried on a screen that nobody sees.
fn obeys_escapes() -> bool {
    let (access, kind) = (GENERIC_READ | GENERIC_WRITE, CONSOLE_TEXTMODE_BUFFER);
    let screen = CreateConsoleScreenBuffer(access, 0, Omitted::Null, kind, Omitted::Null);
    let obeys = SetConsoleMode(screen, OUTPUT_MODE | ENABLE_VIRTUAL_TERMINAL_PROCESSING).is_true()
        && write_console(screen, "\x1B[m").is_ok()
        && screen_info(screen).dwCursorPosition.X == 0;
    CloseHandle(screen);
    obeys
}

/// Gives a stream its original mode with some flags changed.
fn change_mode(stream: Stream, off: u32, on: u32) -> bool {
    let original = &ORIGINAL[stream as usize];
    if original.load(SeqCst) == UNCHANGED {
        let Some(mode) = stream.mode() else { return false };
        original.store(mode, SeqCst);
    }
    SetConsoleMode(stream.handle(), original.load(SeqCst) & !off | on).is_true()
}

pub fn window() -> Window {
    let window = screen_info(Stream::Output.handle()).srWindow;
    // A classic console starts a new line as soon as its last column is written.
    let columns = window.Right - window.Left + i16::from(!classic::is_in_use());
    match (columns, window.Bottom - window.Top + 1) {
        (columns @ 2.., rows @ 1..) => Window { columns: columns as usize, rows: rows as usize },
        _ => Window { columns: 80, rows: 24 },
    }
}

/// Turns off echo and line buffering until the game ends. Gives whether the console agreed.
pub fn take() -> bool {
    set_input_mode(false)
}

fn set_input_mode(with_mouse: bool) -> bool {
    let mut off = ENABLE_LINE_INPUT | ENABLE_ECHO_INPUT | ENABLE_VIRTUAL_TERMINAL_INPUT;
    let mut on = ENABLE_PROCESSED_INPUT;
    if with_mouse {
        // Otherwise a click selects text.
        off |= ENABLE_QUICK_EDIT_MODE;
        on |= ENABLE_MOUSE_INPUT | ENABLE_EXTENDED_FLAGS;
    }
    change_mode(Stream::Input, off, on)
}

pub fn start_prompt(with_mouse: bool) {
    IS_PROMPTING.store(true, SeqCst);
    set_input_mode(with_mouse);
}

/// Leaves the cursor at the start of the next line.
pub fn end_prompt() {
    if IS_PROMPTING.swap(false, SeqCst) {
        set_input_mode(false);
        Stream::Output.put("\n");
    }
}

pub(super) fn give_back() {
    end_prompt();
    classic::restore_colours(Stream::Output.handle());
    for stream in [Stream::Input, Stream::Output] {
        let original = ORIGINAL[stream as usize].swap(UNCHANGED, SeqCst);
        if original != UNCHANGED {
            SetConsoleMode(stream.handle(), original);
        }
    }
}

/// Windows has nothing like Ctrl-Z.
pub fn was_stopped() -> bool {
    false
}

/// Reads a single event, so that whatever is typed past the game's end is left for the shell.
pub fn next() -> Typed {
    // SAFETY: the reference ends with this call, and only the main thread reads keys.
    let keys = unsafe { KEYS.get() };
    if keys.repeats.1 == 0 {
        let mut record = INPUT_RECORD::default();
        // SAFETY: there is room for one record, whose type says which part of it is filled.
        unsafe {
            if !ReadConsoleInputW(Stream::Input.handle(), &mut record, 1, &mut 0).is_true() {
                return Typed::HungUp;
            }
            match record.EventType.into() {
                KEY_EVENT => {
                    let event = record.Event.KeyEvent;
                    let key = keys.key(event, event.uChar.UnicodeChar);
                    keys.repeats = (key, event.wRepeatCount.max(1));
                }
                MOUSE_EVENT => return keys.click(record.Event.MouseEvent),
                _ => return Typed::Nothing,
            }
        }
    }
    keys.repeats.1 -= 1;
    keys.repeats.0.map_or(Typed::Nothing, Typed::Key)
}

pub fn has_keys_waiting() -> bool {
    let mut count = 0;
    GetNumberOfConsoleInputEvents(Stream::Input.handle(), &mut count);
    count > 0
}

pub(super) fn wait_for_key() {
    let (input, mut record) = (Stream::Input.handle(), INPUT_RECORD::default());
    take();
    // SAFETY: as in `next`.
    unsafe {
        while ReadConsoleInputW(input, &mut record, 1, &mut 0).is_true()
            && (u32::from(record.EventType) != KEY_EVENT || record.Event.KeyEvent.bKeyDown == 0)
        {
        }
    }
}

impl Keys {
    fn key(&mut self, event: KEY_EVENT_RECORD, unit: u16) -> Option<Key> {
        // A character typed as Alt and its number comes when Alt is let go.
        if event.bKeyDown == 0 && event.wVirtualKeyCode != VK_MENU {
            return None;
        }
        Some(match (event.wVirtualKeyCode, unit) {
            (VK_UP, 0) => Key::Up,
            (VK_DOWN, 0) => Key::Down,
            (VK_LEFT, 0) => Key::Left,
            (VK_RIGHT, 0) => Key::Right,
            (VK_HOME, 0) => Key::Home,
            (VK_END, 0) => Key::End,
            (VK_DELETE, 0) => Key::Delete,
            // Ctrl-Z is how Windows ends input.
            (_, 0x1A) => Key::Control(b'D'),
            (_, 0xD800..0xDC00) => {
                self.high_surrogate = unit;
                return None;
            }
            (_, 0xDC00..0xE000) => {
                Key::of_character(char::decode_utf16([self.high_surrogate, unit]).next()?.ok()?)?
            }
            _ => Key::of_character(char::from_u32(unit.into())?)?,
        })
    }

    fn click(&mut self, event: MOUSE_EVENT_RECORD) -> Typed {
        let is_down = event.dwButtonState & FROM_LEFT_1ST_BUTTON_PRESSED != 0;
        if !core::mem::replace(&mut self.is_button_down, is_down) || is_down {
            return Typed::Nothing;
        }
        let (at, cursor) =
            (event.dwMousePosition, screen_info(Stream::Output.handle()).dwCursorPosition);
        Typed::Click { column: at.X.max(0) as usize, lines_up: (cursor.Y - at.Y).max(0) as usize }
    }
}
