//! The terminal is given back however a game ends.

use vt100::MouseProtocolMode;

use crate::{
    MARKS, compiled, expect, on_each_target,
    support::{Folder, terminal::Terminal},
    terminal::{PROMPT, after_first_move, say},
};

/// A shell function that says whether the terminal's settings are as they were.
const COMPARE: &str = r#"before=$(stty -g)
    compare() { status=$?; [ "$before" = "$(stty -g)" ] && echo "restored after $status"; }"#;

fn start(folder: &Folder, game: &str) -> Terminal {
    let script = format!(
        "{COMPARE}; ulimit -c 0; trap : INT QUIT; sh -c 'echo $$ > pid; exec {game}'; compare"
    );
    let mut terminal = after_first_move(folder, &script);
    terminal.wait_until("the mouse", has_mouse);
    terminal
}

fn has_mouse(terminal: &Terminal) -> bool {
    terminal.screen().mouse_protocol_mode() != MouseProtocolMode::None
}

#[track_caller]
fn expect_restored(mut terminal: Terminal, status: i32) {
    terminal.finish();
    expect(&mut terminal, &format!("restored after {status}"));
    assert!(!has_mouse(&terminal));
}

#[test]
fn after_each_ending_that_keys_can_bring() {
    let folder = compiled(MARKS);
    for (keys, status) in
        [("2 1\r3 1\r", 0), ("quit\r", 0), ("\x04", 1), ("\x03", 130), ("\x1C", 131)]
    {
        let mut terminal = start(&folder, "./game");
        terminal.press(keys);
        expect_restored(terminal, status);
    }
}

#[test]
fn after_a_signal() {
    on_each_target(MARKS, |folder, game| {
        for (name, number) in [("HUP", 1), ("ABRT", 6), ("USR1", 10), ("TERM", 15)] {
            let terminal = start(folder, game);
            folder.shell(&format!("kill -{name} $(cat pid)")).succeeded();
            expect_restored(terminal, 128 + number);
        }
    });
}

#[test]
fn while_stopped_by_control_z() {
    let folder = compiled(MARKS);
    let script = format!("{COMPARE}; set -m; ./game; compare; read line; fg >/dev/null; compare");
    let mut terminal = after_first_move(&folder, &script);
    terminal.press("2");
    expect(&mut terminal, &format!("{PROMPT} 2"));
    terminal.press("\x1A");
    expect(&mut terminal, "restored after 148");
    assert!(!has_mouse(&terminal));

    terminal.press("\r");
    expect(&mut terminal, &format!("┘\n{PROMPT} 2"));
    say(&mut terminal, " 1", "1 │ X │[O]│ · │");
    terminal.press("quit\r");
    expect_restored(terminal, 0);
}
