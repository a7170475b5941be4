//! The terminal is given back however a game ends.

use vt100::MouseProtocolMode;

use crate::{
    MARKS, SPIN, at_terminal, compiled, expect, on_each_target,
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

#[test]
fn control_c_names_the_function_that_is_running() {
    let showing = SPIN.replace("then 0 else spin", "then 0 else show n in spin");
    for (source, busy) in [(SPIN, "spinning"), (&showing, "\n7\n")] {
        on_each_target(source, |folder, game| {
            let mut terminal = at_terminal(folder, &format!("trap : INT; {game}; echo status $?"));
            terminal.wait_until(busy, |terminal| {
                String::from_utf8_lossy(&terminal.raw).replace('\r', "").contains(busy)
            });
            interrupt_soon(&mut terminal);
            terminal.wait_for("status 130");
            terminal.wait_for("game.bgl:3: stopped while `spin` was running.\nTo see why");
        });
    }
}

#[test]
fn control_c_at_a_prompt_blames_nothing() {
    let mut terminal = after_first_move(&compiled(MARKS), "./game");
    terminal.press("\x03");
    terminal.finish();
    assert!(!terminal.text().contains("running"));
}

/// Nothing shows that a game has gone on from its last `show`, so it is given a moment.
pub fn interrupt_soon(terminal: &mut Terminal) {
    std::thread::sleep(std::time::Duration::from_millis(500));
    terminal.press("\x03");
}
