use crate::support::Folder;
use crate::{DOUBLE, ILL_TYPED};

fn with_examples(examples: &str) -> Folder {
    Folder::with_game(&format!("{examples}{DOUBLE}"))
}

#[test]
fn values_inputs_and_errors_pass() {
    let folder = with_examples(
        "-- >>> (double(2), True)\n-- (4,True)\n\
         -- >>> main + main\n-- <<< 1\n-- <<< 20\n-- 42\n\
         -- >>> 1 / input\n-- <<< 0\n-- error: zero\n",
    );
    let report = "ok    game.bgl: 3 of 3 passed\n\n3 passed, 0 failed\n";
    assert_eq!(folder.boglc(&["test", "game.bgl"]).succeeded(), report);
    assert_eq!(folder.entries(), ["game.bgl"]);
}

#[test]
fn each_failure_shows_what_was_expected_and_what_came() {
    let folder = with_examples(
        "-- >>> main\n-- <<< 3\n-- 7\n\
         -- >>> double(1)\n-- error: zero\n\
         -- >>> double(1)\n-- 2\n\
         -- >>> double(3)\n",
    );
    let ran = folder.boglc(&["test", "game.bgl"]);
    assert_eq!(ran.status, Some(1));
    insta::assert_snapshot!(ran.stdout, @r"
    FAIL  game.bgl: 1 of 4 passed
          game.bgl:1: main
            input:    3
            expected: 7
            actual:   6
          game.bgl:4: double(1)
            expected: an error that mentions `zero`
            actual:   2
          game.bgl:8: double(3)
            expected: nothing: write the result on the next line
            actual:   6

    1 passed, 3 failed
    ");
}

#[test]
fn only_a_run_time_message_can_be_the_expected_error() {
    let folder = Folder::empty();
    let source = "game G\n-- >>> f(0)\n-- error: board\n-- >>> board\n-- error: board\n\
                  f : Int -> Int\nf(n) = 1 / n\n";
    folder.write("class/board.bgl", source);
    let ran = folder.boglc(&["test", "class"]);
    assert_eq!(ran.last_line(), "0 passed, 2 failed");
    assert!(ran.stdout.contains("zero") && ran.stdout.contains("does not compile"), "{ran:#?}");
}

#[test]
fn an_endless_example_is_stopped_and_the_next_is_tried() {
    let folder = with_examples("-- >>> forever(1)\n-- 0\n-- >>> forever(2)\n-- 0\n");
    let ran = folder.boglc(&["test", "game.bgl", "--timeout", "0.1"]);
    assert_eq!(ran.stdout.matches("no answer within the time limit of 0.1 s").count(), 2);
    for nonsense in ["0", "soon", "NaN", "1e99"] {
        folder.boglc(&["test", "game.bgl", "--timeout", nonsense]).failed(2, "above 0");
    }
}

#[test]
fn a_teacher_checks_a_class_against_one_file_of_examples() {
    let folder = Folder::empty();
    folder.write("class/marks.bgl", "-- >>> double(3)\n-- 6\n");
    folder.write("class/a/Game.BGL", format!("{DOUBLE}-- >>> 1\n-- 2\n"));
    folder.write("class/b.bgl", DOUBLE.replace("n * 2", "n + 2"));
    folder.write("class/c.bgl", ILL_TYPED);
    folder.write("class/notes.txt", "not a program");
    folder.write("class/._b.bgl", "left by a Mac");
    let ran = folder.boglc(&["test", "class", "--examples", "class/marks.bgl"]);
    ran.failed(1, "c.bgl:4:8");
    insta::assert_snapshot!(ran.stdout.replace('\\', "/"), @r"
    ok    class/a/Game.BGL: 1 of 1 passed
    FAIL  class/b.bgl: 0 of 1 passed
          class/marks.bgl:1: double(3)
            expected: 6
            actual:   5
    FAIL  class/c.bgl: does not compile
    skip  class/marks.bgl: skipped: it is the file of examples
    skip  class/notes.txt: skipped: its name does not end in .bgl

    files skipped: 2
    1 passed, 2 failed; programs that do not compile: 1
    ");
}

#[test]
fn having_nothing_to_test_is_said() {
    let folder = Folder::with_game(DOUBLE);
    folder.write("empty/notes.txt", "");
    assert!(folder.boglc(&["test", "game.bgl"]).succeeded().contains("game.bgl: no examples"));
    folder.boglc(&["test", "empty"]).failed(2, "no .bgl programs");
    folder.boglc(&["test", "game.bgl", "--examples", "game.bgl"]).failed(2, "has no examples");
}

#[test]
#[cfg_attr(windows, ignore = "needs a Unix shell")]
fn an_unreadable_program_does_not_stop_the_rest() {
    let folder = with_examples("-- >>> 1\n-- 1\n");
    let ran = folder.shell("mkfifo a.bgl; $BOGLC test absent.bgl .");
    ran.failed(2, "absent.bgl");
    ran.failed(2, "a.bgl`: it is not an ordinary file");
    assert_eq!(ran.last_line(), "1 passed, 0 failed");
}
