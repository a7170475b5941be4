//! Executables and objects as things to hand out.

use std::fs;

use crate::{
    MARKS, TARGETS, can_link, compiled_with,
    support::{self, Folder, has_tool},
};

const MOVES: &str = "printf '1 1\\n2 1\\n3 1\\n'";
pub const RESULT: &str = "(2, [X, O, X; Empty, Empty, Empty])";

fn targets() -> impl Iterator<Item = &'static str> {
    TARGETS.into_iter().filter(|target| can_link(target))
}

fn contains(bytes: &[u8], text: &str) -> bool {
    bytes.windows(text.len()).any(|window| window == text.as_bytes())
}

#[test]
fn tic_tac_toe_is_under_100_kib_and_names_no_folder() {
    let source = fs::read_to_string(support::repository("examples/tictactoe.bgl")).unwrap();
    for target in targets() {
        let game = compiled_with(&source, &["--target", target]).read("game");
        assert!(game.len() < 100 << 10, "{} bytes on {target}", game.len());
        for path in [env!("CARGO_MANIFEST_DIR"), ".cargo", ".rs\0", "/lib"] {
            assert!(!contains(&game, path), "{path} on {target}");
        }
    }
}

#[test]
fn the_same_source_gives_the_same_bytes_in_any_folder() {
    for target in targets() {
        for options in [&["--target", target][..], &["--target", target, "-g"]] {
            let [one, other] = [(); 2].map(|()| compiled_with(MARKS, options).read("game"));
            assert!(one == other, "{options:?}");
        }
    }
}

/// The commands are the manual's own.
#[test]
fn the_system_linker_links_the_object_and_the_runtime() {
    let manual = fs::read_to_string(support::repository("docs/distributing.md")).unwrap();
    let commands = manual.split("```").find(|block| block.contains("--emit runtime")).unwrap();
    let commands = commands.strip_prefix("sh").unwrap();
    for target in targets() {
        let (linker, emulator) = (format!("{target}-linux-gnu-ld"), format!("qemu-{target}"));
        if has_tool(&linker) && has_tool(&emulator) {
            let ran = Folder::with_game(MARKS).shell(&format!(
                "set -e; boglc() {{ \"$BOGLC\" \"$@\" --target {target}; }}; ld() {{ {linker} \"$@\"; }}
                {commands}
                {MOVES} | {emulator} ./game"
            ));
            assert_eq!((ran.last_line(), &*ran.stderr), (RESULT, ""));
        }
    }
}

#[test]
fn an_object_has_readable_names() {
    let object = compiled_with(MARKS, &["--emit", "obj"]).read("game");
    assert!(object.starts_with(b"\x7FELF") && contains(&object, "endless"));
}

#[test]
fn a_baseline_game_runs_on_the_oldest_processors() {
    let source = fs::read_to_string(support::repository("examples/reversi.bgl")).unwrap();
    for (target, oldest) in [("x86_64", "Nehalem"), ("aarch64", "cortex-a53")] {
        let emulator = format!("qemu-{target}");
        if can_link(target) && has_tool(&emulator) {
            let script = format!("{MOVES} | {emulator} -cpu {oldest} ./game");
            assert_eq!(
                compiled_with(MARKS, &["--target", target]).shell(&script).last_line(),
                RESULT
            );
            let script = format!("{emulator} -cpu {oldest} ./game");
            compiled_with(&source, &["--target", target]).shell(&script).failed(1, "input ran out");
        }
    }
}

#[test]
fn a_processor_that_lacks_a_feature_is_named_as_the_cause() {
    if !can_link("x86_64") || !has_tool("qemu-x86_64") {
        return;
    }
    for (wanted, processor, lacks) in [
        (
            "haswell",
            "Nehalem",
            "AVX, FMA, AVX2, BMI1, BMI2, LZCNT. A game compiled with `--cpu baseline`",
        ),
        ("baseline", "core2duo", "SSE4.1, SSE4.2, POPCNT. A game compiled with `--cpu x86-64`"),
    ] {
        let folder = compiled_with(MARKS, &["--target", "x86_64", "--cpu", wanted]);
        folder.shell(&format!("qemu-x86_64 -cpu {processor} ./game")).failed(1, lacks);
    }
    let folder = compiled_with(MARKS, &["--target", "x86_64", "--cpu", "x86-64"]);
    assert_eq!(
        folder.shell(&format!("{MOVES} | qemu-x86_64 -cpu qemu64 ./game")).last_line(),
        RESULT
    );
}

#[test]
fn gdb_stops_at_a_line_and_prints_a_backtrace() {
    if !has_tool("gdb") {
        return;
    }
    let folder = compiled_with(MARKS, &["-g", "-O0"]);
    folder.write("moves", "1 100\n");
    let ran = folder.shell(
        "gdb -nx -batch -iex 'set debuginfod enabled off' \
         -ex 'break game.bgl:15' -ex 'run < moves' -ex backtrace ./game",
    );
    let frames: Vec<_> = ran.stdout.lines().filter(|line| line.starts_with('#')).collect();
    let is_frame = |index: usize, name, line| {
        frames.get(index).is_some_and(|frame| frame.contains(name) && frame.ends_with(line))
    };
    assert!(is_frame(0, "check", "game.bgl:15") && is_frame(1, "turn", "game.bgl:22"), "{ran:#?}");
    assert!(ran.stdout.contains("if y == 100 then (1 / x, 1)"), "{ran:#?}");
}
