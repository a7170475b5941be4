use crate::support::{self, Folder, terminal::Terminal};
use crate::{DOUBLE, ILL_TYPED, WARNED, game_file};

const ELF: &[u8] = b"\x7fELF";

#[test]
fn the_game_is_named_after_its_source_and_put_in_the_current_folder() {
    let folder = Folder::empty();
    folder.write("my games/twice over.txt", DOUBLE);
    let compiled = folder.boglc(&["my games/twice over.txt"]);
    assert_eq!((compiled.succeeded(), &*compiled.stderr), ("", ""));
    assert_eq!(folder.entries(), ["my games", &game_file("twice over")]);
    assert_eq!(folder.play("twice over", "21\n").succeeded(), "42\n");
}

#[test]
fn a_program_saved_by_the_classroom_editor_is_a_program() {
    for file in ["Nim.bgl.txt", "Nim.BGL.TXT"] {
        let folder = Folder::empty();
        folder.write(file, DOUBLE);
        folder.boglc(&[file]).succeeded();
        folder.boglc(&[file, "--emit=obj"]).succeeded();
        assert_eq!(folder.play("Nim", "1\n").succeeded(), "2\n");
        assert!(["Nim.o", "Nim.obj"].iter().any(|name| folder.path(name).exists()));
        assert!(
            !folder
                .boglc(&["run", file, "--", "--help"])
                .succeeded()
                .to_lowercase()
                .contains(".bgl")
        );
        folder.write("other.bgl", DOUBLE);
        folder.boglc(&["other.bgl", "-o", file]).failed(2, "would overwrite a BoGL program");
        folder.write(file, "game   G");
        assert!(folder.boglc(&["fmt", "--check", "."]).stdout.contains(file));
    }
    let folder = Folder::empty();
    folder.write("nim.bgl.txt", DOUBLE);
    for typed in ["nim", "nim.bgl"] {
        folder.boglc(&["run", typed]).failed(2, "did you mean `nim.bgl.txt`?");
    }
}

#[test]
fn an_entry_may_start_with_a_minus() {
    let folder = Folder::with_game(DOUBLE);
    folder.boglc(&["game.bgl", "--entry", "-double(2)", "-O0", "-o", "out"]).succeeded();
    assert_eq!(folder.play("out", "").succeeded(), "-4\n");
}

#[test]
fn a_failed_compile_leaves_the_old_game() {
    let folder = Folder::with_game(ILL_TYPED);
    folder.write(&game_file("game"), "old");
    folder.boglc(&["game.bgl"]).failed(1, "game.bgl:4:8");
    assert_eq!(folder.read(&game_file("game")), b"old");
    assert_eq!(folder.entries().len(), 2);
}

#[test]
fn warnings_stop_a_compile_only_when_denied() {
    let folder = Folder::with_game(WARNED);
    folder.boglc(&["game.bgl", "--deny-warnings"]).failed(1, "--deny-warnings");
    assert_eq!(folder.entries(), ["game.bgl"]);
    folder.boglc(&["game.bgl"]).failed(0, "warning");
    assert_eq!(folder.play("game", "").succeeded(), "7\n");
}

#[test]
fn each_text_stage_goes_to_standard_output_or_a_file() {
    let folder = Folder::with_game(DOUBLE);
    let mut texts = Vec::new();
    for stage in ["loops", "typed", "ir", "clif", "asm"] {
        let printed = folder.boglc(&["game.bgl", "-O0", "--emit", stage]).succeeded().to_owned();
        assert!(printed.contains("double") && !texts.contains(&printed), "{stage}: {printed}");
        let saved = folder.boglc(&["game.bgl", "-O0", "--emit", stage, "-o", "out"]);
        assert_eq!(saved.succeeded(), "");
        assert_eq!(folder.read("out"), printed.as_bytes());
        texts.push(printed);
    }
}

#[test]
fn early_stages_need_no_entry() {
    let folder = Folder::with_game("game G\nnext : Int -> Int\nnext(n) = n + 1\n");
    for stage in ["loops", "typed"] {
        assert!(folder.boglc(&["game.bgl", "--emit", stage]).succeeded().contains("next"));
    }
    folder.boglc(&["game.bgl"]).failed(1, "--entry");
}

#[test]
fn objects_are_made_for_the_target() {
    let folder = Folder::with_game(DOUBLE);
    for (target, elf_machine) in [("x86_64", 62), ("aarch64-unknown-linux-gnu", 183)] {
        folder.boglc(&["game.bgl", "--emit", "obj", "--target", target]).succeeded();
        let object = folder.read("game.o");
        assert_eq!((&object[..4], object[18]), (ELF, elf_machine));
    }
}

