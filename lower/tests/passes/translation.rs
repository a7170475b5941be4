use crate::*;
use boglc_lower::ir::{Exit, Function, Value};

#[test]
fn tags_and_coercions_are_explicit() {
    let program = "type Maybe = Int & {None}
        main : Int -> (Maybe, Bool)  main(n) = (if n < 0 then None else n, True)";
    insta::assert_snapshot!(plain(&[program]).0);
}

#[test]
fn widening_an_enumeration_keeps_a_tail_call() {
    plain(&[SMALL_BOARD, "first : Player  first = X  main : Content  main = first"])
        .has(1, "tail_call first()");
}

#[test]
fn a_small_board_is_a_word_for_each_plane() {
    plain(&[SMALL_BOARD, "same : Board -> Board  same(b) = b  main : Board  main = same(blank)"])
        .has_some("function same(v0: int, v1: int) -> (int, int)");
}

#[test]
fn the_verifier_refuses_wrong_types_and_early_uses() {
    let good = module(
        &["main : Int  main = input + 1"],
        Options { optimise: false, boards: Boards::None },
    );
    let main = good.functions.iter().find(|(_, function)| function.name == "main").unwrap().0;

    let mut ill_typed = good.clone();
    ill_typed.functions[main].blocks[Function::ENTRY].exit = Exit::Return([Value::TRUE][..].into());
    assert!(verify(&ill_typed).unwrap_err().starts_with("the exit of b0 is ill-typed"));

    let mut out_of_order = good;
    out_of_order.functions[main].blocks[Function::ENTRY].instructions.reverse();
    assert!(
        verify(&out_of_order).unwrap_err().starts_with("v0 is used in b0 before it is defined")
    );
}

#[test]
fn an_input_is_a_column_only_if_it_is_used_as_one() {
    let helpers = "ask : Int  ask = let n = input in while n < 1 do input
        low : (Int, Int) -> (Int, Int)  low(x, y) = while y > 1 do (x, y - 1)";
    let programs = [
        ("place(X, blank, (input, 1))", true),
        ("if blank!(ask, 2) == X then blank else blank", true),
        ("place(X, blank, low(ask, 3))", true),
        ("place(X, blank, (1, input))", false),
        ("place(X, blank, (ask, ask))", false),
        ("place(X, blank, (input + 1, 1))", false),
        ("let n = input - 1 in place(X, blank, (n % 3 + 1, n / 3 + 1))", false),
        ("let n = input in place(X, blank, if n > 3 then (n - width, 2) else (n, 1))", false),
        ("if input > 3 then place(X, blank, (1, 1)) else blank", false),
        ("blank", false),
    ];
    for (body, expected) in programs {
        let source = [SMALL_BOARD, "type Input = Int ", helpers, " main : Board  main = ", body];
        let module = module(&source, Options { optimise: true, boards: Boards::Last });
        assert_eq!(module.interface.reads_column, expected, "{body}");
    }
}
