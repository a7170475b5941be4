//! Moves made with arrows, clicks and as few letters as will do.

use vt100::Color;

use crate::{
    at_terminal, compiled, echo, expect, play,
    support::terminal::Terminal,
    terminal::{DOWN, LEFT, RIGHT, UP, click, find, say},
};

/// Shows a board, and then each move.
fn start(input_type: &str) -> (crate::Folder, Terminal) {
    let folder = compiled(&format!(
        "game Pick
        type Action = {{Dig, Mark}}
        type Way = {{Up, Down, Left, Right}}
        type Cell = (Int, Int)
        type Board = Array (3, 2) of {{Black, White, Empty}}
        type Input = {input_type}
        b : Board
        b!(x, y) = Empty
        b!(1, 1) = Black
        b!(2, 1) = White
        go : Int -> Int
        go(n) = show \"got {{input}}\" in go(n + 1)
        main : Int
        main = show b in go(0)"
    ));
    let mut terminal = at_terminal(&folder, "./game");
    expect(&mut terminal, ":");
    (folder, terminal)
}

#[test]
fn an_action_is_typed_before_or_after_its_cell_is_picked() {
    let (_folder, mut terminal) = start("(Action, Int, Int)");
    say(&mut terminal, &format!("m{RIGHT}{DOWN}"), "got (Mark, 2, 2)");
    say(&mut terminal, &format!("{RIGHT}\rd"), "got (Dig, 3, 2)");
    terminal.press("mark");
    click(&mut terminal, "White");
    terminal.wait_for("got (Mark, 2, 1)");
}

#[test]
fn two_cells_are_picked_in_turn() {
    let (_folder, mut terminal) = start("(Cell, Cell) & {Pass}");
    say(&mut terminal, &format!("{DOWN}\r{RIGHT}{UP}"), "got ((1, 2), (2, 1))");
    say(&mut terminal, "3 2 1 1", "got ((3, 2), (1, 1))");
    say(&mut terminal, "p", "got Pass");
    click(&mut terminal, "White");
    click(&mut terminal, "Black");
    terminal.wait_for("got ((2, 1), (1, 1))");
}

#[test]
fn an_arrow_plays_its_direction() {
    let (_folder, mut terminal) = start("Way & {Pass}");
    terminal.press(&[LEFT, UP].concat());
    terminal.wait_for("got Up");
    terminal.wait_for("got Left");
    say(&mut terminal, &format!("pss{LEFT}{LEFT}a"), "got Pass");

    let (_folder, mut terminal) = start("(Cell, Way)");
    terminal.press(&[RIGHT, "\r", DOWN].concat());
    terminal.wait_for("got ((2, 1), Down)");
}

#[test]
fn the_start_of_a_symbol_is_enough_only_at_a_terminal() {
    let folder = echo("type Input = {Rock, Roll, Helper}");
    let mut terminal = at_terminal(&folder, "./game");
    expect(&mut terminal, "Helper:");
    say(&mut terminal, "ro", "`ro` could be Rock or Roll: type more of it.");
    say(&mut terminal, "help", "stop playing");
    terminal.press("ROL\r");
    expect(&mut terminal, "Result: Roll");
    play(&folder, &[], "Rol").failed(1, "input line 1 should be");
    assert!(play(&folder, &["--json"], "Rol").stdout.contains(r#""fatal":false"#));
}

#[test]
fn black_and_white_bring_their_own_background() {
    let (_folder, terminal) = start("Int");
    let colours = |text| {
        let (row, column) = find(&terminal, text);
        let cell = terminal.screen().cell(row, column).unwrap();
        [cell.fgcolor(), cell.bgcolor()]
    };
    assert_eq!(colours("Black"), [16, 244].map(Color::Idx));
    assert_eq!(colours("White"), [231, 244].map(Color::Idx));
    assert_eq!(colours("·"), [Color::Default; 2]);
}
