//! A long game needs no more memory than a short one.

use crate::compile;
use crate::support::Folder;
use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;

/// Most moves place on the only reference. Every thousandth also keeps the old board, which costs a
/// copy and frees the board kept before. Showing a board before the last read lets the test look
/// at the game while it waits.
const LONG_GAME: &str = "game LongGame
type Board = Array (100, 100) of Int

blank : Board
blank!(x, y) = 0

move : (Board, Int) -> Board
move(b, n) = place(n, b, (n % 100 + 1, n / 100 % 100 + 1))

turns : (Board, Board, Int) -> (Board, Board, Int)
turns(kept, b, n) = while n > 0 do (if n % 1000 == 0 then b else kept, move(b, n), n - 1)

main : (Int, Int, Int)
main = let (kept, b, n) = turns(blank, blank, input) in (input, b!(2, 1), kept!(2, 1))
";

fn peak_kib(folder: &Folder, moves: u32) -> u64 {
    let mut command = folder.command(folder.path("game"));
    let mut game = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let mut input = game.stdin.take().unwrap();
    let mut output = BufReader::new(game.stdout.take().unwrap()).lines().map(Result::unwrap);
    writeln!(input, "{moves}").unwrap();
    output.find(String::is_empty).expect("the board is shown");
    let status = std::fs::read_to_string(format!("/proc/{}/status", game.id())).unwrap();
    writeln!(input, "7").unwrap();
    assert_eq!(output.last().unwrap(), "(7, 1, 10001)");
    assert!(game.wait().unwrap().success());
    let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:")).unwrap();
    peak.trim_end_matches("kB").trim().parse().unwrap()
}

#[test]
fn ten_million_moves_run_in_flat_memory() {
    let folder = Folder::with_game(LONG_GAME);
    for options in ["-O0 --check-memory", "-O2 --check-memory", "-O2"] {
        compile(&folder, options).succeeded();
        let [short, long] = [100_000, 10_000_000].map(|moves| peak_kib(&folder, moves));
        assert!(long <= short + 256, "{options}: {short} KiB grew to {long} KiB");
    }
}

#[test]
fn a_chain_of_large_values_is_not_kept_whole() {
    let link = |at: usize| format!("c{at} : Board  c{at} = place({at}, c{}, ({at}, 1))\n", at - 1);
    let folder = Folder::with_game(&format!(
        "game Chain  type Board = Array (1000, 1000) of Int  c0 : Board  c0!(x, y) = x * 9876543210
         {}main : Int  main = c100!(input, 1)",
        (1..=100).map(link).collect::<String>()
    ));
    compile(&folder, "--boards none").succeeded();
    // The stack takes half of this, and each board 8 MB.
    assert_eq!(folder.shell("ulimit -v 131072 && echo 3 | ./game").succeeded(), "3\n");
}
