//! What has been written. Output scrolls as any command's does, so the place of the last board
//! is known by counting lines.

use alloc::string::String;

use crate::{
    process::{
        stdout::{self, Stdout},
        system::tty,
    },
    schema::Schema,
    terminal::{
        Abilities, PLAIN, QUIET, Style, Window,
        grid::{Grid, Position},
        wrap,
    },
    text::{Sink, unicode::width},
    value::{Value, Words},
};

/// A prompt goes on a line of its own if it would leave less room than this to type in.
const ROOM_TO_TYPE: usize = 12;
pub const SHORT_PROMPT: &str = "> ";

pub struct Screen {
    pub abilities: Abilities,
    board: Option<Words>,
    earlier_board: Option<Words>,
    drawn: Option<Drawn>,
    has_written: bool,
}

struct Drawn {
    grid: Grid,
    window: Window,
    /// From the grid's first line to the cursor's.
    lines_down: usize,
}

impl Screen {
    pub fn new(abilities: Abilities) -> Self {
        Self { abilities, board: None, earlier_board: None, drawn: None, has_written: false }
    }

    pub fn say(&mut self, style: Style, mut text: &str) {
        let columns = tty::window().columns;
        while !text.is_empty() {
            self.abilities.paint(&mut Stdout, style, wrap::take_line(&mut text, columns));
            Stdout.put("\n");
            self.count_line();
        }
        stdout::flush();
    }

    /// Unlike [`Self::say`], it takes a line even for no text.
    pub fn say_line(&mut self, text: &str) {
        self.say(PLAIN, if text.is_empty() { "\n" } else { text });
    }

    pub fn count_line(&mut self) {
        self.has_written = true;
        if let Some(drawn) = &mut self.drawn {
            drawn.lines_down += 1;
        }
    }

    /// Gives what is left to put before the typing.
    pub fn start_prompt<'a>(&mut self, label: &'a str) -> &'a str {
        if width(label) + ROOM_TO_TYPE <= tty::window().columns {
            return label;
        }
        self.say(PLAIN, label);
        SHORT_PROMPT
    }

    pub fn has_board(&self) -> bool {
        self.board.is_some()
    }

    pub fn is_showing(&self, board: Value) -> bool {
        self.board.as_ref().is_some_and(|shown| shown.0 == board.bytes)
    }

    /// The next board's changes are marked against `board`.
    pub fn forget_all_but(&mut self, board: Option<Words>) {
        (self.board, self.drawn) = (board, None);
    }

    pub fn show(&mut self, board: Value) {
        self.earlier_board = self.board.replace(board.to_words());
        self.redraw(board.ty.schema);
    }

    /// Shows a board that no move led to, so with no marks.
    pub fn show_titled(&mut self, board: Value, title: &str) {
        self.say(PLAIN, title);
        self.has_written = title.is_empty() && self.has_written;
        self.forget_all_but(Some(board.to_words()));
        self.show(board);
    }

    /// Draws the last board again, below everything else.
    pub fn redraw(&mut self, schema: &Schema) {
        let Some(board) = &self.board else { return };
        let earlier = self.earlier_board.as_ref().map(|words| words.as_value(schema.board()));
        let window = tty::window();
        let grid = Grid::new(board.as_value(schema.board()), earlier, self.abilities, window);
        if self.has_written {
            Stdout.put("\n");
        }
        grid.draw(&mut Stdout);
        let legend = String::from(grid.legend());
        self.drawn = Some(Drawn { lines_down: grid.height(), grid, window });
        self.say(QUIET, &legend);
        self.has_written = true;
    }

    /// Whether [`Self::redraw`] would bring cells back within reach.
    pub fn needs_redraw(&self) -> bool {
        self.in_place().is_none_or(|Drawn { grid, window, lines_down }| {
            *lines_down >= window.rows && grid.height() + 4 < window.rows
        })
    }

    /// Resizing a window may move its lines.
    fn in_place(&self) -> Option<&Drawn> {
        self.drawn.as_ref().filter(|drawn| drawn.window == tty::window())
    }

    /// The cell in a screen column, from 0, some lines above the cursor.
    pub fn cell_at(&self, column: usize, lines_up: usize) -> Option<Position> {
        let drawn = self.reachable()?;
        drawn.grid.cell_at(column, drawn.lines_down.checked_sub(lines_up)?)
    }

    /// Repaints a cell where it stands, if it is in view. The cursor stays on its line.
    pub fn repaint(&self, cell: Position, is_chosen: bool) {
        let Some(Drawn { grid, window, lines_down }) = self.reachable() else { return };
        let (column, line) = grid.locate(cell);
        let lines_up = lines_down - line;
        if lines_up < window.rows {
            write!(Stdout, "\x1B[{lines_up}A\x1B[{}G", column + 1);
            grid.draw_cell(&mut Stdout, cell, is_chosen);
            write!(Stdout, "\x1B[{lines_up}B");
        }
    }

    /// The lines of a cell wider than the window wrap, and cannot be counted.
    fn reachable(&self) -> Option<&Drawn> {
        self.in_place().filter(|drawn| drawn.grid.width() <= drawn.window.columns)
    }
}
