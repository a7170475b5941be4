use crate::*;

fn search(second_board: &str) -> String {
    format!(
        "search : (Board, Board, Int) -> Int
        search(b, other, n) = if b!(n, 1) > 0 then {second_board}!(n, 2)
          else let marked = place(n, b, (n, 1)) in search(marked, {second_board}, n + 1) + search(marked, {second_board}, n + 2)
        main : Int  main = search(place(input, blank, (1, 1)), place(input, blank, (2, 2)), input)"
    )
}

#[test]
fn a_parameter_that_is_only_read_is_borrowed() {
    let program = "corner : Board -> Int  corner(b) = b!(1, 1)
        mark : Board -> Board  mark(b) = place(1, b, (1, 1))
        main : Int  main = corner(mark(blank)) + 1";
    plain(&[LARGE_BOARD, program])
        .has(1, "corner(v0: borrowed board)")
        .has(1, "mark(v0: board)")
        .has(1, "release");
}

#[test]
fn a_board_that_is_still_needed_is_copied() {
    let program = "main : Int -> (Board, Board)  main(n) = let b = place(n, blank, (1, 1)) in (place(2, b, (2, 2)), b)";
    optimised(&[LARGE_BOARD, program]).has(2, "set_cell.reuse_never");
}

#[test]
fn a_place_waits_for_reads_of_the_old_board() {
    let program = "main : Int -> (Board, Int)  main(n) = let b = place(n, blank, (n, 1)) in (place(2, b, (2, 2)), b!(2, 1))";
    optimised(&[LARGE_BOARD, program]).has(1, "set_cell.reuse_always");
}

#[test]
fn a_search_writes_in_place_and_undoes() {
    optimised(&[LARGE_BOARD, &search("blank")])
        .has_some("set_cell.reuse_temporarily")
        .has_some("undo");
}

#[test]
fn a_search_copies_if_it_reads_a_board_that_could_be_the_same() {
    optimised(&[LARGE_BOARD, &search("other")]).has(0, "reuse_temporarily");
}

#[test]
fn a_place_waits_for_a_branch_that_reads_the_old_board() {
    let program = "main : Int -> (Board, Int)
        main(n) = let b = place(n, blank, (n, 1)) in (place(2, b, (2, 2)), if n > 3 then b!(n, n) else 0)";
    optimised(&[LARGE_BOARD, program]).has(1, "set_cell.reuse_always");
}

#[test]
fn a_question_does_not_keep_its_board_until_the_answer_is_compared() {
    let program = "fill : (Board, Int) -> Int  fill(b, n) = let zeros = count(0, b) in
          if n == 0 then 0 else let rest = fill(place(1, b, (n, 1)), n - 1) in if zeros == 0 then rest / 2 else rest / 3
        main : Int -> Int  main(n) = fill(blank, n)";
    let printed = optimised(&[LARGE_BOARD, program]).0;
    let fill = &printed[printed.find("function fill").unwrap()..];
    assert!(
        fill.find("call boglc.any_match").unwrap() < fill.find("set_cell").unwrap(),
        "{printed}"
    );
}
