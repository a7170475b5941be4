use crate::support::Folder;
use crate::{DOUBLE, ILL_TYPED};

#[test]
fn it_plays_the_entry_and_leaves_nothing() {
    let folder = Folder::with_game(DOUBLE);
    assert_eq!(folder.boglc_with_input(&["run", "game.bgl"], "4\n").succeeded(), "8\n");
    assert_eq!(folder.boglc(&["run", "game.bgl", "double(5)"]).succeeded(), "10\n");
    assert_eq!(folder.boglc(&["run", "game.bgl", "-double(3)", "-O0"]).succeeded(), "-6\n");
    assert_eq!(folder.boglc(&["run", "game.bgl", "--entry=-double(5)"]).succeeded(), "-10\n");
    folder.boglc(&["run", "game.bgl", "--json"]).failed(2, "no such option");
    assert_eq!(folder.entries(), ["game.bgl"]);
}

#[test]
fn a_level_is_never_taken_for_the_expression() {
    let folder = Folder::with_game(DOUBLE);
    let run =
        |words: &[&str]| folder.boglc_with_input(&[&["run", "game.bgl"], words].concat(), "4");
    for words in [&["-O0"][..], &["-O2"], &["-O=0"], &["-O", "0"], &["-gO0"]] {
        assert_eq!(run(words).succeeded(), "8\n");
    }
    assert_eq!(run(&["-O0", "-main"]).succeeded(), "-8\n");
    run(&["-O3"]).failed(2, "possible values: 0, 2");
}

#[test]
fn errors_of_the_program_and_of_the_game_give_status_one() {
    Folder::with_game(ILL_TYPED).boglc(&["run", "game.bgl"]).failed(1, "game.bgl:4:8");
    Folder::with_game(DOUBLE).boglc(&["run", "game.bgl"]).failed(1, "input");
}

#[test]
fn the_game_gets_its_arguments_and_input_file() {
    let folder = Folder::with_game("game G\nplay : Int -> Int\nplay(n) = n - input\n");
    folder.write("my moves", "3\n");
    let ran = folder.boglc(&["run", "game.bgl", "--input", "my moves", "--", "10"]);
    assert_eq!(ran.succeeded(), "7\n");
}

#[test]
fn boards_are_shown_as_asked() {
    let folder = Folder::with_game(
        "game G\ntype Board = Array (2, 1) of Int\nb : Board\nb!(x, y) = 0\n\
         main : Int\nmain = count(0, place(2, place(1, b, (1, 1)), (2, 1)))\n",
    );
    let shown = |which| folder.boglc(&["run", "game.bgl", "--boards", which]).stdout;
    assert_eq!(shown("each"), "1 0\n\n1 2\n\n0\n");
    assert_eq!(shown("last"), "1 2\n\n0\n");
    assert_eq!(shown("none"), "0\n");
}

#[test]
fn a_program_and_its_prelude_may_be_saved_as_utf_16_with_crlf() {
    let utf_16 = |text: &str| -> Vec<u8> {
        let text = format!("\u{FEFF}{}", text.replace('\n', "\r\n"));
        text.encode_utf16().flat_map(u16::to_le_bytes).collect()
    };
    let folder = Folder::empty();
    folder.write("game.bgl", utf_16("game G\n-- >>> main\n-- 5\nmain : Int\nmain = café + 1\n"));
    folder.write("prelude", utf_16("café : Int\ncafé = 4\n"));
    assert_eq!(folder.boglc(&["run", "game.bgl", "--prelude", "prelude"]).succeeded(), "5\n");
    let tested = folder.boglc(&["test", "game.bgl", "--prelude", "prelude"]);
    assert_eq!(tested.last_line(), "1 passed, 0 failed");
}

#[test]
#[cfg_attr(windows, ignore = "needs a Unix shell")]
fn a_program_may_come_through_a_pipe() {
    let ran = Folder::with_game(DOUBLE).shell("cat game.bgl | $BOGLC run /dev/stdin 'double(8)'");
    assert_eq!(ran.succeeded(), "16\n");
}
