//! What holds of the formatter for every program.

use boglc_frontend::format::{Refusal, format};
use boglc_frontend::limits::{NESTING, STACK_BYTES};
use boglc_frontend::source::Sources;
use boglc_frontend::syntax::parse_program;
use boglc_frontend::{Request, examples};
use boglc_generator::generate;

const COMMENTS: [&str; 9] = [
    " -- after é\n",
    "\n-- alone\n",
    "\n\n    -- apart  \n\n",
    " {- inside -} ",
    " {- ends {- a -} line -}\n",
    "\n{- starts a line -} ",
    " {- two\n     lines -} ",
    " {- one -} {- two -} -- >>> no example\n -- three\n",
    "\n-- >>>   f( 1,2 )\n--<<< 3\n-- ( 4 )\n",
];

fn on_large_stack(work: fn()) {
    std::thread::Builder::new().stack_size(STACK_BYTES).spawn(work).unwrap().join().unwrap();
}

/// `FORMAT_PROGRAMS=5000` makes a longer run.
fn generated() -> impl Iterator<Item = String> {
    let count = std::env::var("FORMAT_PROGRAMS").map_or(150, |count| count.parse().unwrap());
    (0..count).map(|seed| generate(seed).source)
}

/// The typed program, the kinds of message, the comments and the examples.
fn substance(text: &str) -> impl PartialEq + std::fmt::Debug + use<> {
    let mut sources = Sources::default();
    let file = sources.add("game.bgl", text);
    let checked = boglc_frontend::check(&sources, &Request::new(file));
    let codes: Vec<_> = checked.diagnostics.iter().map(|found| found.code).collect();
    let comments = parse_program(&sources, file).comments.into_iter();
    let comments: Vec<_> = comments.map(|span| sources.slice(span).trim_end().to_owned()).collect();
    let examples = examples::find(text).into_iter();
    let examples: Vec<_> = examples.map(|e| (e.expression, e.inputs, e.expected)).collect();
    (checked.program.map(|program| program.to_string()), codes, comments, examples)
}

fn formatted(text: &str) -> String {
    let bytes = format("game.bgl", text.as_bytes()).unwrap_or_else(|why| panic!("{why}:\n{text}"));
    String::from_utf8(bytes).unwrap()
}

fn assert_well_formatted(text: &str) -> String {
    let once = formatted(text);
    assert_eq!(substance(&once), substance(text), "{text}");
    let twice = formatted(&once);
    let changed = once.lines().zip(twice.lines()).position(|(one, other)| one != other);
    let near = |text: &str| {
        let lines = text.lines().skip(changed.unwrap_or(0).saturating_sub(4));
        lines.take(10).collect::<Vec<_>>().join("\n")
    };
    assert!(once == twice, "formatting again changes\n{}\nto\n{}", near(&once), near(&twice));
    assert!(once.lines().all(|line| line == line.trim_end()), "a line ends in a space:\n{once}");
    once
}

/// Where a comment can go: before each token, and at the end. `None` after a syntax error.
fn gaps(text: &str) -> Option<Vec<usize>> {
    let mut sources = Sources::default();
    let file = sources.add("game.bgl", text);
    let parsed = parse_program(&sources, file);
    let starts = parsed.tokens.iter().map(|token| token.span.start as usize);
    parsed.diagnostics.is_empty().then(|| starts.collect())
}

fn with_random_comments(text: &str, seed: u64) -> Option<String> {
    let (mut dice, mut text) = (fastrand::Rng::with_seed(seed), text.to_owned());
    let rarity = [1, 4, 30][dice.usize(..3)];
    for at in gaps(&text)?.into_iter().rev() {
        if dice.usize(..rarity) == 0 {
            text.insert_str(at, COMMENTS[dice.usize(..COMMENTS.len())]);
        }
    }
    gaps(&text).map(|_| text)
}

#[test]
fn cases_and_generated_programs_keep_their_substance() {
    on_large_stack(|| {
        let mut commented = 0;
        for (seed, text) in (0..).zip(crate::sample_programs().into_iter().chain(generated())) {
            if gaps(&text).is_some() {
                assert_well_formatted(&text);
            } else if text.lines().any(|line| line.starts_with("game ")) {
                assert!(matches!(format("", text.as_bytes()), Err(Refusal::Syntax(..))), "{text}");
            }
            if let Some(text) = with_random_comments(&text, seed) {
                assert_well_formatted(&text);
                commented += 1;
            }
        }
        assert!(commented > 200, "{commented}");
    });
}

#[test]
fn any_comment_may_stand_between_any_two_tokens() {
    let text = "game G type P = {X, O} type Board = Array (2, +2) of P & {Empty} \
        type M = (Int, Int) & {Pass} b : Board b!(x, y) = X b!(1, 1) = O \
        f : (M, Int) -> Int f(m, n) = let (i, j) = (1, -2, 3) # (1, 2) in let k = - -i in \
        if m is M then typecase m of (p : (Int, Int)) -> p # 1 (q : M) -> ?later \
        else if b!(1, 2) == X then 2 * (if True then 1 else 0) + 1 else while k < 3 do k + f(m, j)";
    for at in gaps(text).unwrap() {
        for comment in COMMENTS {
            assert_well_formatted(&[&text[..at], comment, &text[at..]].concat());
        }
    }
}

#[test]
fn the_layout_does_not_depend_on_the_old_one() {
    on_large_stack(|| {
        for text in generated().take(40).filter(|text| !text.contains("--") && !text.contains("{-"))
        {
            let without_blanks = |text: &str| formatted(text).replace("\n\n", "\n");
            assert_eq!(without_blanks(&text.replace('\n', " ")), without_blanks(&text));
        }
    });
}

#[test]
fn nesting_at_the_limit_grows_in_step() {
    on_large_stack(|| {
        let levels = NESTING as usize - 5;
        let shapes = [
            ("(", ")"),
            ("- ", ""),
            ("1 + ", ""),
            ("", " # 1"),
            ("let n = 1 in ", ""),
            ("let n = ", " in 1"),
            ("if True then 1 else ", ""),
            ("if True then ", " else 1"),
            ("if ", " then 1 else 1"),
            ("while True do ", ""),
            ("typecase 1 of (n : Int) -> ", ""),
            ("(-- why\n", ")"),
        ];
        for (open, close) in shapes {
            let text =
                format!("game G v : Int v = {}1{}", open.repeat(levels), close.repeat(levels));
            let once = formatted(&text);
            assert!(once.len() < 200 * levels, "{open}: {}", once.len());
            assert!(formatted(&once) == once, "{open}");
        }
    });
}
