use crate::*;

const PLACED: &str =
    "main : Int -> Bool  main(n) = let b = place(X, place(O, blank, (1, n)), (n, 2)) in ";

#[test]
fn a_constant_length_is_found_by_shifts() {
    optimised(&[SMALL_BOARD, PLACED, "longestRow(X, b) >= 3"])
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
    optimised(&[&large, PLACED, "inARow(n, X, b)"]).has(1, "has_line").has(0, "longest_run");
    optimised(&[&huge, PLACED, "inARow(5, X, b)"]).has(1, "has_line").has(0, "longest_run");
    optimised(&[&huge, PLACED, "longestRow(X, b) == 5"]).has(2, "has_line");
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
    for question in ["isFull(b)", "count(X, b) == 0", "count(X, b) /= 0", "count(X, b) > 0"] {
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
