//! Beginners' mistakes. Each gets one message, and where that has edits they mend the program.

use crate::support::{compile, mended};

const PREAMBLE: &str = "\
game G
type Player = {X, O}
type Board = Array (3, 2) of Player & {Empty}
type Maybe = Int & {None}
add : (Int, Int) -> Int  add(a, b) = a + b
";

/// The messages for programs that differ from `preamble` by one mistake each.
fn messages(preamble: &str, mistakes: &[&str]) -> String {
    let message = |mistake: &&str| {
        let text = format!("{preamble}{mistake}\n");
        let compiled = compile(&text, None, false);
        assert_eq!(compiled.codes().len(), 1, "{mistake}\n{}", compiled.report());
        let mended = mended(&text, &compiled);
        if mended != text {
            assert_eq!(compile(&mended, None, false).report(), "", "{mended}");
        }
        compiled.report()
    };
    mistakes.iter().map(message).collect::<Vec<_>>().join("\n")
}

#[test]
fn habits_from_other_languages() {
    let report = messages(
        PREAMBLE,
        &[
            "f : Int -> Bool\nf(n) = n <> 0",
            "f : Int -> Bool\nf(n) = n => 0",
            "f : Int => Bool\nf(n) = n > 0",
            "f :: Int -> Int\nf(n) = n",
            "f : Int -> Int\nf(n) = n // 2",
            "f : Int -> Bool\nf(n) = n < 0 || n > 9",
            "f : Int -> Bool\nf(n) = n > 0 and n < 9",
            "f : Int -> Bool\nf(n) = (n < 0) or (n > 9)",
            "f : Bool -> Bool\nf(b) = !b",
            "f : Bool -> Bool\nf(b) = not b",
            "f : Int -> Bool\nf(n) = 0 < n < 9",
            "# the score\nv : Int\nv = 1",
            "v : Int\nv = 1 # the first one",
            "v : Int\nv = 1 // one",
            "/* the\n score */ v : Int\nv = 1",
            "v : Int\nv = add 1 2",
            "f : (Int, Int) -> Int\nf a b = a",
            "f : Int -> Int -> Int\nf(a, b) = a",
            "f : Int, Int -> Int\nf(a, b) = a",
            "f : Int -> Int\nf(0) = 1",
            "f : Player -> Player\nf(X) = O",
            "f : Int -> Int\nf(n) = return n",
            "f : Int -> Int\nf(n) = while n < 9 do n = n + 1",
            "f : Int -> Int\nf(n) = if n > 0 then 1 elif n < 0 then 2 else 3",
            "f : Board -> Content\nf(b) = b[1][2]",
            "f : Board -> Content\nf(b) = b(1, 2)",
            "v : Int\nv = width()",
            "v : Int = 1",
            "v : Int\nv = [1, 2]",
            "v : Int\nv = 2 ^ 3",
            "v : Player\nv = 'X'",
            "v : String\nv = 1",
            "type T = {A | B}",
        ],
    );
    insta::assert_snapshot!(report);
}

#[test]
fn pasted_characters() {
    let report = messages(
        PREAMBLE,
        &[
            "v : Int\nv = 3 × 4",
            "v : Int\nv = −4",
            "— the score\nv : Int\nv = 1",
            "f : Int –> Int\nf(n) = n",
            "f : Int → Int\nf(n) = n",
            "f : Int -> Int\nf(n’) = 1",
            "v : Player\nv = “X”",
            "v : Int\nv = add(1， 2)",
            "v : Int\nv = 1 \u{1b}",
            "v : Int\n\tv =\t{- 漢字 -} widht",
        ],
    );
    insta::assert_snapshot!(report);
}

