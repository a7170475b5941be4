//! Recursion without end, and games that want more memory than there is.

use crate::{SUM, compiled, compiled_with, on_each_target, play};

/// Each call of `fill` keeps a board of `side` by `side` bytes. It goes as deep as its input.
pub fn fill(side: usize) -> String {
    format!(
        "game Fill
        type Board = Array ({side}, {side}) of {{Wet, Dry}}
        dry : Board
        dry!(x, y) = Dry
        fill : (Board, Int) -> Board
        fill(b, n) =
          if n == 0 then b
          else let c = fill(place(Wet, b, (1, 1)), n - 1) in if c == b then b else c
        main : Int
        main = count(Wet, fill(dry, input))"
    )
}

pub const NO_BOARDS: [&str; 2] = ["--boards", "none"];

#[test]
fn a_gibibyte_is_too_much_only_past_a_million_calls() {
    let folder = compiled_with(&fill(33), &NO_BOARDS);
    assert_eq!(play(&folder, &[], "1000000").succeeded(), "1\n");
    // Had it gone on, it would have met the cap.
    let ran = folder.shell("ulimit -v 1800000; echo -1 | ./game");
    ran.failed(1, "game.bgl:6: error: the recursion is too deep: `fill`");
    assert!(!ran.stderr.contains("out of memory"), "{ran:?}");
}

#[test]
fn running_out_deep_in_a_recursion_names_the_function_and_can_be_taken_back() {
    let folder = compiled_with(&fill(200), &NO_BOARDS);
    let ran = folder.shell("ulimit -v 100000; echo -1 | ./game");
    ran.failed(1, "the recursion is too deep: `fill`");
    ran.failed(1, "The game ran out of memory");
    let ran = folder.shell("ulimit -v 100000; printf '%s\\n' -1 -1 500 | ./game --json");
    assert!(ran.succeeded().ends_with("\"value\":1}\n"), "{ran:?}");
}

#[test]
fn running_out_otherwise_is_only_that() {
    compiled_with(&fill(1000), &NO_BOARDS)
        .shell("ulimit -v 16000; echo 20 | ./game")
        .failed(1, "error: the game ran out of memory");
}

#[test]
fn the_stack_grows_to_a_million_calls() {
    let source = "game Deep
        depth : Int -> Int
        depth(n) = if n == 0 then 1 else (depth(n - 1) + 7) % 1000003
        main : Int
        main = depth(input)";
    on_each_target(source, |folder, game| {
        let ran = folder.shell(&format!("echo 1000000 | {game}"));
        assert_eq!(ran.succeeded(), format!("{}\n", 7_000_001 % 1_000_003));
    });
}

#[test]
fn the_function_blamed_for_recursion_is_not_its_helper() {
    let source = "game Deep
        depth : Int -> Int
        depth(n) = if n == 0 then 1 else 1 + 1 / depth(n - 1)
        endless : Int -> Int
        endless(n) = (if n % 64 == 0 then depth(300 + n % 7) else 1) / endless(n + 1)
        main : Int
        main = endless(input)";
    compiled(source).shell("ulimit -v 100000; echo 1 | ./game").failed(1, "`endless`");
}

#[test]
fn a_long_game_needs_no_memory_for_its_moves() {
    let script = "{ yes 1 | head -n 3000000; echo Quit; } | (ulimit -v 16000; ./game 0 0)";
    assert_eq!(compiled(SUM).shell(script).succeeded(), "3000000\n");
}
