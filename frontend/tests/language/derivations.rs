//! Typing and evaluation derivations. The manual's page is their snapshot.

use crate::support::{fenced, on_large_stack};
use boglc_frontend::explain::{self, Bounds};
use boglc_frontend::source::Sources;
use boglc_frontend::{Entry, Request, check};

const PAGE: &str = include_str!("../../../docs/explain.md");
const ROOMY: Bounds = Bounds { depth: 30, steps: 200 };

fn derivation(expression: &str, evaluate: bool, bounds: Bounds) -> String {
    let mut sources = Sources::default();
    let request = Request::new(sources.add("game.bgl", fenced(PAGE, "bogl")[0]));
    let file = sources.add("<entry>", expression);
    if !evaluate {
        return explain::typing(
            &sources,
            &Request { entry: Entry::TypeOf(file), ..request },
            bounds,
        )
        .text();
    }
    let request = Request { entry: Entry::Expression(file), ..request };
    let program = check(&sources, &request).program.unwrap();
    on_large_stack(|| explain::evaluation(&sources, &request, &program, &[], bounds).0.text())
}

#[test]
fn the_manual_shows_real_output() {
    let sessions = fenced(PAGE, "console");
    assert!(sessions.len() >= 3);
    for session in sessions {
        let (command, output) = session.split_once('\n').unwrap();
        let expression = command.split('"').nth(1).unwrap();
        assert_eq!(derivation(expression, command.contains("--eval"), ROOMY), output);
    }
}

#[test]
fn every_form_has_its_rule() {
    let expressions = [
        "grow",
        "start",
        "let c = X in while c /= Empty do if c is Player then Empty else c",
        "typecase (-width, start!(1, 1)) # 2 of (p : Player) -> ? (c : Content) -> missing",
    ];
    insta::assert_snapshot!(expressions.map(|each| derivation(each, false, ROOMY)).join("\n"));
}

#[test]
fn a_failing_premise_is_shown_however_deep_it_lies() {
    let text =
        derivation(&format!("True{}", " + 1".repeat(40)), false, Bounds { depth: 2, steps: 200 });
    assert!(
        text.contains("✗ Bool <: Int   ← this premise fails") && text.contains("cut at depth 2"),
        "{text}"
    );
}

#[test]
fn iterations_and_boards_outlast_the_cut() {
    let expression = "let n = 1 in while n < 4 do n + count(X, place(X, start, (1, 1)))";
    insta::assert_snapshot!(derivation(expression, true, Bounds { depth: 2, steps: 7 }));
}

#[test]
fn an_endless_evaluation_is_cut() {
    let text = derivation("grow(0)", true, ROOMY);
    assert!(
        text.lines().count() < 500
            && text.contains("too many steps")
            && text.contains("This was cut"),
        "{text}"
    );
}
