use crate::*;

const TABLE: &str = "fill : (Board, Int, Int, Int) -> Board
    fill(b, n, x, y) =
      if y > 20 then b
      else if x > 30 then fill(b, n, 2, y + 1)
      else fill(place(b!(x - 1, y) + n * y + x, b, (x, y)), n, x + 1, y)
    main : Int -> Board  main(n) = fill(blank, n, 2, 1)";

/// Nesting, rotation, hoisting, carrying the cell, unsharing and moving the display's store
/// together leave a loop that C would be content with.
#[test]
fn a_sweep_is_one_store_a_cell() {
    let inner = optimised(&[LARGE_BOARD, TABLE]).inner_loops();
    inner.has(0, "multiply").has(0, "= cell").has(0, "remember").has(1, "set_cell.reuse_always");
    insta::assert_snapshot!(inner.0);
}

#[test]
fn a_short_loop_from_a_constant_is_unrolled() {
    let program = |last: u32| {
        format!(
            "main : Int -> Int  main(n) = let (i, p) = (0, n) in (while i < {last} do (i + 1, p * p)) # 2"
        )
    };
    optimised(&[&program(5)]).has(5, "multiply").has(0, "branch");
    optimised(&[&program(500)]).inner_loops().has(1, "multiply");
}

#[test]
fn a_division_that_may_fail_stays_behind_its_test() {
    let program = "main : (Int, Int) -> (Int, Int)  main(n, d) = while n < 100 do (n + 50 / d, d)";
    let printed = optimised(&[program]);
    printed.inner_loops().has(0, "quotient");
    assert!(printed.0.find("branch") < printed.0.find("check.zero_divisor"), "{}", printed.0);
}

#[test]
fn arithmetic_moves_into_the_arm_that_needs_it() {
    let printed = optimised(&[
        "main : Int -> Int  main(n) = let square = n * n in if n > 0 then input else square",
    ])
    .0;
    assert!(printed.find("branch") < printed.find("multiply"), "{printed}");
}

#[test]
fn a_loop_that_may_not_end_is_kept() {
    optimised(&["main : Int -> Int  main(n) = let unused = (while n /= 1 do n + 2) in 0"])
        .inner_loops()
        .has(1, "add");
}

#[test]
fn a_sweep_over_neighbours_works_on_vectors() {
    let program = "type Board = Array (40, 9) of {Dead, Alive}  blank : Board  blank!(x, y) = Dead
        at : (Board, Int, Int) -> Int
        at(b, x, y) = if or(x < 1, x > 40) then 0 else if b!(x, y) == Alive then 1 else 0
        row : (Board, Board, Int, Int) -> Board
        row(old, new, x, y) = if x > 40 then new
          else row(old, place(if at(old, x - 1, y) + at(old, x + 1, y) == 1 then Alive else Dead, new, (x, y)), x + 1, y)
        type Input = Board  main : Board  main = row(input, blank, 1, 2)";
    optimised(&[program]).inner_loops().has_some("lanes");
    optimised(&[&program.replace("at(old, x - 1", "at(new, x - 1")]).has(0, "lanes");
}

#[test]
fn the_next_piece_along_a_plane_is_a_bit_scan() {
    let program = "next : (Board, Int) -> Int  next(b, x) = if x > 8 then 0 else if b!(x, 2) == Empty then next(b, x + 1) else x
        type Input = Board  main : Int -> Int  main(x) = next(input, x)";
    optimised(&[&SMALL_BOARD.replace("(3, 3)", "(8, 4)"), program]).has_some("trailing_zeros");
}

#[test]
fn a_branch_that_no_trip_changes_is_decided_before_the_loop() {
    let program = "main : (Int, Int) -> (Int, Int)  main(n, way) = while n < 1000 do (if way == 1 then 1000 / n + n else n * n % 7 + n, way)";
    optimised(&[program]).inner_loops().has(0, "equal v1,");
}

#[test]
fn a_ray_checks_only_the_edge_that_it_nears() {
    let program = "type Input = Board  main : (Int, Int) -> Int
        main(first, y) = let b = input in let x = first in while b!(x, y) == 0 do x + 1";
    optimised(&[LARGE_BOARD, program]).inner_loops().has(1, "check");
}
