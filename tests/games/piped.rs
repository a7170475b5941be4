//! Games with no terminal.

use crate::{MARKS, SUM, compiled, echo, on_each_target, play};

#[test]
fn boards_are_rows_and_the_result_is_the_last_line() {
    let expected = "X Empty Empty\nEmpty Empty Empty\n\nX O Empty\nEmpty Empty Empty\n\n\
                    X O Empty\nEmpty Empty X\n\n(2, [X, O, Empty; Empty, Empty, X])\n";
    let ran = play(&compiled(MARKS), &[], "\u{FEFF}(1, 1)\r\n\r\n2,1\r\n-- a comment\n3 2");
    assert_eq!((ran.succeeded(), &*ran.stderr), (expected, ""));
}

#[test]
fn errors_name_their_cause_and_place() {
    let cases = [
        ("0 100", "game.bgl:15: error: cannot divide by zero\n"),
        (
            "4 -1",
            "game.bgl:22: error: cannot place at (4, -1): it is outside the board, which is 3 by 2\n",
        ),
        ("1 200", "error: the recursion is too deep: `endless` keeps"),
        ("1 1", "game.bgl:22: error: the input ran out"),
        (
            "1 1\n\nundo",
            "game.bgl:22: error: input line 3 should be a pair such as (1, 2), not `undo`\n",
        ),
    ];
    on_each_target(MARKS, |folder, game| {
        for (input, message) in cases {
            folder.write("moves", input);
            folder.shell(&format!("{game} < moves")).failed(1, message);
        }
    });
}

#[test]
fn arguments_come_from_the_command_line_and_then_the_input() {
    let folder = compiled(SUM);
    assert_eq!(play(&folder, &["10", "-3"], "1\nquit").succeeded(), "8\n");
    assert_eq!(play(&folder, &["(10, -3)"], "Quit").succeeded(), "7\n");
    assert_eq!(play(&folder, &["10"], "20\nQuit").succeeded(), "30\n");
    play(&folder, &["10"], "").failed(1, "input ran out while the game was waiting for `second`");
    play(&folder, &["ten"], "").failed(2, "`first` should be a whole number, not `ten`");
    play(&folder, &["1", "2", "3"], "").failed(2, "Sum takes 2 arguments, but was given 3");
    play(&folder, &["--jsno"], "").failed(2, "there is no option `--jsno`");
}

#[test]
fn help_names_the_game_and_its_input() {
    let ran = play(&compiled(SUM), &["--help"], "");
    for part in ["Sum, a game", "[first] [second]", "input is a whole number, Quit or Épée."] {
        assert!(ran.succeeded().contains(part), "{ran:?}");
    }
}

#[test]
fn an_input_file_is_checked_before_anything_runs() {
    let folder = compiled(MARKS);
    folder.write("moves", "1 1\n2 1\n3 1\n–1 1\n");
    let ran = play(&folder, &["--input", "moves"], "");
    ran.failed(1, "input line 4 of moves should be a pair such as (1, 2). `–` is an en dash");
    assert_eq!(ran.stdout, "");
    play(&folder, &["--input", "missing"], "").failed(2, "missing: there is no such file");
    play(&folder, &["--input", "."], "").failed(2, "it is a folder");
}

#[test]
fn an_input_file_is_the_whole_queue() {
    let folder = compiled(SUM);
    folder.write("moves", "1\n");
    play(&folder, &["0", "0", "--input=moves"], "Quit\n").failed(1, "the input ran out");
}

#[test]
fn an_input_file_may_be_saved_in_any_usual_way() {
    let folder = compiled(SUM);
    let utf16 = "\u{FEFF}3\r\nE\u{301}pe\u{301}e\r\nQuit".encode_utf16().flat_map(u16::to_le_bytes);
    for bytes in [utf16.collect(), b"\xA03\r\xC9p\xE9e\rQuit\r".to_vec()] {
        folder.write("my moves.txt", bytes);
        assert_eq!(play(&folder, &["0", "0", "--input", "my moves.txt"], "").succeeded(), "6\n");
    }
}

#[test]
fn a_board_can_be_input() {
    let folder =
        echo("type Board = Array (2, 2) of Int & {Empty}\ntype Input = (Bool, Board) & {No}");
    let ran = play(&folder, &[], "true, [1, empty; -3, 4]");
    assert_eq!(ran.succeeded(), "(True, [1, Empty; -3, 4])\n");
}

#[test]
fn an_endless_line_is_refused() {
    echo("").shell("yes 1 | tr -d '\\n' | ./game").failed(1, "input line 1 is longer than 16 MiB");
}

#[test]
fn a_closed_pipe_ends_the_game_quietly() {
    let source = "game Forever
        type Board = Array (1, 1) of Int
        b : Board
        b!(x, y) = 0
        go : Board -> Int
        go(board) = go(place(input, board, (1, 1)))
        main : Int
        main = go(b)";
    let ran = compiled(source).shell("yes 7 | { ./game; echo status $? >&2; } | head -n 1");
    assert_eq!((&*ran.stdout, &*ran.stderr), ("7\n", "status 0\n"));
}

#[test]
fn a_full_disk_is_reported() {
    echo("").shell("echo 1 | ./game > /dev/full").failed(1, "output: the disk is full");
}
