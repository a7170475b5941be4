use crate::*;

const PLACED: &str =
    "main : Int -> Bool  main(n) = let b = place(X, place(O, blank, (1, n)), (n, 2)) in ";

#[test]
fn a_constant_length_is_found_by_shifts() {
    optimised(&[SMALL_BOARD, "type Input = Board  main : Bool  main = longestRow(X, input) >= 3"])
        .has(0, "longest_run")
        .has(8, "shift_right ");
    optimised(&[SMALL_BOARD, PLACED, "inARow(n, X, b)"]).has(1, "call boglc.longest_run.all");
}

#[test]
fn a_large_board_finds_a_constant_length_in_its_row_masks() {
    let board = SMALL_BOARD.replace("(3, 3)", "(15, 15)");
    optimised(&[&board, PLACED, "inARow(5, X, b)"]).has(1, "has_run.all.5").has(0, "longest_run");
}

#[test]
fn a_length_or_a_board_that_has_no_masks_looks_around_the_last_moves() {
    let [large, huge] = ["(15, 15)", "(100, 100)"].map(|size| SMALL_BOARD.replace("(3, 3)", size));
    optimised(&[&large, PLACED, "inARow(n, X, b)"]).has(1, "call boglc.has_line");
    optimised(&[&huge, PLACED, "inARow(5, X, b)"]).has(1, "call boglc.has_line");
    optimised(&[&huge, PLACED, "longestRow(X, b) == 5"]).has(2, "call boglc.has_line");
    optimised(&[&huge, PLACED, "countRow(X, b) >= 5"]).has(0, "has_line");
}

#[test]
fn count_is_a_population_count_and_a_cell_is_one_test() {
    optimised(&[SMALL_BOARD, PLACED, "count(X, b) == n"]).has(1, "count_ones");
    optimised(&[SMALL_BOARD, PLACED, "b!(2, 2) == Empty"]).has(0, "gather");
}

#[test]
fn a_large_board_is_not_counted_to_learn_whether_it_has_a_piece() {
    let board = SMALL_BOARD.replace("(3, 3)", "(50, 50)");
    for question in [
        "isFull(b)",
        "count(X, b) == 0",
        "count(X, b) /= 0",
        "count(X, b) > 0",
        "0 == count(X, b)",
        "let c = count(X, b) in c < 1",
    ] {
        optimised(&[&board, PLACED, question]).has(0, "count_ones").has_some("matches");
    }
    optimised(&[&board, PLACED, "count(X, b) > 1"]).has_some("count_ones");
}

#[test]
fn only_a_board_that_can_be_shown_is_remembered() {
    optimised(&[SMALL_BOARD, PLACED, "b == blank"]).has(1, "remember");
    let read_between = "main : Board  main = place(X, place(O, blank, (1, 1)), (input, 2))";
    optimised(&[SMALL_BOARD, read_between]).has(2, "remember");
}

#[test]
fn a_search_remembers_nothing_if_its_caller_places_next() {
    let program = "search : (Board, Int) -> Int
        search(b, n) = if n == 0 then count(X, b) else search(place(X, b, (n, 1)), n - 1) / 3
        main : Int -> Board  main(n) = place(O, blank, (search(blank, n), 1))";
    optimised(&[SMALL_BOARD, program]).has(1, "remember");
}

#[test]
fn a_run_that_is_compared_often_is_measured_once() {
    let board = SMALL_BOARD.replace("(3, 3)", "(19, 19)");
    let in_a_loop = "let best = longestRow(X, b) in (let i = n in while best < i do i / 2) > 3";
    let many_times = "let r = longestRow(X, b) in or(or(r == 2, r == 4), or(r == 6, r == 8))";
    for question in [in_a_loop, many_times] {
        optimised(&[&board, PLACED, question]).has(1, "call boglc.longest_run").has(0, "has_line");
    }
}

#[test]
fn a_search_that_the_log_cannot_answer_measures_as_plain_code_does() {
    let board = SMALL_BOARD.replace("(3, 3)", "(100, 100)");
    optimised(&[&board, PLACED, "inARow(5, X, b)"]).has(1, "call boglc.longest_run.all");
}

#[test]
fn the_cells_that_would_make_a_line_are_found_once_for_all_moves() {
    let program = "type Input = Board  main : Int -> Int
        main(n) = let b = input in let x = n in while inARow(3, X, place(X, b, (x, 2))) do x + 1";
    optimised(&[SMALL_BOARD, program]).has(8, "shift_right v1,").has(8, "shift_right");
}

#[test]
fn a_cell_is_compared_with_any_symbol_by_one_test() {
    let program = "main : (Int, Player) -> Bool  main(n, p) = place(X, blank, (n, 1))!(2, n) == p";
    optimised(&[SMALL_BOARD, program]).has(0, "gather");
}

#[test]
fn the_verifier_refuses_a_place_that_is_not_remembered() {
    let options = Options { optimise: false, boards: Boards::Last };
    let mut module =
        module(&[LARGE_BOARD, "main : Board  main = place(1, blank, (1, 1))"], options);
    for block in module.functions.values_mut().flat_map(|function| function.blocks.values_mut()) {
        block.instructions.retain(|instruction| instruction.op != boglc_lower::ir::Op::Remember);
    }
    assert!(verify(&module).unwrap_err().starts_with("an overwritten board may be shown"));
}
