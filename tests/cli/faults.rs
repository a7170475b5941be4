//! An unhelpful machine: each fault is named, and nothing is lost or left behind.

use crate::DOUBLE;
use crate::support::{self, Folder, Ran};
use std::fs;
use std::os::unix::fs::{FileTypeExt, PermissionsExt, symlink};
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

/// Wraps a script to run in namespaces of its own, with `disk/` a file system of its own.
fn on_disk(folder: &Folder, mount_options: &str, script: &str) -> Option<String> {
    fs::create_dir_all(folder.path("disk")).unwrap();
    let mount = format!("mount -t tmpfs -o {mount_options} none disk");
    let wrap =
        |script| format!("unshare --map-root-user --mount sh -c '{mount} && {{ {script}; }}'");
    if folder.shell(&wrap("true")).status != Some(0) {
        support::skip("`unshare` cannot mount a file system here");
        return None;
    }
    Some(wrap(script))
}

fn with_disk(folder: &Folder, mount_options: &str, script: &str) -> Option<Ran> {
    Some(folder.shell(&on_disk(folder, mount_options, script)?))
}

#[test]
fn a_source_is_never_overwritten() {
    let folder = Folder::with_game(DOUBLE);
    folder.write("prelude", "-- nothing yet\n");
    folder.write("plain", DOUBLE);
    symlink("game.bgl", folder.path("soft")).unwrap();
    symlink(".", folder.path("here")).unwrap();
    fs::hard_link(folder.path("game.bgl"), folder.path("hard")).unwrap();
    for output in ["game.bgl", "./game.bgl", "soft", "hard", "here/game.bgl", "prelude"] {
        for emit in ["exe", "loops"] {
            let ran =
                folder.boglc(&["game.bgl", "--prelude=prelude", "--emit", emit, "-o", output]);
            ran.failed(2, "would overwrite the source file");
        }
    }
    folder.boglc(&["plain"]).failed(2, "name another with `-o`");
    folder.boglc(&["plain", "-o", "game.bgl"]).failed(2, "would overwrite a BoGL program");
    assert_eq!([folder.read("game.bgl"), folder.read("plain")], [DOUBLE.as_bytes(); 2]);
    assert_eq!(folder.read("prelude"), b"-- nothing yet\n");
}

#[test]
fn an_impossible_output_path_is_named() {
    let folder = Folder::with_game(DOUBLE);
    fs::create_dir(folder.path("game")).unwrap();
    symlink("loop", folder.path("loop")).unwrap();
    for (output, complaint) in [
        ("game", "`game`: it is a folder"),
        ("absent/game", "its folder does not exist"),
        ("absent/", "it is a folder"),
        ("game.bgl/game", "is a file, not a folder"),
        ("loop", "symbolic links"),
        (&"n".repeat(300), "too long"),
    ] {
        folder.boglc(&["game.bgl", "-o", output]).failed(2, complaint);
    }
    assert_eq!(folder.entries(), ["game", "game.bgl", "loop"]);
}

#[test]
fn a_link_is_written_through() {
    let folder = Folder::with_game(DOUBLE);
    symlink("real", folder.path("game")).unwrap();
    for _dangling_then_whole in 0..2 {
        folder.boglc(&["game.bgl"]).succeeded();
        assert!(folder.path("game").is_symlink());
        assert_eq!(folder.play("real", "1\n").succeeded(), "2\n");
    }
}

#[test]
fn a_pipe_or_a_device_is_written_to_and_not_replaced() {
    let folder = Folder::with_game(DOUBLE);
    let script = "mkfifo pipe; cat pipe >copy & $BOGLC game.bgl -o pipe && wait && $BOGLC game.bgl";
    folder.shell(script).succeeded();
    assert!(folder.path("pipe").metadata().unwrap().file_type().is_fifo());
    assert!(folder.read("copy") == folder.read("game"));

    // A mount point cannot be replaced, so even a broken boglc could not harm the real devices.
    let script = "touch null full && mount --bind /dev/null null && mount --bind /dev/full full \
                  && $BOGLC game.bgl -o null && $BOGLC game.bgl -o full";
    let Some(ran) = with_disk(&folder, "rw", script) else { return };
    ran.failed(2, "`full`: the disk is full");
}

#[test]
fn permissions_follow_the_umask_and_a_replaced_text() {
    let folder = Folder::with_game(DOUBLE);
    let script = "umask 027; touch text; chmod 600 text; \
                  $BOGLC game.bgl && $BOGLC game.bgl --emit obj && $BOGLC game.bgl --emit ir -o text";
    folder.shell(script).succeeded();
    let mode = |name| folder.path(name).metadata().unwrap().permissions().mode() & 0o777;
    assert_eq!(["game", "game.o", "text"].map(mode), [0o750, 0o640, 0o600]);
}

