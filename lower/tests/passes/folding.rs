use crate::*;

#[test]
fn constants_fold_through_calls() {
    optimised(&["twice : Int -> Int  twice(n) = n + n  main : Int  main = twice(-7) / 4"])
        .has(1, "return -4");
}

#[test]
fn division_by_a_power_of_two_is_a_shift() {
    optimised(&["main : Int -> Int  main(n) = n / 8 + n % 8"])
        .has(1, "shift_right_signed v0, 3")
        .has(1, "and v0, 7");
}

#[test]
fn a_branch_settles_a_repeat_of_its_condition() {
    optimised(&[
        "main : Int -> Int  main(n) = if n < 5 then (if n >= 5 then input else 1) else input",
    ])
    .has(1, "branch")
    .has(1, "read_input");
}

#[test]
fn unused_arithmetic_goes_but_an_unused_fault_stays() {
    optimised(&["main : Int -> Int  main(n) = let unused = (n * 3, 7 / n) in 1"])
        .has(0, "multiply")
        .has(0, "quotient")
        .has(1, "check.zero_divisor");
}

#[test]
fn cheap_branches_become_selects() {
    optimised(&["main : Int -> Int  main(n) = (if n % 2 == 0 then n / 2 else 3 * n + 1) * n"])
        .has(1, "select")
        .has(0, "branch");
}

#[test]
fn a_bool_function_sends_its_answers_straight_to_the_arms() {
    let program =
        "asks : Int -> Bool  asks(n) = if n < 0 then False else if input == n then True else False
        main : Int -> Int  main(n) = if asks(n) then input else 0";
    optimised(&[program]).has(2, "branch").has(0, ": bool):");
}

#[test]
fn and_skips_a_costly_operand_only_if_nobody_can_tell() {
    let is_skipped = |second: &str| {
        let program = format!("main : (Int, Int) -> Bool  main(a, b) = and(a > 0, {second})");
        optimised(&[&program]).0.contains("branch")
    };
    let costly = "b * b * b * b * b * b * b * b * b * b * b * b * b * b";
    assert!(is_skipped(&format!("{costly} > 9")));
    assert!(!is_skipped("b > 9"));
    assert!(!is_skipped(&format!("{costly} > 9 / b")));
    assert!(!is_skipped(&format!("{costly} > input")));
}

#[test]
fn a_test_for_each_end_of_a_range_is_one_comparison() {
    let program = "main : (Int, Int) -> Int  main(x, y) = if and(and(x >= 1, y >= 1), and(x <= 8, y <= 8)) then input else 0";
    optimised(&[program]).has(2, "branch").has(2, "below");
}

#[test]
fn a_remainder_comes_from_its_quotient() {
    optimised(&["main : Int -> (Int, Int)  main(n) = (n % 7, n / 7)"])
        .has(1, "quotient")
        .has(0, "remainder");
}

#[test]
fn an_arm_that_adds_nothing_does_nothing() {
    optimised(&["main : Int -> Int  main(n) = input * (n + if n > 0 then input else 0)"])
        .has(1, "(v0)")
        .has(0, "(0)");
}
