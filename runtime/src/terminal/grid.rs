//! A board drawn to fit a window, and where each cell is in the drawing.
//!
//! A grid gives up its rules first, then its full names, and at last is cut into bands of
//! columns, one below the other.

use alloc::{format, string::String};

use super::{Abilities, PLAIN, QUIET, Window, cells::Cells, repeat};
use crate::{
    text::{Sink, unicode::width},
    value::Value,
};

/// A column and a row, from 0.
pub type Position = (usize, usize);

/// Lines to leave for a prompt and a hint.
const SPARE_ROWS: usize = 3;

pub struct Grid {
    cells: Cells,
    abilities: Abilities,
    pub columns: usize,
    pub rows: usize,
    is_ruled: bool,
    columns_per_band: usize,
}

impl Grid {
    /// Cells that differ from `earlier` are marked.
    pub fn new(board: Value, earlier: Option<Value>, abilities: Abilities, window: Window) -> Self {
        let (columns, rows) = (board.ty.schema.board_width, board.ty.schema.board_height);
        let layout = |shorten| {
            let cells = Cells::new(board, earlier, abilities, shorten);
            let mut grid =
                Self { cells, abilities, columns, rows, is_ruled: true, columns_per_band: columns };
            grid.is_ruled =
                grid.width() <= window.columns && grid.height() + SPARE_ROWS <= window.rows;
            grid
        };
        let grid = layout(false);
        if grid.width() <= window.columns {
            return grid;
        }
        drop(grid);
        let mut grid = layout(true);
        let room = window.columns.saturating_sub(grid.margin());
        grid.columns_per_band = (room / grid.pitch()).clamp(1, columns);
        grid
    }

    pub fn legend(&self) -> &str {
        &self.cells.legend
    }

    pub fn width(&self) -> usize {
        self.margin() + self.columns_per_band * self.pitch()
    }

    pub fn height(&self) -> usize {
        self.columns.div_ceil(self.columns_per_band) * self.band_height()
    }

    /// The screen column and line of a cell's left edge, from the drawing's top left.
    pub fn locate(&self, (x, y): Position) -> (usize, usize) {
        let (band, x) = (x / self.columns_per_band, x % self.columns_per_band);
        let line = (y + 1) * self.row_pitch();
        (self.margin() + x * self.pitch(), band * self.band_height() + line)
    }

    /// The inverse of [`Self::locate`], for any part of a cell. Rules belong to no cell.
    pub fn cell_at(&self, column: usize, line: usize) -> Option<Position> {
        let (band, line) = (line / self.band_height(), line % self.band_height());
        let x = band * self.columns_per_band + column.checked_sub(self.margin())? / self.pitch();
        let y = (line / self.row_pitch()).checked_sub(1)?;
        let (left, top) = self.locate((x, y));
        let is_inside =
            x < self.columns && y < self.rows && top == band * self.band_height() + line;
        (is_inside && (left..left + self.cell_width()).contains(&column)).then_some((x, y))
    }

    pub fn draw(&self, out: &mut dyn Sink) {
        let [top, middle, bottom] = match self.abilities.unicode {
            true => [["┌", "┬", "┐", "─"], ["├", "┼", "┤", "─"], ["└", "┴", "┘", "─"]],
            false => [["+", "+", "+", "-"]; 3],
        };
        let mut first = 0;
        while first < self.columns {
            let band = first..(first + self.columns_per_band).min(self.columns);
            self.draw_column_numbers(out, band.clone());
            for y in 0..self.rows {
                self.draw_rule(out, if y == 0 { &top } else { &middle });
                self.draw_row(out, band.clone(), y);
            }
            self.draw_rule(out, &bottom);
            first = band.end;
        }
    }

    pub fn draw_cell(&self, out: &mut dyn Sink, (x, y): Position, is_chosen: bool) {
        let cell = &self.cells.all[y * self.columns + x];
        let spare = self.cell_width() - 2 - width(&cell.text);
        let indent = if cell.is_number { self.cells.number_width - cell.text.len() } else { 0 };
        let left = indent + (spare - indent) / 2;
        out.put(if is_chosen { "\x1B[7m" } else { "" });
        repeat(out, " ", left);
        out.put(if cell.has_changed { "[" } else { " " });
        self.abilities.paint(out, if is_chosen { PLAIN } else { cell.style }, &cell.text);
        out.put(if cell.has_changed { "]" } else { " " });
        repeat(out, " ", spare - left);
        out.put(if is_chosen { "\x1B[27m" } else { "" });
    }

