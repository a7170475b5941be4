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