#[test]
fn missing_and_stray_parts() {
    let report = messages(
        PREAMBLE,
        &[
            "f : Int -> Int\nf(n) = if n > 0 1 else 2",
            "f : Int -> Int\nf(n) = if n > 0 than 1 else 2",
            "f : Int -> Int\nf(n) = if n > 0 then 1\nv : Int\nv = f(1)",
            "f : Int -> Int\nf(n) = If n > 0 then 1 else 2",
            "f : Int -> Int\nf(n) = while n < 9 n + 1",
            "v : Int\nv = let a = 1\n  a + 1",
            "v : Int\nv = let a = 1, b = 2 in a + b",
            "v : Int\nv = add(1, 2\nw : Int\nw = v",
            "v : Int\nv = add(1 2)",
            "v : Int\nv = add(1, 2))",
            "v : Int\nv = 1 +\nw : Int\nw = v",
            "v : Int\nv =\nw : Int\nw = v",
            "v : Int\nv 1",
            "f : Int -> Int\n(n) = n",
            "u : Int\nu = 1\n: Int\nv = 1",
            "v : Int\nv = a = 1 in a + a",
            "v : Int\nv = Let a = 1 in a + a",
            "v : Int\nv = add()",
            "f : Int -> Int\nf() = n",
            "type = (Int, Int)",
            "b : Board\nb!(x, y) = Empty\nb(1, 1) = X\nb!(2, 1) = O",
            "b : Board\nb(x, y) = Empty\nb!(1, 1) = X",
            "f : Board -> Board\nf(b) = place(X, b (1, 1))",
            "f : Maybe -> Int\nf(m) = if m == Nome then 0 else m + 1",
            "v Int\nv = 1",
            "f (Int, Int) -> Int\nf(a, b) = a",
            "f : Int -> Int\nf(n) == n",
            "f : Int -> Int\nf(n) = 2 n",
            "f : Int ->\nf(n) = n\nv : Int\nv = f(1)",
            "type T = {A, B\nv : T\nv = A",
            "type T = A, B\nv : T\nv = A",
            "T = {A, B}\nv : T\nv = A",
            "Type T = {A, B}\nv : T\nv = A",
            "v : Int\nv = 1 {- forgot\nw : Int\nw = v",
            "f : (Int, Int) -> Int\nf(p) = let i = 1 in p # i",
        ],
    );
    insta::assert_snapshot!(report);
}

#[test]
fn the_game_line() {
    let report = messages(
        "",
        &[
            "",
            "-- my game\nv : Int\nv = 1",
            "Game G\nv : Int\nv = 1",
            "game nim\nv : Int\nv = 1",
            "game Tic tac toe\nv : Int\nv = 1",
            "game\nv : Int\nv = 1",
            "game G\ngame H",
        ],
    );
    insta::assert_snapshot!(report);
}

#[test]
fn names_and_definitions() {
    let report = messages(
        PREAMBLE,
        &[
            "f : Int -> Int\nf(score) = scroe + 1",
            "v : Player\nv = x",
            "v : Content\nv = empty",
            "v : Int\nv = Add(1, 2)",
            "f : Board -> Bool\nf(b) = inarow(3, X, b)",
            "v : Player\nv = Player",
            "v : int\nv = 1",
            "v : X\nv = X",
            "v : Int\nv = (let a = 1 in a) + a",
            "f : Board -> Int\nf(b) = let count = 1 in count(X, b)",
            "f : Int -> Int\nf(_) = 1",
            "type : Int",
            "v = X\nw : Player\nw = v",
            "b!(x, y) = Empty",
            "fact : Int -> Int\nfac(n) = if n < 1 then 1 else n * fact(n - 1)",
            "v : Int\nw : Int\nw = 2\nv = 1",
            "f : Int\nf(n) = n\nv : Int\nv = f(1)",
            "f : Int -> Int\nf = n",
            "f : Int -> Int & {Bust}\nf(n) = Bust",
            "place : Int\nplace = 1",
            "type A = (Int, B)\ntype B = A & {C}",
            "type Input = {Int, Pass}",
            "b : Board\nb!(x, x) = X",
            "b : Board\nb!(x, y) = Empty\nB!(1, 1) = X",
        ],
    );
    insta::assert_snapshot!(report);
}

#[test]
fn types_that_do_not_fit() {
    let report = messages(
        PREAMBLE,
        &[
            "f : Int -> Player\nf(n) = if n > 0 then X else if n < 0 then 2 else O",
            "f : Int -> Int\nf(n) = if n > 0 then X else O",
            "type State = (Player, Int)\nv : State\nv = (X, True)",
            "v : Int\nv = add(1, X)",
            "v : Int\nv = add(1)",
            "f : Board -> Board\nf(b) = place(b, (1, 1), X)",
            "f : Board -> Board\nf(b) = place(1, b, (1, 1))",
            "f : Board -> Player\nf(b) = b!(1, 1)",
            "f : Maybe -> Int\nf(m) = if m == None then m + 1 else 0",
            "type Cell = Int & {A, B, C}\nf : Cell -> Int\nf(c) = c * 2",
            "type Move = (Int, Int) & {Pass}\nf : Move -> Int\nf(m) = m # 1",
            "f : (Maybe, Int) -> Bool\nf(m, n) = m > n",
            "v : Bool\nv = X == 1",
            "v : Bool\nv = (X, 1) == (2, 1)",
            "v : Bool\nv = True == 1",
            "v : (Int, Int)\nv = (1, 2) * 2",
            "v : Int\nv = let (a, b) = 1 in a + b",
            "f : (Player, Board) -> Board\nf(p, b) = while not(isFull(b)) do place(p, b, (1, 1))",
            "v : Int\nv = let n = 0 in while n < 9 do (n + 1, 2)",
            "b : Board\nb!(1, y) = X\nb!(x, 1) = O",
        ],
    );
    insta::assert_snapshot!(report);
}

