//! The standard streams. A pipe or a file takes bytes, and a console UTF-16.

use core::sync::atomic::{AtomicU8, Ordering::Relaxed};

use windows_sys::Win32::{
    Foundation::ERROR_OPERATION_ABORTED,
    Storage::FileSystem::FILE_TYPE_PIPE,
    System::Console::{STD_ERROR_HANDLE, STD_INPUT_HANDLE, STD_OUTPUT_HANDLE},
};

use super::{Reason, classic, files, kernel32::*, wide};
use crate::{process::Stream, text::Sink};

impl Stream {
    pub(super) fn handle(self) -> Handle {
        GetStdHandle([STD_INPUT_HANDLE, STD_OUTPUT_HANDLE, STD_ERROR_HANDLE][self as usize])
    }

    /// `None` if it is no console.
    pub(super) fn mode(self) -> Option<u32> {
        let mut mode = 0;
        GetConsoleMode(self.handle(), &mut mode).is_true().then_some(mode)
    }

    pub fn is_terminal(self) -> bool {
        const UNKNOWN: u8 = 2;
        static ANSWERS: [AtomicU8; 3] = [const { AtomicU8::new(UNKNOWN) }; 3];
        let answer = &ANSWERS[self as usize];
        if answer.load(Relaxed) == UNKNOWN {
            answer.store(self.mode().is_some().into(), Relaxed);
        }
        answer.load(Relaxed) == 1
    }

    pub fn read(self, buffer: &mut [u8]) -> Result<usize, Reason> {
        let read = if self.is_terminal() { read_console } else { files::read };
        read(self.handle(), buffer)
    }

    /// Whether a read would then end at once.
    pub fn is_readable_within(self, milliseconds: u32) -> bool {
        /// A tick of the system's clock.
        const STEP: u32 = 16;
        use Omitted::Null;
        if GetFileType(self.handle()) != FILE_TYPE_PIPE {
            return !self.is_terminal();
        }
        for _ in 0..milliseconds / STEP {
            let mut waiting = 0;
            match Reason::unless(PeekNamedPipe(self.handle(), Null, 0, Null, &mut waiting, Null)) {
                Ok(()) if waiting == 0 => Sleep(STEP),
                Ok(()) => return true,
                Err(reason) => return reason.is_closed_pipe(),
            }
        }
        false
    }

    pub fn write_all(self, bytes: &[u8]) -> Result<(), Reason> {
        if !self.is_terminal() {
            return files::write_all(self.handle(), bytes);
        }
        let write = if classic::is_in_use() { classic::write } else { write_console };
        bytes.utf8_chunks().try_for_each(|chunk| write(self.handle(), chunk.valid()))
    }
}

/// For messages, whose failure there is nowhere to report.
impl Sink for Stream {
    fn put(&mut self, text: &str) {
        let _ = self.write_all(text.as_bytes());
    }
}

/// It allocates nothing, so it can report that memory has run out.
pub(super) fn write_console(screen: Handle, mut text: &str) -> Result<(), Reason> {
    let mut units = [0; 1024];
    while !text.is_empty() {
        let (piece, rest) = text.split_at(text.floor_char_boundary(units.len()));
        let len = units.iter_mut().zip(piece.encode_utf16()).map(|(to, unit)| *to = unit).count();
        // SAFETY: that many units have been filled.
        let written =
            unsafe { WriteConsoleW(screen, units.as_ptr(), len as u32, &mut 0, Omitted::Null) };
        Reason::unless(written)?;
        text = rest;
    }
    Ok(())
}

/// Part of a line that the console has let the player edit. Ctrl-Z ends the input.
fn read_console(input: Handle, buffer: &mut [u8]) -> Result<usize, Reason> {
    const CONTROL_Z: u16 = 0x1A;
    let (mut units, mut count) = ([0; 1024], 0);
    // A unit takes at most three bytes.
    let room = units.len().min(buffer.len() / 3) as u32;
    loop {
        // SAFETY: there is that much room.
        let read =
            unsafe { ReadConsoleW(input, units.as_mut_ptr(), room, &mut count, Omitted::Null) };
        Reason::unless(read)?;
        // After Ctrl-C, another thread is about to end the process.
        if count > 0 || GetLastError() != ERROR_OPERATION_ABORTED {
            break;
        }
    }
    let text = wide::to_utf8(&units[..if units[0] == CONTROL_Z { 0 } else { count as usize }]);
    buffer[..text.len()].copy_from_slice(text.as_bytes());
    Ok(text.len())
}
