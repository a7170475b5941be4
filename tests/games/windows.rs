//! Games for Windows, under Wine.

use std::{fs, process::Command};

use boglc_codegen::Target;

use crate::{
    DICE, MARKS, SPIN, SUM,
    distribution::RESULT,
    expect,
    memory::{NO_BOARDS, fill},
    signals::interrupt_soon,
    support::{self, Folder, Ran, has_tool, platform::wine, terminal::Terminal},
    talking::{PLAYED, VERSION_2},
    terminal::{DOWN, PROMPT, RIGHT, find, say},
};

/// A folder with `source` and `game.exe`. If there is none, the test is skipped.
fn compiled_with(source: &str, options: &[&str]) -> Option<Folder> {
    if !Target::Windows.has_runtime() {
        support::skip("there is no runtime for Windows");
        return None;
    }
    let folder = Folder::with_game(source);
    folder.boglc(&[&["game.bgl", "--target", "windows"], options].concat()).succeeded();
    Some(folder)
}

/// As [`compiled_with`], where the game can also be run.
fn playable(source: &str, options: &[&str]) -> Option<Folder> {
    (cfg!(target_arch = "x86_64") && has_tool("wine")).then(|| compiled_with(source, options))?
}

fn command(folder: &Folder, program: &str) -> Command {
    let mut command = wine::command(folder.path(program)).unwrap();
    command.current_dir(folder.root()).env("LC_ALL", "C.UTF-8").env("TERM", "xterm-256color");
    command.env_remove("NO_COLOR");
    command
}

fn play(folder: &Folder, arguments: &[&str], input: impl Into<Vec<u8>>) -> Ran {
    let mut command = command(folder, "game.exe");
    command.args(arguments);
    support::run(command, input)
}

#[test]
fn tic_tac_toe_is_under_128_kib_imports_only_kernel32_and_is_always_the_same() {
    let source = fs::read_to_string(support::repository("examples/tictactoe.bgl")).unwrap();
    let compile = |options| compiled_with(&source, options).map(|folder| folder.read("game.exe"));
    let Some(game) = compile(&[]) else { return };
    assert!(game.starts_with(b"MZ") && game.len() < 128 << 10, "{} bytes", game.len());
    let text = String::from_utf8_lossy(&game).to_lowercase();
    assert!(text.matches(".dll").count() == 1 && text.contains("kernel32.dll"));
    assert!(compile(&[]) == Some(game) && compile(&["-g"]) == compile(&["-g"]));
}

#[test]
fn arguments_paths_and_powershells_input_are_understood() {
    let Some(folder) = playable(SUM, &[]) else { return };
    let utf16: Vec<u8> =
        "\u{FEFF}3\r\nÉpée\r\nQuit\r\n".encode_utf16().flat_map(u16::to_le_bytes).collect();
    folder.write("my 王 moves.txt", &utf16);
    assert_eq!(play(&folder, &["(1, 1)", "--input", "my 王 moves.txt"], "").succeeded(), "10\n");
    assert_eq!(play(&folder, &["1", "1"], utf16).succeeded(), "10\n");
    play(&folder, &["--input", "a\\\" é\\"], "").failed(2, "input file a\\\" é\\: ");
    play(&folder, &["--input", "missing"], "").failed(2, "there is no such file");
    play(&folder, &["--input", "."], "").failed(2, "it is a folder");
    play(&folder, &["1", "1"], "").failed(1, "the input ran out");
}

#[test]
fn seeds_mean_the_same_game() {
    let Some(folder) = playable(DICE, &[]) else { return };
    folder.write("saved", format!("{VERSION_2}1\n"));
    assert_eq!(play(&folder, &["--input", "saved"], "").succeeded(), PLAYED);
    let fresh = || play(&folder, &[], "1000000000\n1\n").stdout;
    assert_ne!(fresh(), fresh());
}

#[test]
fn recursion_is_caught_again_and_again_and_a_million_calls_fit() {
    let Some(folder) = playable(MARKS, &[]) else { return };
    let ran = play(&folder, &["--json"], "1 1\n1 200\n1 200\n2 1\n3 1\n");
    assert_eq!(ran.succeeded().matches("too deep: `endless`").count(), 2);
    assert!(ran.last_line().contains(RESULT));

    let Some(folder) = playable(&fill(9), &NO_BOARDS) else { return };
    assert_eq!(play(&folder, &[], "1000000").succeeded(), "1\n");
}

