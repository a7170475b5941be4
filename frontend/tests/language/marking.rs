//! What marking needs: near misses of examples, and running around errors.

use boglc_frontend::eval::{self, Limits};
use boglc_frontend::source::Sources;
use boglc_frontend::{Entry, Request, check_around_errors, examples};

#[test]
fn a_mistyped_mark_gets_a_warning_and_prose_does_not() {
    let lines_of = |text: &str| {
        let mut sources = Sources::default();
        let file = sources.add("", text);
        let found = examples::near_misses(&sources, file);
        found.iter().map(|each| sources.line(each.span)).collect::<Vec<_>>()
    };
    for mark in
        ["-- >>", "– >>>", "—>>>", ">>>", "-- > > >", "-- »", "- >>>", "--- >>>", "# >>>", "-- >"]
    {
        assert_eq!(lines_of(&format!("\n{mark} f(2)\n-- <<< 1\n-- 4")), [2], "{mark}");
    }
    assert_eq!(lines_of("-- >>> f\n-- << 1\n-- 4\n\n-- <<< 2"), [2, 5]);
    let quiet =
        "-- >>> f\n-- <<< 1\n-- 4\n-- > 3 wins\n--> next\n  > f(2)\n-- >>>>>>>> x\n{-\n>>> f\n-}";
    assert_eq!(lines_of(quiet), [0_u32; 0]);
}

/// The value of `entry`, or the line of the error that it reaches.
fn around(text: &str, entry: &str) -> Result<String, u32> {
    let mut sources = Sources::default();
    let request = Request::new(sources.add("", text));
    let entry = Entry::Expression(sources.add("", entry));
    let checked = check_around_errors(&sources, &Request { entry, ..request });
    let program = checked.program.ok_or_else(|| sources.line(checked.diagnostics[0].span))?;
    Ok(eval::run(&program, &[], &[], Limits::default())
        .result
        .unwrap()
        .display(&program)
        .to_string())
}

#[test]
fn an_example_runs_unless_it_reaches_an_error() {
    let text = "Homework 3
type Fine = {A, B}
type Broken = {C, D
wrong : Int
wrong = True
twice : Int -> Int
twice(wrong) = wrong * 2
user : Int
user = twice(wrong)
cut : Int
cut = (1 +
isFull : Board -> Bool
isFull(b) = 0
type Board = Array (0, 1) of Fine
last : Fine
last = B";
    assert_eq!(around(text, "(twice(2), last)"), Ok("(4, B)".into()));
    for (entry, line) in [("C", 3), ("user", 5), ("cut", 11), ("width", 14)] {
        assert_eq!(around(text, entry), Err(line), "{entry}");
    }
    assert_eq!(around("game G\ndef random(n):\n  return 4", "random(6)"), Err(2));
    assert_eq!(around("game G\nb : Board\nb!(x, y) = 1\nb!(1 1) = 2", "b"), Err(4));
}

#[test]
fn a_player_is_a_value_of_the_input_type() {
    let checked = |player: &str| {
        let mut sources = Sources::default();
        let program = sources.add("", "game G\ntype Input = Int");
        let (request, player) =
            (Request { strict: true, ..Request::new(program) }, sources.add("", player));
        boglc_frontend::check_with_player(&sources, &request, player)
    };
    let (sound, player) = checked("random(3)");
    assert_eq!(sound.program.unwrap().definitions[player.unwrap()].name, "<player>");
    assert_eq!(checked("True").0.diagnostics[0].code.name(), "type-mismatch");
}
