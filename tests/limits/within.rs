//! Below the limits, a program compiles and gives the right answer.

use crate::support::Folder;
use crate::{capped, compile, programs};
use boglc_frontend::limits;

/// What the manual promises for every kind of nesting.
const DEEP: usize = 2_000;

#[track_caller]
fn gives(source: &str, input: usize, result: usize) {
    let folder = Folder::with_game(source);
    for level in ["-O0", "-O2"] {
        compile(&folder, &format!("{level} --boards none")).succeeded();
        let played = capped(&folder, &format!("echo {input} | ./game"));
        assert_eq!(played.succeeded(), format!("{result}\n"), "at {level}");
    }
}

#[test]
fn nested_brackets_and_calls() {
    gives(&programs::brackets(DEEP), 7, 7);
    gives(&programs::calls(DEEP), 7, 7 + DEEP);
}

#[test]
fn long_chains() {
    gives(&programs::sum(DEEP), 7, 7 * DEEP);
    gives(&programs::lets(DEEP), 7, 7 + DEEP);
    gives(&programs::else_ifs(DEEP), DEEP - 1, 2 * (DEEP - 1));
}

#[test]
fn nested_loops() {
    gives(&programs::loops(DEEP / 2), 9, 10);
    gives(&programs::widening_loops(DEEP / 2), 7, 7);
}

#[test]
fn thousands_of_functions_a_million_calls_deep() {
    gives(&programs::functions(3_000), 1_000_000, 1_000_000);
}

#[test]
fn the_most_symbols() {
    gives(&programs::symbols(limits::SYMBOLS), 2, 1);
}

#[test]
fn boards_of_a_million_cells() {
    gives(&programs::board(1000, "{Empty, X}", ["Empty", "X"]), 1000, 2000);
    gives(&programs::board(1000, "(Int, Bool)", ["(0, False)", "(-1, True)"]), 1000, 2000);
}

#[test]
fn the_largest_board() {
    let side = limits::BOARD_CELLS.isqrt() as usize;
    gives(&programs::board(side, "Int", ["x + y", "-1"]), side, 2 * side);
}

#[test]
fn the_largest_types() {
    let doublings = limits::TYPE_SCALARS.ilog2() as usize;
    gives(&programs::doubled_type(doublings), 7, 7 + doublings);
    gives(&programs::doubled_value(doublings), 7, 7);
    gives(&programs::parameters(limits::TYPE_SCALARS as usize - 1), 700, 1400);
}

#[test]
fn the_largest_source() {
    gives(&programs::padded_to(limits::SOURCE_BYTES), 7, 7);
}

#[test]
fn a_million_calls_that_each_keep_many_values() {
    let names: Vec<String> = (0..24).map(|at| format!("a{at}")).collect();
    let (list, kept) = (names.join(", "), names.join(" * n + "));
    let source = format!(
        "game Wide  f : (Int{types}) -> Int
         f(n, {list}) = if n == 0 then 0 else (f(n - 1, {list}) - ({kept} * n)) % 1 + n
         main : Int  main = f(input{inputs})",
        types = ", Int".repeat(names.len()),
        inputs = ", 1".repeat(names.len()),
    );
    gives(&source, 1_000_000, 1_000_000);
}

#[test]
fn a_million_calls_of_a_function_with_a_wide_tail_call() {
    let names: Vec<String> = (0..64).map(|at| format!("a{at}")).collect();
    let (list, sum) = (names.join(", "), names.join(" + "));
    let arguments = (0..64).map(|at| format!("n + {at}")).collect::<Vec<_>>().join(", ");
    let source = format!(
        "game Wide  g : (Int{types}) -> Int  g({list}) = if a0 > 5 then g({list}) / 2 else ({sum}) % 1
         f : Int -> Int  f(n) = if n <= 0 then g({arguments}) else f(n - 1) % 1 + n
         main : Int  main = f(input)",
        types = ", Int".repeat(names.len() - 1),
    );
    gives(&source, 1_000_000, 1_000_000);
}

#[test]
fn nested_ors_that_each_read_a_cell() {
    let ors = format!("{}n == 2{}", "or(b!(n, 1) == O, ".repeat(DEEP - 2), ")".repeat(DEEP - 2));
    let source = format!(
        "game Ors  type Board = Array (3, 3) of {{X, O}}  b : Board  b!(x, y) = X
         main : Int  main = let n = input in if {ors} then 1 else 0"
    );
    gives(&source, 2, 1);
}

#[test]
fn the_longest_row_of_the_largest_board() {
    let side = limits::BOARD_CELLS.isqrt();
    let source = format!(
        "game Lines  type Board = Array ({side}, {side}) of {{Empty, X}}  b : Board  b!(x, y) = Empty
         main : Int  main = if longestRow(Empty, b) == {side} then input else 0"
    );
    gives(&source, 7, 7);
}
