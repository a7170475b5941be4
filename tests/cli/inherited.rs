//! What boglc inherits from whoever starts it: streams, signals, limits and a user.

use crate::DOUBLE;
use crate::support::{self, BOGLC, Folder};
use std::fs::{self, Permissions};
use std::io::{self, Read, Write};
use std::os::fd::AsRawFd;
use std::os::unix::fs::{MetadataExt, PermissionsExt, chown};
use std::os::unix::process::CommandExt;
use std::process::Command;
use std::time::Duration;

const UNTIDY: &str = "game G v:Int v=1";
const TIDY: &str = "game G\n\nv : Int\nv = 1\n";
/// Users that own nothing else.
const PUPIL: u32 = 54_321;
const TEACHER: u32 = 54_322;

fn with_example() -> Folder {
    Folder::with_game(&format!("{DOUBLE}-- >>> double(4)\n-- 8\n"))
}

/// Both pipes are non-blocking. The input comes late, and the output is full at first.
fn on_non_blocking_pipes(mut command: Command, input: &str) -> (Option<i32>, Vec<u8>) {
    let ((their_input, mut keys), (mut printed, mut their_output)) =
        (io::pipe().unwrap(), io::pipe().unwrap());
    for end in [their_input.as_raw_fd(), their_output.as_raw_fd()] {
        // SAFETY: setting an open descriptor's flags touches no memory.
        unsafe { libc::fcntl(end, libc::F_SETFL, libc::O_NONBLOCK) };
    }
    let filling: usize = std::iter::from_fn(|| their_output.write(&[0; 4096]).ok()).sum();
    let mut child = command.stdin(their_input).stdout(their_output).spawn().unwrap();
    drop(command);
    let pause = || std::thread::sleep(Duration::from_millis(150));
    pause();
    let _ = keys.write_all(input.as_bytes());
    drop(keys);
    pause();
    let mut bytes = Vec::new();
    printed.read_to_end(&mut bytes).unwrap();
    (child.wait().unwrap().code(), bytes.split_off(filling))
}

#[test]
fn non_blocking_pipes_change_nothing() {
    let folder = with_example();
    let request = r#"{"jsonrpc":"2.0","id":1,"method":"initialize","params":{}}"#;
    let message = format!("Content-Length: {}\r\n\r\n{request}", request.len());
    for (arguments, input) in [
        (&["repl", "game.bgl"][..], "main\n4\n:t main\n"),
        (&["run", "game.bgl"], "4\n"),
        (&["explain", "game.bgl", "--eval", "main"], "4\n"),
        (&["fmt", "-"], UNTIDY),
        (&["game.bgl", "-o", "-"], ""),
        (&["lsp"], &message),
        (&["--help"], ""),
    ] {
        let usual = folder.boglc_with_input(arguments, input);
        let (status, bytes) = on_non_blocking_pipes(folder.boglc_command(arguments), input);
        assert!(
            !bytes.is_empty() && String::from_utf8_lossy(&bytes) == usual.stdout,
            "{arguments:?}"
        );
        assert_eq!(status, usual.status, "{arguments:?}");
    }
}

#[test]
fn games_are_waited_for_though_sigchld_was_ignored() {
    let folder = with_example();
    let ignoring = |arguments, input| {
        let mut command = folder.boglc_command(arguments);
        // SAFETY: between fork and exec the closure makes one system call.
        unsafe {
            command.pre_exec(|| {
                libc::signal(libc::SIGCHLD, libc::SIG_IGN);
                Ok(())
            })
        };
        support::run(command, input)
    };
    assert_eq!(ignoring(&["test", "game.bgl"], "").last_line(), "1 passed, 0 failed");
    let answered = ignoring(&["repl"], "1 + 1\n");
    assert_eq!((answered.succeeded(), &*answered.stderr), ("2\n", ""));
}

/// A folder that any user may enter, with a boglc that any may run. `None` unless this is root.
fn shared_folder() -> Option<Folder> {
    let folder = with_example();
    if chown(folder.path("game.bgl"), Some(PUPIL), Some(PUPIL)).is_err() {
        support::skip("only root can act as another user");
        return None;
    }
    fs::set_permissions(folder.root(), Permissions::from_mode(0o777)).unwrap();
    // Another thread's fork could hold the copy open for writing, if this process made it.
    assert!(folder.command("cp").args([BOGLC, "."]).status().unwrap().success());
    Some(folder)
}

#[test]
fn a_low_limit_is_named_and_is_no_bug() {
    let limits = [
        (libc::RLIMIT_NOFILE, (4..12).collect()),
        (libc::RLIMIT_FSIZE, vec![0, 4096, 1 << 16]),
        (libc::RLIMIT_AS, vec![1 << 27, 280 << 20, 1060 << 20]),
        (libc::RLIMIT_NPROC, (1..5).collect::<Vec<u64>>()),
    ];
    let folder = with_example();
    for (resource, amounts) in limits {
        // That limit does not bind root.
        let shared = (resource == libc::RLIMIT_NPROC).then(shared_folder).flatten();
        for amount in amounts {
            for arguments in
                [&["game.bgl"][..], &["run", "game.bgl", "1"], &["test", "game.bgl"], &["repl"]]
            {
                let mut command = folder.boglc_command(arguments);
                if let Some(shared) = &shared {
                    command = shared.command(shared.path("boglc"));
                    command.args(arguments).uid(PUPIL).gid(PUPIL);
                }
                let limit = libc::rlimit { rlim_cur: amount, rlim_max: amount };
                // SAFETY: between fork and exec the closure makes one system call.
                unsafe {
                    command.pre_exec(move || {
                        libc::setrlimit(resource, &limit);
                        Ok(())
                    })
                };
                let ran = support::run(command, "1\n");
                let is_named = ["ulimit", "out of memory"].iter().any(|w| ran.stderr.contains(w));
                let is_fair = ran.status == Some(0) && ran.stderr.is_empty()
                    || ran.status == Some(2) && is_named;
                assert!(is_fair, "{arguments:?} with limit {resource} at {amount}: {ran:#?}");
            }
        }
    }
}

#[test]
fn fmt_leaves_a_file_with_its_owner_and_heeds_who_may_write_it() {
    let Some(folder) = shared_folder() else { return };
    let path = folder.path("game.bgl");
    for (user, mode, text) in [(0, 0o640, TIDY), (TEACHER, 0o666, TIDY), (TEACHER, 0o644, UNTIDY)] {
        folder.write("game.bgl", UNTIDY);
        fs::set_permissions(&path, Permissions::from_mode(mode)).unwrap();
        let mut command = folder.command(folder.path("boglc"));
        command.args(["fmt", "game.bgl"]).uid(user).gid(user);
        let ran = support::run(command, "");
        assert_eq!(ran.status, Some(if text == TIDY { 0 } else { 2 }), "{ran:#?}");
        let file = path.metadata().unwrap();
        assert_eq!((file.uid(), file.gid(), file.mode() & 0o777), (PUPIL, PUPIL, mode));
        assert_eq!(folder.read("game.bgl"), text.as_bytes());
        assert_eq!(folder.entries(), ["boglc", "game.bgl"]);
    }
}
