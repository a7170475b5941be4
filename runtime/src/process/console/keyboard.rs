//! Reading a line key by key. Arrows and clicks only write a cell's position into the line, and
//! the cell that the line names is lit, so picking and typing never disagree.

use alloc::{format, string::String};

use super::screen::{SHORT_PROMPT, Screen};
use crate::{
    literal::Parser,
    process::{
        console::{Asked, Prompt},
        stdout::{self, Stdout},
        system::tty::{self, Typed},
    },
    terminal::{
        editor::Editor,
        grid::Position,
        keys::{ASK_FOR_CURSOR, Decoder, Key},
    },
    text::{Sink, lines::LineError, unicode::width},
    value::{Head, Words},
};

/// What lasts from one prompt to the next.
#[derive(Default)]
pub struct Keyboard {
    decoder: Decoder,
    editor: Editor,
    /// Where the arrows start from.
    last_cell: Position,
}

struct Reading<'a> {
    keyboard: &'a mut Keyboard,
    screen: &'a mut Screen,
    prompt: &'a Prompt<'a>,
    label: &'a str,
    /// The part of the label on the cursor's line.
    lead: &'a str,
    picks_cells: bool,
    /// Whether the arrows wrote the line, so that typing replaces it.
    is_picked: bool,
    lit: Option<Position>,
    /// A click's column and row, until the terminal says where the cursor is.
    click: Option<(usize, usize)>,
}

impl Keyboard {
    pub fn read_line(
        &mut self,
        screen: &mut Screen,
        prompt: &Prompt,
        label: &str,
        picks_cells: bool,
        line: &mut String,
    ) -> Asked {
        let mut reading = Reading {
            keyboard: self,
            screen,
            prompt,
            label,
            lead: "",
            picks_cells,
            is_picked: false,
            lit: None,
            click: None,
        };
        reading.open(false);
        let asked = reading.until_entered();
        reading.keyboard.editor.press(Key::End);
        reading.keyboard.last_cell = reading.named_cell().unwrap_or(reading.keyboard.last_cell);
        reading.close();
        *line = self.editor.finish();
        asked
    }
}

impl Reading<'_> {
    fn until_entered(&mut self) -> Asked {
        loop {
            // A pasted line is drawn once, not once for each character.
            if !tty::has_bytes_waiting() {
                self.draw(self.named_cell());
            }
            let key = match tty::next_byte() {
                Typed::Byte(byte) => self.keyboard.decoder.push(byte),
                Typed::Resumed => {
                    tty::end_prompt();
                    self.lit = None;
                    self.open(true);
                    None
                }
                Typed::HungUp => return Err(LineError::Ended),
            };
            match key {
                Some(Key::Control(b'D')) if self.keyboard.editor.is_empty() => {
                    return Err(LineError::Ended);
                }
                Some(key) if self.press(key) => return Ok(()),
                _ => {}
            }
        }
    }

    /// Gives whether the key ends the line.
    fn press(&mut self, key: Key) -> bool {
        let is_picking = self.picks_cells && (self.is_picked || self.keyboard.editor.is_empty());
        match key {
            Key::Enter => return !self.keyboard.editor.is_empty(),
            Key::Control(b'L') => {
                self.close();
                Stdout.put("\x1B[H\x1B[2J");
                self.open(true);
            }
            Key::Up if self.picks_cells => self.step(0, -1),
            Key::Down if self.picks_cells => self.step(0, 1),
            Key::Left if is_picking => self.step(-1, 0),
            Key::Right if is_picking => self.step(1, 0),
            Key::Click { column, row } if self.picks_cells => {
                self.click = Some((column, row));
                Stdout.put(ASK_FOR_CURSOR);
                stdout::flush();
            }
            Key::CursorRow(row) => return self.finish_click(row),
            _ => {
                if self.is_picked && matches!(key, Key::Character(_)) {
                    self.keyboard.editor.set(String::new());
                }
                self.is_picked = false;
                self.keyboard.editor.press(key);
            }
        }
        false
    }

    fn step(&mut self, right: isize, down: isize) {
        self.bring_board_into_view();
        let schema = &self.prompt.game.schema;
        let (x, y) = self.named_cell().unwrap_or(self.keyboard.last_cell);
        self.pick((
            x.saturating_add_signed(right).min(schema.board_width - 1),
            y.saturating_add_signed(down).min(schema.board_height - 1),
        ));
    }

    fn finish_click(&mut self, cursor_row: usize) -> bool {
        let Some((column, row)) = self.click.take() else { return false };
        match self.screen.cell_at(column.saturating_sub(1), cursor_row.saturating_sub(row)) {
            Some(cell) => {
                self.pick(cell);
                true
            }
            None => {
                self.bring_board_into_view();
                false
            }
        }
    }

    fn pick(&mut self, (x, y): Position) {
        self.keyboard.editor.set(format!("({}, {})", x + 1, y + 1));
        self.is_picked = true;
    }

    fn named_cell(&self) -> Option<Position> {
        let (ty, mut words) = (self.prompt.question.ty, Words::new());
        let text = self.picks_cells.then(|| self.keyboard.editor.text())?;
        Parser::default().parse(&text, ty, &mut words).ok()?;
        let mut parts = words.as_value(ty).parts();
        let mut coordinate = |size: usize| match parts.next()?.head() {
            Head::Int(number) if (1..=size as i64).contains(&number) => Some(number as usize - 1),
            _ => None,
        };
        Some((coordinate(ty.schema.board_width)?, coordinate(ty.schema.board_height)?))
    }

    fn bring_board_into_view(&mut self) {
        if self.screen.needs_redraw() {
            self.close();
            self.open(true);
        }
    }

    fn open(&mut self, mut with_board: bool) {
        while tty::was_stopped() {
            tty::take();
            with_board = true;
        }
        if with_board {
            self.screen.redraw(&self.prompt.game.schema);
        }
        self.lead = self.screen.start_prompt(self.label);
        stdout::flush();
        tty::start_prompt(self.picks_cells);
    }

    fn close(&mut self) {
        self.draw(None);
        tty::end_prompt();
        self.screen.count_line();
    }

    fn draw(&mut self, lit: Option<Position>) {
        if lit != self.lit {
            for (cell, is_chosen) in [(self.lit, false), (lit, true)] {
                if let Some(cell) = cell {
                    self.screen.repaint(cell, is_chosen);
                }
            }
            self.lit = lit;
        }
        // The window may have shrunk since the prompt was opened.
        let columns = tty::window().columns;
        let lead = if width(self.lead) + 2 < columns { self.lead } else { SHORT_PROMPT };
        write!(Stdout, "\r{lead}");
        let room = columns.saturating_sub(width(lead) + 1);
        self.keyboard.editor.draw(&mut Stdout, room);
        stdout::flush();
    }
}