#[test]
fn a_full_disk_keeps_the_old_game() {
    let script = "echo old >disk/game; head -c 1000000 /dev/zero >disk/rest 2>/dev/null; \
                  $BOGLC game.bgl -o disk/game; echo $?; ls -A disk; cat disk/game";
    let Some(ran) = with_disk(&Folder::with_game(DOUBLE), "size=128k", script) else { return };
    ran.failed(0, "the disk is full");
    assert_eq!(ran.stdout, "2\ngame\nrest\nold\n");
}

#[test]
fn a_limit_on_file_size_is_no_signal() {
    let folder = Folder::with_game(DOUBLE);
    folder.shell("ulimit -f 1; $BOGLC game.bgl --emit runtime").failed(2, "limit on a file's size");
    assert_eq!(folder.entries(), ["game.bgl"]);
}

#[test]
fn a_read_only_disk_is_named() {
    let script = "$BOGLC game.bgl -o disk/game";
    let Some(ran) = with_disk(&Folder::with_game(DOUBLE), "ro", script) else { return };
    ran.failed(2, "read-only");
}

#[test]
fn games_run_whatever_the_temporary_folder_is_like() {
    let folder = Folder::with_game(DOUBLE);
    assert_eq!(folder.shell("TMPDIR=absent $BOGLC run game.bgl 5").succeeded(), "5\n");
    for options in ["noexec", "ro"] {
        let script = "export TMPDIR=$PWD/disk; cd disk; $BOGLC run ../game.bgl 5 && ls -A";
        let Some(ran) = with_disk(&folder, options, script) else { return };
        assert_eq!(ran.succeeded(), "5\n");
    }
}

/// Runs a command as on a system that refuses one call, as a hardened one or an odd mount may.
fn without_call(number: libc::c_long, mut command: Command) -> Ran {
    let step = |code: u32, jf, k| libc::sock_filter { code: code as u16, jt: 0, jf, k };
    let mut filter = [
        step(libc::BPF_LD | libc::BPF_W | libc::BPF_ABS, 0, 0),
        step(libc::BPF_JMP | libc::BPF_JEQ, 1, number as u32),
        step(libc::BPF_RET, 0, libc::SECCOMP_RET_ERRNO | libc::EACCES as u32),
        step(libc::BPF_RET, 0, libc::SECCOMP_RET_ALLOW),
    ];
    // SAFETY: between fork and exec the closure only makes system calls, on data that it owns.
    unsafe {
        command.pre_exec(move || {
            let program = libc::sock_fprog { len: 4, filter: filter.as_mut_ptr() };
            libc::prctl(libc::PR_SET_NO_NEW_PRIVS, 1_u64, 0_u64, 0_u64, 0_u64);
            match libc::prctl(libc::PR_SET_SECCOMP, libc::SECCOMP_MODE_FILTER as u64, &program) {
                0 => Ok(()),
                _ => Err(std::io::Error::last_os_error()),
            }
        })
    };
    support::run(command, "")
}

#[test]
fn a_game_that_cannot_run_from_memory_runs_from_a_folder() {
    let folder = Folder::with_game(&format!("{DOUBLE}-- >>> main\n-- <<< 4\n-- 8\n"));
    let shell = |script: &str| without_call(libc::SYS_memfd_create, folder.shell_command(script));
    let both = "export TMPDIR=$PWD; $BOGLC run game.bgl 5 && $BOGLC test game.bgl | tail -n 1";
    assert_eq!(shell(both).succeeded(), "5\n1 passed, 0 failed\n");
    assert_eq!(folder.entries(), ["game.bgl"]);

    let script = "export TMPDIR=$PWD/disk; $BOGLC run game.bgl 5; \
                  cd disk; $BOGLC run ../game.bgl 6; echo $?; ls -A";
    let Some(script) = on_disk(&folder, "noexec", script) else { return };
    let ran = shell(&script);
    ran.failed(0, "a folder that allows execution");
    assert_eq!(ran.stdout, "5\n2\n");
}

#[test]
fn fmt_keeps_permissions_where_they_cannot_be_set() {
    for untidy in ["game G v:Int v=1", "game   G\n\n\n\nv   :   Int\nv   =   1\n"] {
        let folder = Folder::with_game(untidy);
        fs::set_permissions(folder.path("game.bgl"), fs::Permissions::from_mode(0o604)).unwrap();
        without_call(libc::SYS_fchmod, folder.boglc_command(&["fmt", "game.bgl"])).succeeded();
        assert_eq!(folder.read("game.bgl"), b"game G\n\nv : Int\nv = 1\n");
        assert_eq!(folder.path("game.bgl").metadata().unwrap().permissions().mode() & 0o777, 0o604);
        assert_eq!(folder.entries(), ["game.bgl"]);
    }
}

#[test]
fn a_search_follows_no_link_to_a_folder() {
    let folder = Folder::with_game(DOUBLE);
    symlink(".", folder.path("here")).unwrap();
    assert!(folder.boglc(&["test", "."]).succeeded().contains("here: skipped: it is a link"));
}

#[test]
fn running_out_of_memory_is_said_in_words() {
    let definitions = (0..100_000).map(|n| format!("v{n} : Int v{n} = {n} + 1\n"));
    let folder = Folder::with_game(&format!("game G\n{}", definitions.collect::<String>()));
    folder.shell("ulimit -d 16384; $BOGLC check game.bgl").failed(2, "ran out of memory");
}