#[test]
fn windows_gets_its_own_endings() {
    let folder = Folder::with_game(DOUBLE);
    folder.boglc(&["game.bgl", "--target=x86_64-pc-windows-msvc", "--emit=obj"]).succeeded();
    assert!(folder.read("game.obj").starts_with(b"\x64\x86"));
    if !folder.boglc(&["--version"]).succeeded().contains("windows") {
        return support::skip("this boglc has no runtime for Windows");
    }
    folder.boglc(&["game.bgl", "--target=windows"]).succeeded();
    assert!(folder.read("game.exe").starts_with(b"MZ"));
}

#[test]
fn the_web_gets_a_page_or_a_bare_module() {
    let folder = Folder::with_game(DOUBLE);
    let compile =
        |options: &[&str]| folder.boglc(&[&["game.bgl", "--target=web"], options].concat());
    compile(&[]).succeeded();
    compile(&["--emit=obj"]).succeeded();
    assert!(folder.read("game.html").to_ascii_lowercase().starts_with(b"<!doctype html>"));
    assert!(folder.read("game.wasm").starts_with(b"\0asm"));
    assert!(compile(&["--emit=clif", "-O0"]).succeeded().contains("double"));
    for option in ["--emit=asm", "--emit=runtime", "-g", "--cpu=native"] {
        compile(&[option]).failed(2, "is for native games");
    }
    assert_eq!(folder.entries(), ["game.bgl", "game.html", "game.wasm"]);
}

#[test]
fn the_runtime_needs_no_program() {
    let folder = Folder::empty();
    folder.boglc(&["--emit", "runtime"]).succeeded();
    let (name, start) = if cfg!(windows) {
        ("windows.obj".into(), &b"\x64\x86"[..])
    } else {
        (format!("{}.o", std::env::consts::ARCH), ELF)
    };
    assert!(folder.read(&format!("bogl-runtime-{name}")).starts_with(start));
}

#[test]
#[cfg_attr(windows, ignore = "needs a Unix shell")]
fn machine_code_goes_to_standard_output_unless_that_is_a_terminal() {
    let folder = Folder::with_game(DOUBLE);
    let script = "$BOGLC game.bgl && $BOGLC game.bgl -o - >a && $BOGLC game.bgl -o /dev/stdout >>a";
    folder.shell(script).succeeded();
    assert!(folder.read("a") == folder.read("game").repeat(2));
    let mut terminal = Terminal::start(&folder.boglc_command(&["game.bgl", "-o", "-"]));
    terminal.wait_for("garble the terminal");
    assert_eq!(terminal.finish(), 2);
}

#[test]
fn the_same_source_gives_the_same_bytes_from_any_folder() {
    let source = "game G\nmain : Int\nmain = 7 / input\n";
    let (here, there) = (Folder::with_game(source), Folder::with_game(source));
    here.boglc(&["game.bgl"]).succeeded();
    there.boglc(&[there.path("game.bgl").to_str().unwrap()]).succeeded();
    assert!(here.read(&game_file("game")) == there.read(&game_file("game")));
}

#[test]
fn wrong_usage_is_explained() {
    let folder = Folder::with_game(DOUBLE);
    for (arguments, complaint) in [
        (&[][..], "Usage"),
        (&["--strict"], "name the program"),
        (&["chekc", "game.bgl"], "did you mean `check`?"),
        (&["play"], "error: there is no command `play`; to play a game, use `boglc run game.bgl`"),
        (&["play", "nim.bgl", "--input", "moves"], "use `boglc run nim.bgl`"),
        (&["build", "game.bgl"], "use `boglc game.bgl`"),
        (&["--strict", "run", "game.bgl"], "`run` must come first"),
        (&["game.bgl", "game"], "one file at a time"),
        (&["game.bgl", "-O7"], "possible values: 0, 2"),
        (&["game.bgl", "--target", "z80"], "aarch64"),
        (&["game.bgl", "--cpu", "abacus"], "abacus"),
        (&["game.bgl", "--emit", "java"], "loops"),
    ] {
        folder.boglc(arguments).failed(2, complaint);
    }
    assert_eq!(folder.entries(), ["game.bgl"]);
}

#[test]
fn the_version_lists_the_targets_that_can_be_linked() {
    let folder = Folder::with_game(DOUBLE);
    let version = folder.boglc(&["--version"]);
    assert!(version.succeeded().starts_with(concat!("boglc ", env!("CARGO_PKG_VERSION"), "\n")));
    for target in ["x86_64", "aarch64", "windows", "web"] {
        let links = folder.boglc(&["game.bgl", "--target", target]).status == Some(0);
        assert_eq!(version.stdout.contains(target), links, "{target}");
    }
}

#[test]
fn shells_get_completion_scripts() {
    for shell in ["bash", "zsh", "fish"] {
        let script = Folder::empty().boglc(&["completions", shell]);
        assert!(script.succeeded().contains("deny-warnings") && script.stdout.contains("repl"));
    }
}
