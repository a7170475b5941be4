use crate::support::{Folder, terminal::Terminal};
use crate::{DOUBLE, ILL_TYPED, WARNED};

#[test]
fn a_correct_program_gets_silence_and_no_files() {
    let folder = Folder::with_game(DOUBLE);
    let checked = folder.boglc(&["check", "game.bgl", "--deny-warnings"]);
    assert_eq!((checked.succeeded(), &*checked.stderr), ("", ""));
    assert_eq!(folder.entries(), ["game.bgl"]);
}

#[test]
fn options_choose_what_is_refused() {
    let folder = Folder::with_game(DOUBLE);
    folder.write("warned.bgl", WARNED);
    folder.boglc(&["check", "game.bgl", "--strict"]).failed(1, "%");
    folder.boglc(&["check", "game.bgl", "--entry", "treble(1)"]).failed(1, "treble");
    folder.boglc(&["check", "warned.bgl"]).failed(0, "warning");
    folder.boglc(&["check", "warned.bgl", "--deny-warnings"]).failed(1, "warning");
}

#[test]
fn every_named_file_is_checked() {
    let folder = Folder::with_game(DOUBLE);
    folder.write("wrong.bgl", ILL_TYPED);
    folder.boglc(&["check", "wrong.bgl", "game.bgl"]).failed(1, "wrong.bgl:4:8");
    folder.boglc(&["check", "absent.bgl", "wrong.bgl"]).failed(2, "wrong.bgl:4:8");
}

#[test]
#[cfg_attr(windows, ignore = "no file can have such a name")]
fn json_gives_one_object_a_line() {
    let folder = Folder::empty();
    let name = "odd \"name\".bgl";
    folder.write(name, ILL_TYPED);
    for command in [&["check", name][..], &[name], &["run", name]] {
        let ran = folder.boglc(&[command, &["--message-format", "json"]].concat());
        let [message] = &ran.json_messages()[..] else { panic!("{ran:#?}") };
        assert_eq!((ran.status, &message["severity"]), (Some(1), &"error".into()));
        assert_eq!(message["file"], name);
        assert_eq!((&message["line"], &message["column"]), (&4.into(), &8.into()));
    }
}

#[test]
fn json_covers_files_that_cannot_be_read() {
    let ran = Folder::empty().boglc(&["check", "absent.bgl", "--message-format", "json"]);
    let message = &ran.json_messages()[0];
    assert_eq!((ran.status, &message["code"]), (Some(2), &"file".into()));
    assert_eq!((&message["file"], &message["line"]), (&"absent.bgl".into(), &1.into()));
}

#[test]
fn the_code_of_a_message_has_a_lesson() {
    let folder = Folder::with_game(ILL_TYPED);
    let messages = folder.boglc(&["check", "game.bgl", "--message-format=json"]).json_messages();
    let code = messages[0]["code"].as_str().unwrap();
    assert!(folder.boglc(&["check", "--explain", code]).succeeded().contains(code));
    folder.boglc(&["check", "--explain", "nonsense"]).failed(2, "nonsense");
}

#[test]
#[cfg_attr(windows, ignore = "needs a pseudo-terminal")]
fn colour_follows_the_terminal_and_no_color() {
    let folder = Folder::with_game(ILL_TYPED);
    let coloured = |file, name, value| {
        let mut terminal = Terminal::start(folder.boglc_command(&["check", file]).env(name, value));
        terminal.wait_for("error");
        terminal.finish();
        terminal.raw.contains(&0x1b)
    };
    for file in ["game.bgl", "absent.bgl"] {
        assert!(coloured(file, "NO_COLOR", ""));
        assert!(!coloured(file, "NO_COLOR", "1"));
        assert!(!coloured(file, "TERM", "dumb"));
        assert!(!folder.boglc(&["check", file]).stderr.contains('\x1b'));
    }
}

#[test]
#[cfg_attr(windows, ignore = "no file can have such a name")]
fn a_file_name_cannot_steer_the_terminal() {
    let folder = Folder::empty();
    folder.write("a\x1b[2J.bgl", ILL_TYPED);
    for command in ["check", "test"] {
        let ran = folder.boglc(&[command, "a\x1b[2J.bgl", "b\x1b[2J.bgl"]);
        ran.failed(2, "b\\u{1b}[2J.bgl");
        assert!(!(ran.stdout + &ran.stderr).contains('\x1b'));
    }
}
