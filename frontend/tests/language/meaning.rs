//! Corners of the language that the case files leave out.

use crate::support::{assert_examples_hold, compile};
use boglc_frontend::eval::{ErrorKind, Limits};
use boglc_frontend::loops_text;
use boglc_frontend::source::Sources;

fn transformed(text: &str) -> String {
    let mut sources = Sources::default();
    let file = sources.add("game.bgl", text);
    loops_text(&sources, file)
}

#[test]
fn the_loop_transformation_renames_without_capturing() {
    let text = "game G
f : (Int, Int) -> (Int, Int)
f(a, a') = while a < 9 do let b' = 2 in (a + b', a') -- kept
g : Int -> Int
g(n) = while n < 40 do n + (while n < 10 do n + 4)
-- >>> (f(0, 5), g(1))
-- ((10, 5), 40)
";
    let loops = transformed(text);
    let lines: Vec<_> = loops.lines().collect();
    assert_eq!(
        lines[2],
        "f(a, a') = let (a'2, a'') = (a, a') in while a'2 < 9 do let b' = 2 in (a'2 + b', a'') -- kept"
    );
    assert_eq!(
        lines[4],
        "g(n) = let n' = n in while n' < 40 do n' + (let n' = n in while n' < 10 do n' + 4)"
    );
    for text in [text, &loops, &transformed(&loops)] {
        assert_eq!(assert_examples_hold(text, true), 1);
    }
}

#[test]
fn typecase_is_a_keyword_only_before_of() {
    let text = "game G
typecase : Int -> Int
typecase(n) = n + 1
-- >>> typecase typecase(1) of (n : Int) -> typecase (n) of (m : Int) -> typecase(m)
-- 3
-- >>> if typecase(1) > 0 then typecase (1, 2) of (p : (Int, Int)) -> p # 2 else 0
-- 2
-- >>> typecase -1 of (b : Bool) -> 0 (n : Int) -> while n < 5 do n + 2
-- 5
-- >>> typecase typecase (1, 2) of (p : (Int, Int)) -> p # 1 of (n : Int) -> n
-- 1
-- >>> typecase (1) + if True then 1 else 2 of (n : Int) -> n
-- 2
-- >>> let is = 1 in is is Int
-- True
";
    assert_eq!(assert_examples_hold(text, false), 6);
}

#[test]
fn narrowing_follows_either_outcome_and_never_refuses_more() {
    let text = "game G
type AB = {A, B}
type T = Int & AB & {C}
type Pair = (Int & {None}, Int)
either : T -> AB
either(t) = if and(t /= A, t /= B) then A else t
unnamed : Pair -> Bool
unnamed(a, n) = (if a == None then a else 3) == a
nothingLeft : AB -> Int
nothingLeft(x) = if x is AB then 1 else (x + x) # 2
-- >>> (either(B), either(C), unnamed(3, 0), unnamed(4, 0), nothingLeft(A))
-- (B, A, True, False, 1)
";
    assert_eq!(assert_examples_hold(text, false), 1);
}

#[test]
fn a_thesis_program_may_use_names_that_its_types_leave_free() {
    let text = "game G\ninput : Int\ninput = 1\nplace : Int\nplace = 2\n-- >>> input + place\n-- 3";
    assert_eq!([true, false].map(|strict| assert_examples_hold(text, strict)), [1, 1]);
}

#[test]
fn a_symbol_may_be_spelt_like_a_keyword_with_a_capital() {
    let text = "game G type K = {If, Let} a : K a = Let b : K b = typecase a of (k : Int) -> If (k : K) -> k
        -- >>> (b, If is K)\n-- (Let, True)";
    assert_eq!(assert_examples_hold(text, false), 1);
}

#[test]
fn a_condition_that_reads_input_through_a_function_gets_no_warning() {
    let text = "game G  again : Bool  again = ask(0) > 0  ask : Int -> Int  ask(n) = input
        f : Int -> Int  f(n) = while again do n + 1";
    assert_eq!(compile(text, None, false).report(), "");
}

#[test]
fn deeply_nested_loops_widen_together() {
    let nest = "let m = None in while m == None do ".repeat(300);
    let text =
        format!("game G type N = {{None}} type M = Int & N v : M v = {nest} 7\n-- >>> v\n-- 7");
    assert_eq!(assert_examples_hold(&text, false), 1);
}

#[test]
fn boards_are_shown_before_each_read_and_before_the_result() {
    let text = "game G type Board = Array (1, 1) of Int b : Board b!(x, y) = 0
        put : Int -> Int put(n) = place(n, b, (1, 1)) ! (1, 1)";
    let compiled = compile(text, Some("put(1) + put(2) + input + input + put(3)"), false);
    let shown = |inputs: &[String]| {
        let outcome = compiled.run(inputs, Limits::default()).unwrap();
        let grids = [outcome.boards_each(), outcome.boards_last()].map(|boards| {
            boards.iter().map(|board| board.grid(compiled.program())).collect::<String>()
        });
        (grids, outcome.inputs_consumed())
    };
    assert_eq!(shown(&["5".into(), "6".into()]), (["1\n2\n3\n".into(), "2\n3\n".into()], 2));
    assert_eq!(shown(&["5".into()]), (["1\n2\n".into(), "2\n".into()], 1));
}

#[test]
fn only_calls_outside_tail_position_count_as_depth() {
    let text = "game G down : Int -> Int down(n) = if n == 0 then 0 else let m = n - 1 in down(m)
        up : Int -> Int up(n) = if n == 0 then 0 else 1 + up(n - 1)";
    let failure = |entry, fuel| {
        let outcome = compile(text, Some(entry), false).run(&[], Limits { fuel, depth: 10 });
        outcome.unwrap().result.err().map(|error| error.kind)
    };
    assert_eq!(failure("down(1000) + up(9)", None), None);
    assert_eq!(failure("up(10)", None), Some(ErrorKind::Recursion));
    assert_eq!(failure("down(-1)", Some(1000)), Some(ErrorKind::OutOfFuel));
}

#[test]
fn the_typed_program_prints_with_expanded_types() {
    let text = "game G type M = Int & {None}
        f : M -> M f(m) = while m /= None do if m > 0 then m - 1 else None";
    insta::assert_snapshot!(compile(text, Some("f(1)"), false).program());
}
