//! A teacher marks a class.

use crate::support::{Folder, Ran, terminal::Terminal};
use crate::{DOUBLE, ILL_TYPED};
use serde_json::{Value, json};

const EXAMPLES: &str = "-- >>> double(3)\n-- 6\n-- >>> main\n-- <<< 1\n-- 2\n";

fn class_with(examples: &str, files: &[(&str, &str)]) -> Folder {
    let folder = Folder::empty();
    folder.write("marks.txt", examples);
    for (name, text) in files {
        folder.write(&format!("class/{name}"), text);
    }
    folder
}

fn mark(folder: &Folder, options: &[&str]) -> Ran {
    let arguments = ["test", "class", "--examples", "marks.txt", "--timeout", "100"];
    let ran = folder.boglc(&[&arguments, options].concat());
    let slashed = |text: String| text.replace(r"class\\", "class/").replace(r"class\", "class/");
    Ran { stdout: slashed(ran.stdout), stderr: slashed(ran.stderr), ..ran }
}

fn rows(ran: &Ran) -> Vec<Value> {
    serde_json::from_str(&ran.stdout).unwrap()
}

#[test]
fn every_visible_file_has_a_row_and_skipping_is_no_failure() {
    let files = [
        ("ann.BGL.txt", DOUBLE),
        ("dev.txt", DOUBLE),
        ("eve.docx", "PK\x03\x04"),
        ("fay.bogl", DOUBLE),
        ("notes.txt", "The game is due on Friday."),
        ("._ann.bgl", "left by a Mac"),
    ];
    let folder = class_with(EXAMPLES, &files);
    std::fs::create_dir(folder.path("class/ida")).unwrap();
    insta::assert_snapshot!(mark(&folder, &[]).succeeded(), @r"
    ok    class/ann.BGL.txt: 2 of 2 passed
    skip  class/dev.txt: skipped: it looks like a program, but its name does not end in .bgl; rename it, or name it on the command line
    skip  class/eve.docx: skipped: it is a document or an archive; save the program as plain text
    skip  class/fay.bogl: skipped: it looks like a program, but its name does not end in .bgl; rename it, or name it on the command line
    skip  class/ida: skipped: it is an empty folder
    skip  class/notes.txt: skipped: its name does not end in .bgl

    files skipped: 5
    2 passed, 0 failed
    ");
    folder.write("class/gus.bgl", r"{\rtf1 game G}");
    let ran = mark(&folder, &[]);
    assert_eq!(ran.status, Some(2));
    assert!(ran.stdout.contains("FAIL  class/gus.bgl: unreadable: it is a document"));
}

#[test]
fn a_near_miss_of_an_example_gets_a_warning() {
    let folder = Folder::with_game(&format!("{DOUBLE}-- >> double(2)\n-- 5\n"));
    let ran = folder.boglc(&["test", "game.bgl", "--deny-warnings"]);
    ran.failed(0, "game.bgl:12");
    assert!(ran.stdout.contains("no examples; lines that look like mistyped examples: 1"));
    let examples = format!("{EXAMPLES}– >>> double(1)\n– 2\n");
    mark(&class_with(&examples, &[("a.bgl", DOUBLE)]), &[]).failed(0, "marks.txt:6");
}

#[test]
fn a_bad_example_is_understood_or_blamed_on_its_file() {
    let examples = "-- >>> 1 < 2\n-- true\n-- >>> double(-1)\n-- −2  -- a minus\n\
                    -- >>> double(3)\n-- 3 + 3\n-- >>> double(3\n-- 6\n-- >>> double(4)\n";
    let ran = mark(&class_with(examples, &[("a.bgl", DOUBLE)]), &[]);
    for line in [5, 7, 9] {
        ran.failed(1, &format!("marks.txt:{line}: no program can pass this example"));
    }
    let report = "ok    class/a.bgl: 2 of 2 passed\n\nexamples left out: 3\n2 passed, 0 failed\n";
    assert_eq!(ran.stdout, report);
}

#[test]
fn keeping_going_costs_only_the_examples_that_reach_an_error() {
    let (mistyped, cut_short) = (DOUBLE.replace("(input)", "(True)"), DOUBLE.replace("% 7", "% ("));
    let folder = class_with(EXAMPLES, &[("a.bgl", &mistyped), ("b.bgl", &cut_short)]);
    let passed = |options| -> Vec<_> {
        let ran = mark(&folder, options);
        assert_eq!(ran.status, Some(1));
        rows(&ran).iter().map(|row| row["passed"].clone()).collect()
    };
    assert_eq!(passed(&["--report=json"]), [0, 0]);
    assert_eq!(passed(&["--report=json", "--keep-going"]), [1, 2]);
    let listed = mark(&folder, &["--keep-going"]).stdout;
    assert!(listed.contains("a.bgl: does not compile, but 1 of 2 passed"), "{listed}");
    assert!(listed.contains("it needs line 11, which has an error"), "{listed}");
}

#[test]
fn json_says_what_each_example_gave() {
    let folder = class_with(EXAMPLES, &[("a.bgl", &DOUBLE.replace("n * 2", "n + 1"))]);
    let row = rows(&mark(&folder, &["--report", "json"])).remove(0);
    assert_eq!(
        [&row["file"], &row["passed"], &row["total"]],
        [&json!("class/a.bgl"), &json!(1), &json!(2)]
    );
    let first = json!({
        "line": 1, "expression": "double(3)", "inputs": [],
        "expected": "6", "actual": "4", "outcome": "failed",
    });
    assert_eq!((&row["examples"][0], &row["examples"][1]["outcome"]), (&first, &json!("passed")));
}

#[test]
fn csv_keeps_accents_and_holds_no_formula() {
    let folder = Folder::empty();
    folder.write("marks.txt", "-- >>> (double(3), 1)\n-- (6, 1)\n");
    let names = ["=1+1.bgl", "@Zoë, B.bgl", "a;=1.bgl"];
    names.iter().for_each(|name| folder.write(name, DOUBLE));
    let arguments = [&["test", "--examples=marks.txt", "--report=csv"][..], &names].concat();
    let table = "\u{FEFF}file,passed,total,status,note,\"example 1: (double(3), 1)\"\r\n\
                 '=1+1.bgl,1,1,passed,,passed\r\n\
                 \"'@Zoë, B.bgl\",1,1,passed,,passed\r\n\
                 \"a;'=1.bgl\",1,1,passed,,passed\r\n";
    assert_eq!(folder.boglc(&arguments).succeeded(), table);
    let saving = |file| folder.boglc(&[&arguments[..], &["-o", file]].concat());
    assert_eq!(saving("marks.csv").last_line(), "3 passed, 0 failed");
    assert_eq!(folder.read("marks.csv"), table.as_bytes());
    saving("marks.txt").failed(2, "would overwrite");
}

#[test]
fn rows_come_in_order_of_name_whichever_finishes_first() {
    let folder = class_with(
        "-- >>> double(3)\n-- 6\n",
        &[("00.bgl", &DOUBLE.replace("n * 2", "forever(n)"))],
    );
    (1..12).for_each(|number| folder.write(&format!("class/{number:02}.bgl"), DOUBLE));
    let ran =
        folder.boglc(&["test", "class", "--examples=marks.txt", "--timeout=0.5", "--report=json"]);
    let rows = rows(&ran);
    assert_eq!((rows.len(), &rows[0]["examples"][0]["outcome"]), (12, &json!("timeout")));
    assert!(rows.is_sorted_by_key(|row| row["file"].as_str()));
}

#[test]
#[cfg_attr(windows, ignore = "needs a pseudo-terminal")]
fn a_terminal_shows_progress_and_keeps_none_of_it() {
    let folder = class_with(EXAMPLES, &[("a.bgl", DOUBLE), ("b.bgl", DOUBLE)]);
    let mut terminal = Terminal::start(&folder.boglc_command(&["test", "class"]));
    assert_eq!(terminal.finish(), 0);
    assert!(String::from_utf8_lossy(&terminal.raw).contains("1 of 2 files"));
    assert!(!terminal.text().contains("files"), "{}", terminal.text());
}

#[test]
fn check_takes_folders() {
    let files = [("a.bgl", DOUBLE), ("p.bgl", "one : Int\none = 1\n"), ("notes.txt", "")];
    let folder = class_with("", &files);
    let check = || folder.boglc(&["check", "class", "--prelude", "class/p.bgl"]);
    assert_eq!((check().succeeded(), &*check().stderr), ("", ""));
    folder.write("class/dev.txt", DOUBLE);
    check().failed(0, "dev.txt`: it looks like a program");
    folder.write("class/b/game.bgl.txt", ILL_TYPED);
    check().failed(1, "game.bgl.txt:4:8");
}