#[test]
fn one_run_reports_every_independent_error_and_nothing_else() {
    let text = "game G
type Broken = {A, B
type Fine = {C}
usesBroken : Broken -> Fine
usesBroken(b) = if b == A then C else C
cut : Int -> Int
cut(n) = if n > 0 then (n +
mistyped : Bool
mistyped = cut(1)
twice : Int -> Bool
twice(n) = and(n != 1, lost(n) == ghost)
unsigned(n) = n
last : Int
last = unsigned(twice(True))
";
    let compiled = compile(text, None, false);
    let lines = compiled.checked.diagnostics.iter().map(|each| compiled.sources.line(each.span));
    let expected = [
        (2, "unclosed-bracket"),
        (7, "syntax"),
        (9, "type-mismatch"),
        (11, "foreign-operator"),
        (11, "unknown-name"),
        (11, "unknown-name"),
        (12, "missing-signature"),
        (14, "type-mismatch"),
    ];
    assert_eq!(lines.zip(compiled.codes()).collect::<Vec<_>>(), expected);
}

#[test]
fn a_state_that_widens_for_ever_gets_one_error() {
    let widening =
        |start| format!("v : Bool v = let p = {start} in (while p == p do (p, 1)) == {start}");
    let broken = format!("game G type N = {{Nil}} & Lost {}", widening("Nil"));
    assert_eq!(compile(&broken, None, false).codes(), ["unknown-type"]);
    let unfinished = compile(&format!("game G {}", widening("?")), None, false);
    assert_eq!(unfinished.codes(), ["hole", "limit"]);
}

#[test]
fn strict_refuses_each_addition_by_name() {
    let forms = [
        ("f : Maybe -> Int\nf(m) = if m == None then 0 else m + 1", "refinement"),
        ("f : Maybe -> Bool\nf(m) = m is Int", "`is`"),
        ("f : Maybe -> Int\nf(m) = typecase m of (n : Maybe) -> 1", "`typecase`"),
        ("v : (Int, Int)\nv = (1, 2) + (3, 4)", "tuple arithmetic"),
        ("v : Int\nv = -width", "negation"),
        ("f : (Int, Int) -> Int\nf(p) = let (a, b) = p in a", "tuple `let`"),
        ("b : Board\nb!(x, y) = if x > 1 then X else O", "position name"),
        ("v : Int\nv = ?", "hole"),
    ];
    for (form, name) in forms {
        let text = format!("{PREAMBLE}{form}");
        assert!(compile(&text, None, false).checked.program.is_some(), "{form}");
        let refused = compile(&text, None, true);
        assert_eq!(refused.codes(), ["beyond-thesis"], "{}", refused.report());
        assert!(refused.checked.diagnostics[0].message.contains(name), "{}", refused.report());
    }
}

#[test]
fn json_keeps_the_users_text_as_text() {
    let compiled = compile("game G\nv : Int\nv = \t\"é\\\"", None, false);
    let json = compiled.checked.diagnostics[0].json(&compiled.sources);
    let object: serde_json::Value = serde_json::from_str(&json).unwrap();
    let fields = ["severity", "code", "file", "line", "column", "end_column"]
        .map(|key| object[key].to_string());
    assert_eq!(fields, ["\"error\"", "\"string\"", "\"game.bgl\"", "3", "6", "10"]);
}

#[test]
fn a_bracket_that_groups_is_not_removed() {
    let compiled =
        compile("game G\nmean : (Int, Int) -> Int\nmean(a, b) = a + b) / 2", None, false);
    let report = compiled.report();
    assert_eq!(compiled.codes(), ["syntax"], "{report}");
    assert!(report.contains("put `(` at the start") && !report.contains("a + b / 2"), "{report}");
}

#[test]
fn an_expression_is_not_taken_for_a_line_of_a_file() {
    let program = "game G\nnext : Int -> Int\nnext(n) = n + 1";
    for (entry, advice) in
        [("nxt(1)", "did you mean `next`?"), ("next(True)", "`True` is a `Bool`")]
    {
        let report = compile(program, Some(entry), false).report();
        assert!(report.contains(advice) && !report.contains("stand on its own"), "{report}");
    }
}
