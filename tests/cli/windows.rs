//! What only Windows asks of boglc.

use crate::DOUBLE;
use crate::support::{self, Folder, repository};
use std::process::Stdio;

#[test]
fn connect_four_is_compiled_and_played() {
    let (folder, source) = (Folder::empty(), repository("examples/connect-four.bgl"));
    folder.boglc(&[source.to_str().unwrap(), "-o", "four"]).succeeded();
    assert_eq!(folder.entries(), ["four.exe"]);
    assert_eq!(folder.play("four.exe", "1\n2\n1\n2\n1\n2\n1\n").last_line(), "RedWins");
}

#[test]
fn a_device_is_written_to_and_not_replaced() {
    let folder = Folder::with_game(DOUBLE);
    for emit in ["exe", "ir"] {
        folder.boglc(&["game.bgl", "--emit", emit, "-o", "NUL"]).succeeded();
    }
    assert_eq!(folder.entries(), ["game.bgl"]);
}

#[test]
fn a_source_is_spared_in_any_letter_case() {
    let folder = Folder::with_game(DOUBLE);
    let ran = folder.boglc(&["game.bgl", "--emit=loops", "-o", r".\GAME.BGL"]);
    ran.failed(2, "would overwrite the source file");
}

#[test]
fn a_game_that_is_being_played_is_not_harmed() {
    let folder = Folder::with_game(DOUBLE);
    folder.boglc(&["game.bgl"]).succeeded();
    let mut playing = folder.command(folder.path("game")).stdin(Stdio::piped()).spawn().unwrap();
    let replaced = folder.boglc(&["game.bgl", "--entry", "5"]);
    playing.kill().unwrap();
    playing.wait().unwrap();
    replaced.failed(2, "still being played");
    assert_eq!(folder.play("game", "4\n").succeeded(), "8\n");
    assert_eq!(folder.entries(), ["game.bgl", "game.exe"]);
}

#[test]
fn games_leave_nothing_in_the_temporary_folder() {
    let folder = Folder::with_game(&format!("{DOUBLE}-- >>> forever(1)\n-- 0\n"));
    let temporary = Folder::empty();
    for (arguments, said) in [
        (&["run", "game.bgl"][..], "8"),
        (&["repl"], "4"),
        (&["test", "game.bgl", "--timeout=0.2"], "no answer within"),
    ] {
        let mut command = folder.boglc_command(arguments);
        command.env("TMP", temporary.root());
        assert!(support::run(command, "4\r\n").stdout.contains(said), "{arguments:?}");
        assert!(temporary.entries().is_empty(), "{arguments:?}");
    }
}

#[test]
fn playtest_talks_to_its_games_over_pipes() {
    let source = repository("examples/tictactoe.bgl");
    let ran = Folder::empty().boglc(&["playtest", source.to_str().unwrap(), "--games", "1000"]);
    assert!(ran.succeeded().contains("XWins"), "{ran:#?}");
}
