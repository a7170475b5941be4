//! Games on a pseudo-terminal.

use vt100::Color;

use crate::{
    MARKS, SUM, at_terminal, compiled, echo, expect, on_each_target,
    support::{Folder, terminal::Terminal},
};

pub const PROMPT: &str = "Type a pair such as (1, 2):";
pub const UP: &str = "\x1B[A";
pub const DOWN: &str = "\x1B[B";
pub const RIGHT: &str = "\x1B[C";
pub const LEFT: &str = "\x1B[D";

/// Types a line, and waits for `reply` and then the next prompt.
#[track_caller]
pub fn say(terminal: &mut Terminal, keys: &str, reply: &str) {
    let seen = terminal.text().matches(reply).count();
    terminal.press(&format!("{keys}\r"));
    terminal.wait_until(reply, |terminal| {
        let text = terminal.text();
        text.matches(reply).count() > seen && text.trim_end().ends_with([':', '>'])
    });
}

pub fn after_first_move(folder: &Folder, script: &str) -> Terminal {
    let mut terminal = at_terminal(folder, script);
    expect(&mut terminal, PROMPT);
    say(&mut terminal, "1 1", "[X]");
    terminal
}

/// The row and column of the last `text` on the screen.
pub fn find(terminal: &Terminal, text: &str) -> (u16, u16) {
    let screen = terminal.text();
    let (row, line) =
        screen.lines().enumerate().filter(|(_, line)| line.contains(text)).last().unwrap();
    (row as u16, line[..line.find(text).unwrap()].chars().count() as u16)
}

/// Clicks on the last `text`, and answers the game's question about the cursor as a terminal would.
pub fn click(terminal: &mut Terminal, text: &str) {
    click_beside(terminal, text, (0, 0));
}

fn click_beside(terminal: &mut Terminal, text: &str, (right, down): (u16, u16)) {
    terminal.wait_until("the mouse", |terminal| {
        terminal.screen().mouse_protocol_encoding() == vt100::MouseProtocolEncoding::Sgr
    });
    let (row, column) = find(terminal, text);
    let place = format!("\x1B[<0;{};{}", column + 1 + right, row + 1 + down);
    let earlier = terminal.raw.len();
    terminal.press(&format!("{place}M{place}m"));
    terminal.wait_until("a question", |terminal| {
        terminal.raw[earlier..].windows(4).any(|seen| seen == b"\x1B[6n")
    });
    let (row, column) = terminal.screen().cursor_position();
    terminal.press(&format!("\x1B[{};{}R", row + 1, column + 1));
}

#[test]
fn a_game_is_grids_and_prompts() {
    let expected = "\
Marks: type help for undo, save and more.
Type a pair such as (1, 2): 1 1

    1   2   3
  ┌───┬───┬───┐
1 │[X]│ · │ · │
  ├───┼───┼───┤
2 │ · │ · │ · │
  └───┴───┴───┘
Pick a cell with the arrows and Enter, click on it, or type (column, row).
Type a pair such as (1, 2): (2, 2)

    1   2   3
  ┌───┬───┬───┐
1 │ X │ · │ · │
  ├───┼───┼───┤
2 │ · │[O]│ · │
  └───┴───┴───┘
Type a pair such as (1, 2): (3, 1)

    1   2   3
  ┌───┬───┬───┐
1 │ X │ · │[X]│
  ├───┼───┼───┤
2 │ · │ O │ · │
  └───┴───┴───┘
Result: (2, the board above)";
    on_each_target(MARKS, |folder, game| {
        let mut terminal = after_first_move(folder, game);
        say(&mut terminal, &[LEFT, RIGHT, DOWN, DOWN].concat(), "[O]");
        terminal.press(&[UP, RIGHT, "\r"].concat());
        assert_eq!(terminal.finish(), 0);
        assert_eq!(terminal.text().trim_end(), expected);

        let colour = |text| {
            let (row, column) = find(&terminal, text);
            terminal.screen().cell(row, column).unwrap().fgcolor()
        };
        assert_eq!(["X │", "X]", "O │"].map(colour), [1, 1, 33].map(Color::Idx));
    });
}

#[test]
fn the_cell_that_the_line_names_is_lit_and_typing_replaces_a_pick() {
    let mut terminal = after_first_move(&compiled(MARKS), "./game");
    let (row, column) = find(&terminal, "[X]");
    let is_lit = |terminal: &Terminal, x: u16, y: u16| {
        terminal.screen().cell(row + 2 * y, column + 4 * x).unwrap().inverse()
    };
    terminal.press(RIGHT);
    terminal.wait_until("(2, 1) lit", |terminal| is_lit(terminal, 1, 0));
    terminal.press("3 2");
    expect(&mut terminal, "(1, 2): 3 2");
    assert!(is_lit(&terminal, 2, 1) && !is_lit(&terminal, 1, 0));
}

#[test]
fn a_click_picks_a_cell_even_after_messages() {
    let mut terminal = after_first_move(&compiled(MARKS), "./game");
    say(&mut terminal, "help", "stop playing");
    click_beside(&mut terminal, "[X]", (8, 2));
    terminal.wait_for("2 │ · │ · │[O]│");
}

