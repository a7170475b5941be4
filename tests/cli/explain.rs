use crate::support::{self, Folder, has_tool};

const GAME: &str = "\
game Tiny
type Player = {X, O}
type Board = Array (2, 1) of Player & {Empty}
type Input = (Int, Int)

start : Board
start!(x, y) = Empty

größe_α' : Int -> Int
größe_α'(n) = while n % 500 /= 0 do n + 1
";

fn explain(arguments: &[&str], input: &str) -> support::Ran {
    Folder::with_game(GAME).boglc_with_input(&[&["explain", "game.bgl"], arguments].concat(), input)
}

#[test]
fn a_typing_derivation_is_printed() {
    assert_eq!(explain(&["-1"], "").succeeded(), "T-INT  Γ ⊢ -1 : Int\n");
}

#[test]
fn an_ill_typed_expression_shows_its_failing_premise_and_fails() {
    let ran = explain(&["not(X)"], "");
    ran.failed(1, "type-mismatch");
    assert!(ran.stdout.contains("{X, O} <: Bool   ← this premise fails"), "{}", ran.stdout);
}

#[test]
fn an_evaluation_reads_standard_input() {
    let ran = explain(&["--eval", "place(X, start, input)"], "\n2, 1\n");
    assert!(ran.succeeded().contains("board placed: [Empty, X]"), "{}", ran.stdout);
    explain(&["--eval", "input"], "").failed(1, "input ran out");
    explain(&["--eval", "input"], "\nX\n").failed(2, "line 2");
}

#[test]
fn asking_for_a_lesson_gets_the_pointer_first() {
    let folder = Folder::with_game(GAME);
    for words in [
        &["explain", "unknown-name"][..],
        &["explain", "unkown_name"],
        &["--explain", "unknown-name"],
        &["explain", "game.bgl", "unknown-name"],
    ] {
        let said = folder.boglc(words).stderr;
        assert!(
            said.lines().next().unwrap().ends_with("`boglc check --explain unknown-name`"),
            "{said}"
        );
    }
    folder.boglc(&["explain", "game.bgl"]).failed(2, "<EXPR>");
}

#[test]
fn the_output_never_replaces_the_program() {
    explain(&["1", "-o", "game.bgl"], "").failed(2, "overwrite");
    let folder = Folder::with_game(GAME);
    folder.write("other.bgl", "game Other");
    folder
        .boglc(&["explain", "game.bgl", "1", "-o", "other.bgl"])
        .failed(2, "overwrite a BoGL program");
}

#[test]
#[cfg_attr(windows, ignore = "needs a Unix shell")]
fn pdflatex_sets_proof_trees_within_the_page() {
    if !has_tool("pdflatex") {
        return;
    }
    let wide = format!("({}1) # 1", "größe_α'(1), ".repeat(150));
    let typings = ["größe_α'", "place(X, start, (1, 1)) ! (1, ?h) == 1", &wide].map(|e| vec![e]);
    let evaluations = ["größe_α'(1)", "place(O, start, (1 / 0, 1))"].map(|e| vec![e, "--eval"]);
    let folder = Folder::with_game(GAME);
    for arguments in typings.into_iter().chain(evaluations) {
        let latex = explain(&[&arguments[..], &["--latex"]].concat(), "").stdout;
        assert!(latex.contains("\\infer{T-") || latex.contains("\\infer{E-"), "{latex}");
        folder.write("tree.tex", latex);
        let set = folder.shell("pdflatex -interaction=nonstopmode -halt-on-error tree.tex");
        let log = set.succeeded();
        assert!(log.contains("Output written on tree.pdf") && !log.contains("Overfull"), "{log}");
    }
}
