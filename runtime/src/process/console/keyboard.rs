//! Reading a line key by key. Arrows and clicks only write into the line, and the cells that the
//! line names are lit, so picking and typing never disagree.

use alloc::{string::String, vec::Vec};

use super::{
    Asked, Prompt,
    screen::{SHORT_PROMPT, Screen},
};
use crate::{
    command::Command,
    literal::{Mistake, Parser, has_name},
    process::{
        stdout::{self, Stdout},
        system::tty,
    },
    terminal::{
        editor::Editor,
        form::Form,
        grid::Position,
        keys::{Key, Typed},
    },
    text::{Sink, lines::LineError, unicode::width},
    value::Words,
};

/// Each arrow, the symbol that it plays, and its step to the right and down.
pub const ARROWS: [(Key, &str, (isize, isize)); 4] = [
    (Key::Up, "Up", (0, -1)),
    (Key::Down, "Down", (0, 1)),
    (Key::Left, "Left", (-1, 0)),
    (Key::Right, "Right", (1, 0)),
];

/// What lasts from one prompt to the next.
#[derive(Default)]
pub struct Keyboard {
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
    /// Which of the line's cells the arrows are moving.
    picking: Option<usize>,
    lit: Vec<Position>,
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
            picking: None,
            lit: Vec::new(),
        };
        reading.open(false);
        let asked = reading.until_entered();
        reading.keyboard.editor.press(Key::End);
        if let Some(&cell) = reading.named_cells().last() {
            reading.keyboard.last_cell = cell;
        }
        reading.close();
        *line = self.editor.finish();
        asked
    }
}

/// A method that gives a `bool` says whether the line is ended.
impl<'a> Reading<'a> {
    fn until_entered(&mut self) -> Asked {
        loop {
            // A pasted line is drawn once, not once for each character.
            if !tty::has_keys_waiting() {
                self.draw(self.named_cells());
            }
            let is_ended = match tty::next() {
                Typed::Key(Key::Control(b'D')) if self.keyboard.editor.is_empty() => {
                    return Err(LineError::Ended);
                }
                Typed::Key(key) => self.press(key),
                Typed::Click { column, lines_up } => {
                    self.picks_cells && self.click(column, lines_up)
                }
                Typed::Nothing => false,
                Typed::Resumed => {
                    tty::end_prompt();
                    self.lit.clear();
                    self.open(true);
                    false
                }
                Typed::HungUp => return Err(LineError::Ended),
            };
            if is_ended {
                return Ok(());
            }
        }
    }

    fn press(&mut self, key: Key) -> bool {
        match key {
            Key::Enter => return self.enter(),
            Key::Control(b'L') => {
                self.close();
                Stdout.put("\x1B[H\x1B[2J");
                self.open(true);
            }
            _ if let Some(&(_, symbol, step)) = ARROWS.iter().find(|arrow| arrow.0 == key) => {
                return self.arrow(key, symbol, step);
            }
            _ => {
                // Typing replaces a move that was picked whole, and fills the gap in any other.
                let was_picked = self.picking.take().is_some();
                if was_picked && matches!(key, Key::Character(_)) && self.form().is_complete() {
                    self.keyboard.editor.set(String::new());
                }
                self.keyboard.editor.press(key);
            }
        }
        false
    }

    fn arrow(&mut self, key: Key, symbol: &str, step: (isize, isize)) -> bool {
        let (mut form, ty) = (self.form(), self.prompt.question.ty);
        let is_open = self.picking.is_none() && form.is_faithful;
        if is_open && form.put_symbol(symbol) {
            return self.write(&form);
        }
        let wants_cell = is_open && form.first_empty_cell().is_some();
        if self.picks_cells && (step.0 == 0 || wants_cell || self.picking.is_some()) {
            self.step(form, step);
        } else if self.keyboard.editor.is_empty() && has_name(ty, symbol) {
            self.keyboard.editor.set(symbol.into());
            return true;
        } else {
            self.keyboard.editor.press(key);
        }
        false
    }

    /// A move with gaps is not played: Enter goes on to the next gap.
    fn enter(&mut self) -> bool {
        let (form, line) = (self.form(), self.keyboard.editor.text());
        let mut parser = Parser::default();
        parser.takes_starts = true;
        if line.is_empty() || !self.picks_cells || !form.is_faithful {
            return !line.is_empty();
        }
        let mut words = Words::new();
        let parsed = parser.parse(&line, self.prompt.question.ty, &mut words);
        let is_finished =
            matches!(parsed, Ok(()) | Err(Mistake::Unclosed(_) | Mistake::Unopened(_)));
        if is_finished || Command::parse(line.trim()).is_some() {
            return true;
        }
        let was_picking = self.picking.take().is_some();
        if form.first_empty_cell().is_some() {
            self.step(form, (0, 0));
            return false;
        }
        // With nothing left to do here, the line is sent to have its gap explained.
        self.write(&form) || !was_picking && self.keyboard.editor.text() == line
    }

    fn step(&mut self, mut form: Form, (right, down): (isize, isize)) {
        self.bring_board_into_view();
        let (schema, cell) = (&self.prompt.game.schema, self.cell_to_pick(&form));
        let from = form.cell(cell).or_else(|| form.positions().last());
        let (x, y) = from.unwrap_or(self.keyboard.last_cell);
        let x = x.saturating_add_signed(right).min(schema.board_width - 1);
        form.set_cell(cell, (x, y.saturating_add_signed(down).min(schema.board_height - 1)));
        self.write(&form);
        self.picking = Some(cell);
    }

    fn click(&mut self, column: usize, lines_up: usize) -> bool {
        let Some(position) = self.screen.cell_at(column, lines_up) else {
            self.bring_board_into_view();
            return false;
        };
        let mut form = self.form();
        form.set_cell(self.cell_to_pick(&form), position);
        self.picking = None;
        self.write(&form)
    }

    fn write(&mut self, form: &Form) -> bool {
        let (line, cursor) = form.line();
        self.keyboard.editor.set_around(line, cursor);
        form.is_complete()
    }

    fn cell_to_pick(&self, form: &Form) -> usize {
        self.picking.or_else(|| form.first_empty_cell()).unwrap_or(form.cell_count() - 1)
    }

    fn form(&self) -> Form<'a> {
        Form::read(self.prompt.question.ty, &self.keyboard.editor.text())
    }

    fn named_cells(&self) -> Vec<Position> {
        if self.picks_cells { self.form().positions().collect() } else { Vec::new() }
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
        self.draw(Vec::new());
        tty::end_prompt();
        self.screen.count_line();
    }

    fn draw(&mut self, lit: Vec<Position>) {
        if lit != self.lit {
            self.lit.iter().for_each(|&cell| self.screen.repaint(cell, false));
            lit.iter().for_each(|&cell| self.screen.repaint(cell, true));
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
