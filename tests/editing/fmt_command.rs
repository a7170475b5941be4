//! `boglc fmt`, on files.

use crate::support::{Folder, repository};
#[cfg(unix)]
use std::{
    fs::{self, Permissions},
    os::unix::fs::{MetadataExt, PermissionsExt, symlink},
};

const UNTIDY: &str = "game G -- Café €\nv:Int\nv=1+2\n";
const TIDY: &str = "game G -- Café €\n\nv : Int\nv = 1 + 2\n";

#[test]
fn the_examples_are_formatted() {
    let examples = repository("examples");
    Folder::empty().boglc(&["fmt", "--check", examples.to_str().unwrap()]).succeeded();
}

#[test]
fn check_lists_files_and_changes_none() {
    let folder = Folder::with_game(UNTIDY);
    folder.write("tidy.bgl", TIDY);
    let checked = folder.boglc(&["fmt", "--check", "."]);
    assert_eq!((checked.status, &*checked.stdout.replace('\\', "/")), (Some(1), "./game.bgl\n"));
    assert_eq!(folder.read("game.bgl"), UNTIDY.as_bytes());
}

#[test]
fn a_syntax_error_leaves_that_file_alone_and_no_other() {
    let (folder, broken) = (Folder::with_game(UNTIDY), "game G\nv:Int\nv=(1+\n");
    folder.write("broken.bgl", broken);
    folder.boglc(&["fmt", "broken.bgl", "game.bgl"]).failed(1, "broken.bgl:3");
    assert_eq!(folder.read("broken.bgl"), broken.as_bytes());
    assert_eq!(folder.read("game.bgl"), TIDY.as_bytes());
    folder.boglc(&["fmt", "missing.bgl"]).failed(2, "no such file");
}

#[test]
fn standard_input_preludes_and_type_errors_are_formatted() {
    let piped = Folder::empty().boglc_with_input(&["fmt", "-"], "v:Int v=True");
    assert_eq!(piped.succeeded(), "v : Int\nv = True\n");
    if cfg!(unix) {
        Folder::empty().boglc_with_input(&["fmt", "/dev/stdin"], UNTIDY).failed(2, "use `-`");
    }
}

#[test]
fn a_file_is_written_back_as_it_was_saved() {
    let forms: [fn(&str) -> Vec<u8>; 7] = [
        |text| text.replace('\n', "\r\n").into(),
        |text| text.replace('\n', "\r").into(),
        |text| format!("\u{feff}{text}").into(),
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| {
            text.replace('é', "e").replace('€', "E").bytes().flat_map(|byte| [0, byte]).collect()
        },
        |text| format!("\u{feff}{text}").chars().flat_map(|c| u32::from(c).to_le_bytes()).collect(),
        |text| text.chars().map(|c| if c == '€' { 0x80 } else { c as u8 }).collect(),
    ];
    let folder = Folder::empty();
    for save in forms {
        folder.write("game.bgl", save(UNTIDY));
        folder.boglc(&["fmt", "game.bgl"]).succeeded();
        assert_eq!(folder.read("game.bgl"), save(TIDY));
    }
}

#[test]
fn bytes_that_are_not_text_are_not_lost() {
    let (folder, damaged) = (Folder::empty(), b"\xef\xbb\xbfgame   G -- \xff\n");
    folder.write("game.bgl", damaged);
    folder.boglc(&["fmt", "game.bgl"]).failed(2, "not text");
    assert_eq!(folder.read("game.bgl"), damaged);
}

#[test]
#[cfg(unix)]
fn writing_follows_links_and_keeps_permissions() {
    let folder = Folder::with_game(UNTIDY);
    let file = || folder.path("game.bgl").metadata().unwrap();
    fs::set_permissions(folder.path("game.bgl"), Permissions::from_mode(0o640)).unwrap();
    symlink("game.bgl", folder.path("link.bgl")).unwrap();
    folder.boglc(&["fmt", "link.bgl"]).succeeded();
    assert_eq!(folder.read("game.bgl"), TIDY.as_bytes());
    assert!(folder.path("link.bgl").is_symlink());
    assert_eq!(file().mode() & 0o777, 0o640);

    let written = file().ino();
    folder.boglc(&["fmt", "game.bgl"]).succeeded();
    assert_eq!(file().ino(), written, "a formatted file is not written again");
}

#[test]
#[cfg(unix)]
fn a_file_that_cannot_be_written_stays_whole() {
    let folder = Folder::with_game(UNTIDY);
    folder.shell("ulimit -f 0; $BOGLC fmt game.bgl").failed(2, "cannot write `game.bgl`");
    fs::set_permissions(folder.path("game.bgl"), Permissions::from_mode(0o444)).unwrap();
    folder.boglc(&["fmt", "game.bgl"]).failed(2, "read-only");
    assert_eq!(folder.read("game.bgl"), UNTIDY.as_bytes());
    assert_eq!(folder.entries(), ["game.bgl"]);
}