#[test]
fn typos_and_faulting_moves_never_end_the_game() {
    let mut terminal = after_first_move(&compiled(MARKS), "./game");
    say(&mut terminal, "(2, 1", "A `(` is never closed.");
    say(
        &mut terminal,
        "9 9",
        "it is outside the board, which is 3 by 2 (game.bgl:22)\n(9, 9) was taken back.",
    );
    say(&mut terminal, "1 200", "(1, 200) was taken back.");
    terminal.press("2 1\r3 1\r");
    assert_eq!(terminal.finish(), 0);
    terminal.wait_for("1 │ X │ O │[X]│");
}

#[test]
fn undo_and_restart_go_back() {
    let mut terminal = after_first_move(&compiled(MARKS), "./game");
    say(&mut terminal, "2 1", "[O]");
    say(&mut terminal, "undo", "1 │[X]│ · │ · │");
    say(&mut terminal, "3 1", "1 │ X │ · │[O]│");
    say(&mut terminal, "restart", "Starting again.");
    say(&mut terminal, "undo", "There is no move to take back.");
    say(&mut terminal, "2 1", "1 │ · │[X]│ · │");
    terminal.press("quit\r");
    assert_eq!(terminal.finish(), 0);
}

#[test]
fn a_symbol_wins_over_a_command_and_lines_can_be_edited() {
    let folder = compiled(SUM);
    let mut terminal = at_terminal(&folder, "./game 1000");
    expect(&mut terminal, "For second, type a whole number:");
    say(&mut terminal, &format!("1x0{LEFT}\x7F0"), "number: 100\n");
    say(&mut terminal, &format!("{UP}\x01-"), "Épée: -100\n");
    say(&mut terminal, "Epée", "Did you mean Épée?");
    say(&mut terminal, "7", "Épée: 7\n");
    say(&mut terminal, ":undo", "7 was taken back.");
    terminal.press("quit\r");
    assert_eq!(terminal.finish(), 0);
    expect(&mut terminal, "Result: 1000");
}

#[test]
fn the_end_of_input_ends_the_game() {
    let mut terminal = after_first_move(&compiled(MARKS), "./game");
    terminal.press("\x04");
    assert_eq!(terminal.finish(), 1);
    terminal.wait_for("(1, 2):\ngame.bgl:22: error: the input ran out");
}

#[test]
fn a_dumb_terminal_gets_no_escapes() {
    let mut terminal = after_first_move(&compiled(MARKS), "TERM=dumb ./game");
    say(&mut terminal, "9 9", "was taken back");
    terminal.wait_for("1 |[X]| . | . |");
    assert!(terminal.raw.iter().all(|&byte| byte.is_ascii() && byte != 0x1B));
}

#[test]
fn no_color_leaves_the_marks() {
    let terminal = after_first_move(&compiled(MARKS), "NO_COLOR=1 ./game");
    let raw = String::from_utf8_lossy(&terminal.raw);
    let ends: String = raw
        .split("\x1B[")
        .skip(1)
        .filter_map(|rest| rest.chars().find(char::is_ascii_alphabetic))
        .collect();
    assert!(!ends.contains('m'), "{raw:?}");
}

#[test]
fn a_narrow_window_gets_short_lines() {
    let folder = echo("type Board = Array (5, 1) of {Red, Yellow, K王, Empty}\ntype Input = Board");
    let mut terminal = at_terminal(&folder, "stty cols 20; echo red yellow empty k王 red | ./game");
    assert_eq!(terminal.finish(), 0);
    assert_eq!(
        terminal.text().trim_end(),
        "   1  2  3  4  5\n1  R  Y  ·  K  R\nR=Red  Y=Yellow\nK=K王"
    );
}

#[test]
fn a_window_that_shrinks_gets_a_short_prompt_and_a_smaller_grid() {
    let mut terminal = after_first_move(&compiled(MARKS), "./game");
    let size = terminal.master.get_size().unwrap();
    terminal.master.resize(portable_pty::PtySize { cols: 12, ..size }).unwrap();
    terminal.press("3 1");
    expect(&mut terminal, "\n> 3 1");
    terminal.press(DOWN);
    expect(
        &mut terminal,
        "1 [X] .  .\n2  .  .  .\nType a pair\nsuch as (1,\n2):\n> (3, 2)"
            .replace('.', "·")
            .as_str(),
    );
}

#[test]
fn wide_characters_line_up_and_each_board_of_a_result_is_drawn() {
    let folder = echo("type Board = Array (2, 1) of Int & {K王}\ntype Input = (Board, Board)");
    let mut terminal = at_terminal(&folder, "echo '[k王, 7], [1, -10]' | ./game");
    assert_eq!(terminal.finish(), 0);
    let expected = "\
Board 1
     1     2
  ┌─────┬─────┐
1 │ K王 │  7  │
  └─────┴─────┘
Board 2
     1     2
  ┌─────┬─────┐
1 │   1 │ -10 │
  └─────┴─────┘
(board 1, board 2)";
    assert_eq!(terminal.text().trim_end(), expected);
}

#[test]
fn a_typo_is_forgiven_when_only_the_output_is_piped() {
    let folder = echo("");
    let mut terminal = at_terminal(&folder, "./game | sed 's/^/piped /'");
    terminal.press("x\r42\r");
    assert_eq!(terminal.finish(), 0);
    expect(&mut terminal, "`x` is not a whole number.\npiped 42");
}