#[test]
fn a_game_alone_in_its_console_is_drawn_and_waits_for_a_key() {
    let Some(folder) = playable(MARKS, &[]) else { return };
    let mut terminal = Terminal::start(&command(&folder, "game.exe"));
    expect(&mut terminal, PROMPT);
    say(&mut terminal, "1 1", "1 │[X]│ · │ · │");
    let (row, column) = find(&terminal, "X]");
    assert_eq!(terminal.screen().cell(row, column).unwrap().fgcolor(), vt100::Color::Idx(9));
    say(&mut terminal, &[RIGHT, DOWN].concat(), "2 │ · │[O]│ · │");
    say(&mut terminal, "save é 1.txt", "Saved.");
    say(&mut terminal, "undo", "(2, 2) was taken back.");
    say(&mut terminal, "save é 1.txt", "Saved.");
    for name in ["NUL", "con", "game.bgl"] {
        say(&mut terminal, &format!("save {name}"), "is not a saved game");
    }
    assert_eq!(folder.read("é 1.txt"), b"-- BoGL saved game, version 1: Marks\n(1, 1)\n");
    assert_eq!(folder.entries(), ["game.bgl", "game.exe", "é 1.txt"]);
    terminal.press("2 1\r3 1\r");
    expect(&mut terminal, "the board above)\n\nPress any key to close this window.");
    terminal.press(" ");
    assert_eq!(terminal.finish(), 0);
}

#[test]
fn under_a_shell_a_click_plays_and_the_console_is_given_back() {
    const COMPILER: &str = "x86_64-w64-mingw32-gcc";
    let Some(folder) = playable(MARKS, &[]).filter(|_| has_tool(COMPILER)) else { return };
    folder.write("shell.c", include_str!("fixtures/shell.c"));
    folder.shell(&format!("{COMPILER} -Wall -Wextra -Werror shell.c -o shell.exe")).succeeded();
    for (keys, status) in [("\x03", "C000013A"), ("3 1\r", "0")] {
        let mut terminal = Terminal::start(&command(&folder, "shell.exe"));
        expect(&mut terminal, PROMPT);
        say(&mut terminal, "1 1", "2 │ · │ · │[O]│");
        terminal.press(keys);
        expect(&mut terminal, &format!("restored after {status}"));
    }
}

#[test]
fn control_c_names_the_function_that_is_running() {
    let Some(folder) = playable(SPIN, &[]) else { return };
    let mut terminal = Terminal::start(&command(&folder, "game.exe"));
    terminal.wait_for("spinning");
    interrupt_soon(&mut terminal);
    terminal.wait_for("game.bgl:3: stopped while `spin` was running.");
}

/// The commands are the manual's own.
#[test]
fn the_system_linker_links_the_object_and_the_runtime() {
    let linker = "x86_64-w64-mingw32-ld";
    let Some(folder) = playable(MARKS, &[]).filter(|_| has_tool(linker)) else { return };
    let manual = fs::read_to_string(support::repository("docs/distributing.md")).unwrap();
    let block = manual.split("```sh").find(|block| block.contains("runtime.obj")).unwrap();
    let commands = block.split("```").next().unwrap();
    let plays = || assert_eq!(play(&folder, &[], "1 1\n2 1\n3 1\n").last_line(), RESULT);
    folder
        .shell(&format!("set -e; rm game.exe; boglc() {{ \"$BOGLC\" \"$@\"; }}{commands}"))
        .succeeded();
    plays();

    // boglc's own linker reads COFF too, since that is what Rust on Windows makes of the runtime.
    folder.write("game.exe", Target::Windows.executable(&folder.read("game.obj"), false).unwrap());
    plays();
}

#[test]
fn gdb_finds_a_line_of_a_game() {
    let Some(folder) = playable(MARKS, &["-g", "-O0"]).filter(|_| has_tool("gdb")) else { return };
    let ran = folder.shell("gdb -nx -batch -ex 'info line game.bgl:15' game.exe");
    assert!(ran.stdout.contains("check+"), "{ran:#?}");
    assert_eq!(play(&folder, &[], "1 1\n2 1\n3 1\n").last_line(), RESULT);
}
