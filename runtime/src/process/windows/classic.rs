//! The escape sequences that the runtime writes, carried out by calls, for a console that does not
//! know them: Wine's, and Windows' own in its legacy mode.

use windows_sys::Win32::System::Console::{CONSOLE_SCREEN_BUFFER_INFO, COORD};

use super::{Reason, kernel32::*, streams::write_console};
use crate::process::freestanding::Global;

const FOREGROUND: u16 = 0x0F;
const BACKGROUND: u16 = 0xF0;
const BRIGHT: u16 = 8;

struct Pen {
    /// The console's own colours.
    original: u16,
    colours: u16,
    is_reversed: bool,
    /// The numbers so far of a sequence, which may be split between writes.
    sequence: Option<([i16; 8], usize)>,
}

static PEN: Global<Option<Pen>> = Global::new(None);

fn pen() -> &'static mut Option<Pen> {
    // SAFETY: no user calls another, and the thread for Ctrl-C stops the main one for good.
    unsafe { PEN.get() }
}

pub fn start_using(screen: Handle) {
    let original = screen_info(screen).wAttributes;
    *pen() = Some(Pen { original, colours: original, is_reversed: false, sequence: None });
}

pub fn is_in_use() -> bool {
    pen().is_some()
}

pub fn restore_colours(screen: Handle) {
    if let Some(pen) = pen() {
        pen.sequence = None;
        SetConsoleTextAttribute(screen, pen.original);
    }
}

pub fn screen_info(screen: Handle) -> CONSOLE_SCREEN_BUFFER_INFO {
    let mut info = CONSOLE_SCREEN_BUFFER_INFO::default();
    GetConsoleScreenBufferInfo(screen, &mut info);
    info
}

pub fn write(screen: Handle, text: &str) -> Result<(), Reason> {
    let Some(pen) = pen() else { return write_console(screen, text) };
    let mut plain_from = 0;
    for (at, byte) in text.bytes().enumerate() {
        match (&mut pen.sequence, byte) {
            (None, 0x1B) => {
                write_console(screen, &text[plain_from..at])?;
                pen.sequence = Some(([0; 8], 0));
            }
            (None, _) => continue,
            (Some(_), b'[') => {}
            (Some((numbers, last)), b';') => *last = (*last + 1).min(numbers.len() - 1),
            (Some((numbers, last)), b'0'..=b'9') => {
                numbers[*last] =
                    numbers[*last].saturating_mul(10).saturating_add((byte - b'0').into());
            }
            (&mut Some((numbers, last)), _) => {
                pen.sequence = None;
                pen.obey(screen, byte, &numbers[..=last]);
            }
        }
        plain_from = at + 1;
    }
    write_console(screen, &text[plain_from..])
}

impl Pen {
    fn obey(&mut self, screen: Handle, command: u8, numbers: &[i16]) {
        if command == b'm' {
            self.restyle(numbers);
            let shift = if self.is_reversed { 4 } else { 0 };
            SetConsoleTextAttribute(screen, (self.colours as u8).rotate_left(shift).into());
            return;
        }
        let info = screen_info(screen);
        let (COORD { X: x, Y: y }, window) = (info.dwCursorPosition, info.srWindow);
        let go = |x, y| _ = SetConsoleCursorPosition(screen, COORD { X: x, Y: y });
        let blank = |lines: i16| {
            let cells = lines as u32 * info.dwSize.X as u32 - x as u32;
            FillConsoleOutputCharacterW(screen, b' '.into(), cells, info.dwCursorPosition, &mut 0);
            FillConsoleOutputAttribute(screen, self.original, cells, info.dwCursorPosition, &mut 0);
        };
        match command {
            b'A' => go(x, y - numbers[0]),
            b'B' => go(x, y + numbers[0]),
            b'G' => go(numbers[0] - 1, y),
            b'H' => go(0, window.Top),
            b'J' => blank(window.Bottom - y + 1),
            b'K' => blank(1),
            _ => {}
        }
    }

    fn restyle(&mut self, mut numbers: &[i16]) {
        while let Some(&number) = numbers.split_off_first() {
            let (mask, colour) = match (number, numbers) {
                (7 | 27, _) => {
                    self.is_reversed = number == 7;
                    continue;
                }
                (1, _) => (BRIGHT, BRIGHT),
                (2, _) => (FOREGROUND, BRIGHT),
                // Red and blue change places.
                (30..=37, _) => (7, [0, 4, 2, 6, 1, 5, 3, 7][number as usize - 30]),
                (38 | 48, [5, index, rest @ ..]) => {
                    numbers = rest;
                    let shift = if number == 48 { 4 } else { 0 };
                    (FOREGROUND << shift, nearest_of_sixteen(*index) << shift)
                }
                (49, _) => (BACKGROUND, self.original),
                _ => (FOREGROUND, self.original),
            };
            self.colours = self.colours & !mask | colour & mask;
        }
    }
}

/// For one of the 240 colours after the first sixteen: a cube of six steps, and then greys.
fn nearest_of_sixteen(index: i16) -> u16 {
    let cube @ 0..216 = index - 16 else { return BRIGHT };
    let [red, green, blue] = [cube / 36, cube / 6 % 6, cube % 6].map(|step| u16::from(step >= 3));
    if cube == 0 { 0 } else { BRIGHT | red << 2 | green << 1 | blue }
}
