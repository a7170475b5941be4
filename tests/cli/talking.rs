//! The commands, on programs that show and draw.

use crate::support::Folder;

const DICE: &str = "\
game Dice
-- >>> main
-- 566562
-- >>> main
-- 566562
main : Int
main = show \"Rolling {1 + 1} dice\" in random(1000000)

chatter : Int -> Int
chatter(n) = show \"still here\" in chatter(n)
";

#[test]
fn a_seed_means_the_same_draws_in_every_command() {
    let folder = Folder::with_game(DICE);
    let shown = "Rolling 2 dice\n566562\n";
    assert_eq!(folder.boglc(&["run", "game.bgl", "--seed", "1"]).succeeded(), shown);
    let answers = folder.boglc_with_input(&["repl", "game.bgl", "--seed=1"], "main\nmain\n");
    assert_eq!(answers.succeeded(), shown.repeat(2));
    assert_eq!(folder.boglc(&["test", "game.bgl"]).last_line(), "2 passed, 0 failed");
    let explained = |options: &[&str]| {
        folder.boglc(&[&["explain", "game.bgl", "main", "--eval"], options].concat()).stdout
    };
    assert!(explained(&[]).contains("566562"));

    let largest = ["--seed", "18446744073709551615"];
    let other = folder.boglc(&[&["run", "game.bgl"][..], &largest].concat());
    assert!(other.succeeded() != shown && explained(&largest).contains(other.last_line()));
    let tested = folder.boglc(&[&["test", "game.bgl"][..], &largest].concat());
    assert!(tested.stdout.contains(&format!("actual:   {}", other.last_line())), "{tested:#?}");
    folder.boglc(&["run", "game.bgl", "--seed", "18446744073709551616"]).failed(2, "--seed");
}

#[test]
fn an_example_that_shows_without_end_is_stopped() {
    let folder = Folder::with_game(DICE);
    folder.write("marks.txt", "-- >>> chatter(1)\n-- 1\n");
    let ran = folder.boglc(&["test", "game.bgl", "--examples=marks.txt", "--timeout=0.2"]);
    assert!(ran.stdout.contains("actual:   no answer within"), "{ran:#?}");
}

#[test]
fn a_program_that_shows_a_board_takes_over_the_display() {
    let folder = Folder::with_game(
        "game G\ntype Board = Array (2, 1) of Int\nb : Board\nb!(x, y) = 0\n\
         main : Int\nmain = show b in count(0, place(1, b, (1, 1)))\n",
    );
    assert_eq!(folder.boglc(&["run", "game.bgl"]).succeeded(), "0 0\n\n1\n");
    let asked = folder.boglc(&["run", "game.bgl", "--boards", "last"]);
    assert_eq!(asked.succeeded(), "0 0\n\n1 0\n\n1\n");
    assert_eq!(folder.boglc_with_input(&["repl", "game.bgl"], "main\n").succeeded(), "0 0\n\n1\n");
    folder.boglc(&["game.bgl"]).succeeded();
    assert_eq!(folder.play("game", "").succeeded(), "0 0\n\n1\n");
}