#[test]
fn compiles_at_once_give_one_whole_game() {
    let folder = Folder::with_game(DOUBLE);
    let start = |entry| folder.boglc_command(&["game.bgl", "--entry", entry]).spawn().unwrap();
    let entries = ["1", "2", "3", "4", "5", "6"];
    for mut compile in entries.map(start) {
        assert!(compile.wait().unwrap().success());
    }
    assert!(entries.contains(&folder.play("game", "").succeeded().trim()));
    assert_eq!(folder.entries(), ["game", "game.bgl"]);
}

#[test]
fn a_game_that_is_being_played_can_be_replaced() {
    let folder = Folder::with_game(DOUBLE);
    folder.boglc(&["game.bgl"]).succeeded();
    let mut playing = folder.command(folder.path("game")).stdin(Stdio::piped()).spawn().unwrap();
    let replaced = folder.boglc(&["game.bgl", "--entry", "5"]);
    playing.kill().unwrap();
    playing.wait().unwrap();
    replaced.succeeded();
    assert_eq!(folder.play("game", "").succeeded(), "5\n");
}

/// Interrupts at moments spread over a compile. Whichever they turn out to be, the same must hold.
#[test]
fn ctrl_c_leaves_the_old_file_or_the_new_and_nothing_else() {
    let folder = Folder::with_game(DOUBLE);
    for emit in ["exe", "ir"] {
        let mut compile = folder.boglc_command(&["game.bgl", "--emit", emit, "-o", "out"]);
        let started = Instant::now();
        assert!(compile.env("TMPDIR", folder.root()).status().unwrap().success());
        let (duration, new) =
            (started.elapsed().min(Duration::from_millis(50)), folder.read("out"));
        for step in 0..40 {
            folder.write("out", "old");
            let mut child = compile.spawn().unwrap();
            std::thread::sleep(duration * step / 40);
            // SAFETY: the child has not been waited for, so the id is still its own.
            unsafe { libc::kill(child.id() as i32, libc::SIGINT) };
            let status = child.wait().unwrap();
            assert!(status.success() || status.signal() == Some(libc::SIGINT), "{status}");
            assert!([&b"old"[..], &new].contains(&&folder.read("out")[..]));
            assert_eq!(folder.entries(), ["game.bgl", "out"]);
        }
    }
}

#[test]
fn a_closed_pipe_ends_a_command_quietly_and_a_full_one_is_named() {
    let folder = Folder::with_game(DOUBLE);
    for arguments in
        [&["game.bgl", "--emit=ir"][..], &["test", "game.bgl"], &["completions", "zsh"]]
    {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let ended = folder.boglc_command(arguments).stdout(writer).output().unwrap();
        assert_eq!((ended.status.code(), &ended.stderr[..]), (Some(2), &b""[..]));
    }
    folder.shell("$BOGLC game.bgl --emit ir >/dev/full").failed(2, "the disk is full");
    assert_eq!(folder.shell("$BOGLC absent.bgl 2>/dev/full").status, Some(2));
}

#[test]
fn an_unreadable_source_is_named() {
    let folder = Folder::with_game(DOUBLE);
    fs::create_dir(folder.path("games")).unwrap();
    folder.boglc(&["absent.bgl"]).failed(2, "`absent.bgl`: there is no such file");
    folder.boglc(&["run", "game"]).failed(2, "did you mean `game.bgl`?");
    folder.boglc(&["game.bgl", "--prelude", "absent"]).failed(2, "`absent`: there is no such file");
    for path in ["games", "games/", ".", "/"] {
        folder.boglc(&[path]).failed(2, "it is a folder");
    }
    folder.boglc(&["game.bgl"]).succeeded();
    folder.boglc(&["run", "game"]).failed(2, "it is a compiled program");
}

#[test]
fn huge_and_endless_sources_are_refused_under_a_memory_cap() {
    let folder = Folder::with_game(DOUBLE);
    fs::File::create(folder.path("huge.bgl")).unwrap().set_len(1 << 36).unwrap();
    for command in ["huge.bgl", "check /dev/zero", "game.bgl --prelude /dev/zero"] {
        folder.shell(&format!("ulimit -v 4194304; $BOGLC {command}")).failed(2, "larger than");
    }
    folder.shell("ulimit -v 4194304; $BOGLC repl </dev/zero").failed(2, "too long");
}

#[test]
fn every_command_works_under_a_memory_cap() {
    let folder = Folder::with_game(&format!("{DOUBLE}-- >>> double(4)\n-- 8\n"));
    let script = "ulimit -v 4194304; $BOGLC game.bgl && echo 1 | ./game && $BOGLC run game.bgl 3 \
                  && echo 2+2 | $BOGLC repl && $BOGLC test game.bgl | tail -n 1";
    assert_eq!(folder.shell(script).succeeded(), "2\n3\n4\n1 passed, 0 failed\n");
}
