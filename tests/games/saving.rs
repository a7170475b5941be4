//! Saved games.

use crate::{
    MARKS, SUM, at_terminal, compiled, expect, play,
    terminal::{after_first_move, say},
};

/// Games saved in this form must load for ever.
const VERSION_1: &str = include_str!("fixtures/sum-version-1.txt");

#[test]
fn a_game_is_saved_in_the_committed_form() {
    let folder = compiled(SUM);
    let mut terminal = at_terminal(&folder, "./game 100");
    expect(&mut terminal, "number:");
    say(&mut terminal, "-20\r0x5\rsave ~/my game.txt", "Saved.");
    say(&mut terminal, "épée\r9\rundo\rsave my game.txt", "Saved.");
    assert_eq!(String::from_utf8(folder.read("my game.txt")).unwrap(), VERSION_1);
    assert_eq!(folder.entries(), ["game", "game.bgl", "my game.txt"]);
}

#[test]
fn version_1_is_replayed_and_played_on() {
    let folder = compiled(SUM);
    folder.write("saved", VERSION_1);
    let mut terminal = at_terminal(&folder, "./game --input saved");
    expect(&mut terminal, "Épée:");
    terminal.press("1\rQuit\r");
    assert_eq!(terminal.finish(), 0);
    expect(&mut terminal, "Result: 171");

    let finished = format!("{VERSION_1}Quit\n");
    assert_eq!(play(&folder, &[], &finished).succeeded(), "170\n");
    assert_eq!(play(&folder, &[], &finished.replace(' ', "\u{A0}")).succeeded(), "170\n");
    assert_eq!(play(&folder, &["0"], &finished).succeeded(), "-30\n");
}

#[test]
fn another_version_or_game_is_refused() {
    let folder = compiled(SUM);
    folder.write("newer", VERSION_1.replace("version 1", "version 3"));
    play(&folder, &["--input", "newer"], "")
        .failed(1, "version `3`, but this game reads only versions 1 and 2");
    folder.write("other", VERSION_1.replace("Sum", "Nim"));
    play(&folder, &["--input", "other"], "").failed(1, "a saved game of `Nim`, but this is `Sum`");
}

#[test]
fn a_faulting_move_in_a_file_is_taken_back() {
    let folder = compiled(MARKS);
    folder.write("moves", "1 1\n9 9\n2 2\n");
    let mut terminal = at_terminal(&folder, "./game --input moves");
    terminal.wait_for("(9, 9) was taken back. The rest of the file (1 move) was not played.");
    expect(&mut terminal, "(1, 2):");
    say(&mut terminal, "2 1", "1 │ X │[O]│ · │");
}

#[test]
fn a_failed_save_loses_nothing() {
    let folder = compiled(MARKS);
    folder.write("old", VERSION_1);
    let mut terminal = after_first_move(&folder, "ulimit -f 0; ./game");
    say(&mut terminal, "save game.bgl", "is not a saved game");
    say(&mut terminal, "save nowhere/x", "there is no such file or folder");
    say(&mut terminal, "save old", "the file is too large");
    say(&mut terminal, "save", "Say which file");
    assert_eq!((folder.read("game.bgl"), folder.read("old")), (MARKS.into(), VERSION_1.into()));
    assert_eq!(folder.entries(), ["game", "game.bgl", "old"]);
}

#[test]
fn saving_keeps_links_and_modes_and_ignores_stale_drafts() {
    let folder = compiled(MARKS);
    let script = "mkdir saves; : > saves/real; chmod 664 saves/real; umask 077
        ln -s real saves/near; ln -s saves/near link; ln -s saves/new dangling; ln -s loop loop
        : > saves/.saving-$$; exec ./game";
    let mut terminal = after_first_move(&folder, script);
    say(&mut terminal, "save link", "Saved.");
    say(&mut terminal, "save dangling", "Saved.");
    say(&mut terminal, "save loop", "go round in a circle");
    let ran = folder.shell("stat -c '%a %F' link saves/near saves/real; cat saves/real saves/new");
    let saved = "-- BoGL saved game, version 1: Marks\n(1, 1)\n";
    let files = "777 symbolic link\n777 symbolic link\n664 regular file\n";
    assert_eq!(ran.succeeded(), [files, saved, saved].concat());
}
