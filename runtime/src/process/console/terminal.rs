//! Standard output is a terminal: grids, and prompts if standard input is one too.

use alloc::{format, string::String, vec::Vec};

use boglc_abi::Base;

use super::{
    Asked, Console, Prompt,
    keyboard::{ARROWS, Keyboard},
    screen::Screen,
};
use crate::{
    literal::{self, describe::Expected, write},
    process::{Stream, game::Question, stdout::Stdout, system::tty},
    schema::Schema,
    terminal::{ALERT, BOLD, PLAIN, QUIET, form::Form},
    text::{Printable, Sink, lines::Lines},
    value::{Head, Value, Words},
};

pub struct Terminal {
    screen: Screen,
    keyboard: Keyboard,
    lines: Lines,
    is_interactive: bool,
    has_escapes: bool,
    has_prompted: bool,
    has_offered_cells: bool,
}

impl Terminal {
    pub fn new() -> Self {
        let abilities = tty::abilities();
        Self {
            screen: Screen::new(abilities.unwrap_or_default()),
            keyboard: Keyboard::default(),
            lines: Lines::default(),
            is_interactive: Stream::Input.is_terminal(),
            has_escapes: abilities.is_some(),
            has_prompted: false,
            has_offered_cells: false,
        }
    }

    fn give_hints(&mut self, prompt: &Prompt, reads_keys: bool, picks_cells: bool) {
        let ty = prompt.question.ty;
        if !self.has_prompted {
            let is_taken = |(_, name): (Head, &str)| name.eq_ignore_ascii_case("help");
            let colon = if literal::names(ty).any(is_taken) { ":" } else { "" };
            let name = prompt.game.name;
            self.screen.say(QUIET, &format!("{name}: type {colon}help for undo, save and more."));
            if reads_keys && ARROWS.iter().any(|arrow| literal::has_name(ty, arrow.1)) {
                self.screen.say(QUIET, "An arrow key plays its direction.");
            }
        }
        if picks_cells && !self.has_offered_cells {
            let hint = if ty.elements().len() == 2 && ty.elements().all(|e| e.base() == Base::Int) {
                "Pick a cell with the arrows and Enter, click on it, or type (column, row)."
            } else {
                "The arrows and Enter, or a click, fill in a (column, row). Type anything else."
            };
            self.screen.say(QUIET, hint);
        }
        self.has_prompted = true;
        self.has_offered_cells |= picks_cells;
    }
}

impl Console for Terminal {
    fn is_interactive(&self) -> bool {
        self.is_interactive
    }

    fn board(&mut self, board: Value) {
        self.screen.show(board);
    }

    fn text(&mut self, text: &str) {
        self.screen.say_line(&format!("{}", Printable(text)));
    }

    fn result(&mut self, result: Value) {
        let (mut text, mut boards) = (String::new(), Vec::new());
        collect_boards(result, &mut boards);
        for (index, &board) in boards.iter().enumerate() {
            if boards.len() > 1 {
                self.screen.show_titled(board, &format!("Board {}", index + 1));
            } else if !self.screen.is_showing(board) {
                self.screen.show_titled(board, "");
            }
        }
        // A lone expression, as in the REPL, gives a bare value.
        if self.has_prompted {
            text.put("Result: ");
        } else if result.head() == Head::Board {
            return;
        }
        write_with_boards_named(&mut text, result, &mut (boards.len() > 1).then_some(0));
        self.screen.abilities.paint(
            &mut Stdout,
            if self.has_prompted { BOLD } else { PLAIN },
            &text,
        );
        Stdout.put("\n");
    }

    fn ask(&mut self, prompt: &Prompt, line: &mut String) -> Asked {
        if !self.is_interactive {
            return super::read_line(&mut self.lines, line);
        }
        let reads_keys = self.has_escapes && tty::take();
        let picks_cells = reads_keys
            && self.screen.has_board()
            && Form::read(prompt.question.ty, "").cell_count() > 0;
        self.give_hints(prompt, reads_keys, picks_cells);
        let label = label(prompt.question);
        if reads_keys {
            return self.keyboard.read_line(&mut self.screen, prompt, &label, picks_cells, line);
        }
        Stdout.put(self.screen.start_prompt(&label));
        super::read_line(&mut self.lines, line).inspect_err(|_| Stdout.put("\n"))
    }

    fn line_number(&self) -> u64 {
        self.lines.number().max(1)
    }

    fn note(&mut self, text: &str) {
        self.screen.say(PLAIN, text);
    }

    fn refuse(&mut self, text: &str) {
        self.screen.say(ALERT, text);
    }

    fn replayed(&mut self, question: Question, answer: Value) {
        if self.is_interactive {
            self.screen.say(PLAIN, &format!("{}{answer}", label(question)));
        }
    }

    fn rewound(&mut self, schema: &Schema, earlier: Option<Words>, last: Option<Words>) {
        match last.as_ref().map(|board| board.as_value(schema.board())) {
            Some(board) if self.screen.is_showing(board) => {}
            Some(board) => {
                self.screen.forget_all_but(earlier);
                self.screen.show(board);
            }
            None => self.screen.forget_all_but(None),
        }
    }
}

fn label(question: Question) -> String {
    let expected = Expected::brief(question.ty);
    match question.parameter {
        Some(name) => format!("For {name}, type {expected}: "),
        None => format!("Type {expected}: "),
    }
}

fn collect_boards<'a>(value: Value<'a>, boards: &mut Vec<Value<'a>>) {
    match value.head() {
        Head::Board => boards.push(value.as_board()),
        _ => value.parts().for_each(|part| collect_boards(part, boards)),
    }
}

/// `boards_named` is `None` if there is only one board to name.
fn write_with_boards_named(out: &mut String, value: Value, boards_named: &mut Option<usize>) {
    match (value.head(), boards_named) {
        (Head::Board, None) => out.put("the board above"),
        (Head::Board, Some(count)) => {
            *count += 1;
            write!(out, "board {count}");
        }
        (Head::Tuple, boards_named) => {
            for (index, part) in value.parts().enumerate() {
                out.put(if index == 0 { "(" } else { ", " });
                write_with_boards_named(out, part, boards_named);
            }
            out.put(")");
        }
        _ => write::literal(out, value.ty, &mut value.reader()),
    }
}