    fn draw_column_numbers(&self, out: &mut dyn Sink, band: core::ops::Range<usize>) {
        let mut line = String::new();
        for x in band {
            let start = self.locate((x, 0)).0 + (self.cell_width() - digits(x + 1)) / 2;
            let gap = start - line.len();
            repeat(&mut line, " ", gap);
            write!(line, "{}", x + 1);
        }
        self.abilities.paint(out, QUIET, &line);
        out.put("\n");
    }

    fn draw_rule(&self, out: &mut dyn Sink, [left, cross, right, dash]: &[&str; 4]) {
        if !self.is_ruled {
            return;
        }
        let mut line = String::new();
        repeat(&mut line, " ", self.margin() - 1);
        for x in 0..self.columns {
            line.put(if x == 0 { left } else { cross });
            repeat(&mut line, dash, self.cell_width());
        }
        line.put(right);
        self.abilities.paint(out, QUIET, &line);
        out.put("\n");
    }

    fn draw_row(&self, out: &mut dyn Sink, band: core::ops::Range<usize>, y: usize) {
        let draw_bar = |out: &mut dyn Sink| {
            if self.is_ruled {
                self.abilities.paint(out, QUIET, if self.abilities.unicode { "│" } else { "|" });
            }
        };
        repeat(out, " ", digits(self.rows) - digits(y + 1));
        self.abilities.paint(out, QUIET, &format!("{} ", y + 1));
        draw_bar(out);
        for x in band {
            self.draw_cell(out, (x, y), false);
            draw_bar(out);
        }
        out.put("\n");
    }

    /// With room for a mark on each side, and for the column's number.
    fn cell_width(&self) -> usize {
        (self.cells.width + 2).max(digits(self.columns) + 1)
    }

    fn pitch(&self) -> usize {
        self.cell_width() + usize::from(self.is_ruled)
    }

    fn row_pitch(&self) -> usize {
        1 + usize::from(self.is_ruled)
    }

    fn margin(&self) -> usize {
        digits(self.rows) + 1 + usize::from(self.is_ruled)
    }

    fn band_height(&self) -> usize {
        (self.rows + 1) * self.row_pitch()
    }
}

fn digits(number: usize) -> usize {
    number.max(1).ilog10() as usize + 1
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{
        Parser, Words,
        schema::sample::{WORD, schema},
    };

    fn grid(content: Option<u64>, literal: &str, columns: usize) -> Grid {
        let (mut schema, mut words) = (schema(), Words::new());
        schema.content_type = content.unwrap_or(schema.content_type);
        Parser::default().parse(literal, schema.board(), &mut words).unwrap();
        let window = Window { columns, rows: 24 };
        Grid::new(words.as_value(schema.board()), None, Abilities::default(), window)
    }

    fn drawing(grid: &Grid) -> Vec<String> {
        let mut text = String::new();
        grid.draw(&mut text);
        text.lines().map(|line| line.trim_end().to_owned()).collect()
    }

    #[test]
    fn a_narrower_window_drops_the_rules_and_then_makes_bands() {
        let drawn = |columns| drawing(&grid(None, "X Empty; Empty Empty", columns));
        let rule = "  +---+---+";
        assert_eq!(drawn(11), ["    1   2", rule, "1 |[X]| . |", rule, "2 | . | . |", rule]);
        assert_eq!(drawn(10), ["   1  2", "1 [X] .", "2  .  ."]);
        assert_eq!(drawn(7), ["   1", "1 [X]", "2  .", "   2", "1  .", "2  ."]);
    }

    #[test]
    fn names_are_shortened_only_as_far_as_tells_them_apart() {
        let grid = grid(Some(WORD), "Rock Ab; AB Épée", 12);
        assert_eq!(drawing(&grid), ["   1   2", "1  R   Ab", "2  AB  É"]);
        assert_eq!(grid.legend(), "R=Rock  É=Épée  V=Việt  K=K한");
    }

    #[test]
    fn a_point_belongs_to_the_cell_drawn_there() {
        for columns in [7, 10, 11] {
            let grid = grid(None, "X O; O X", columns);
            let lines = drawing(&grid);
            assert_eq!(lines.len(), grid.height());
            let points = (0..20).flat_map(|line| (0..20).map(move |column| (column, line)));
            let hits: Vec<_> =
                points.filter_map(|(column, line)| grid.cell_at(column, line)).collect();
            assert_eq!(hits.len(), 4 * 3);
            for (x, y) in hits {
                let (column, line) = grid.locate((x, y));
                assert_eq!(&lines[line][column + 1..][..1], if x == y { "X" } else { "O" });
                assert_eq!(grid.cell_at(column + 2, line), Some((x, y)));
            }
        }
    }
}
