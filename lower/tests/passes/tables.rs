use crate::*;

const STEP: &str = "step : Int -> (Int, Int)
    step(d) = if d == 1 then (1, 0) else if d == 2 then (-1, 0) else if d == 3 then (0, 1) else (0, -1) ";

#[test]
fn a_chain_of_ifs_is_a_lookup() {
    optimised(&[STEP, "main : Int -> (Int, Int)  main(d) = step(d)"])
        .has(2, "lookup")
        .has(0, "branch");
}

#[test]
fn arms_may_add_to_one_value() {
    let program = "main : (Int, Int) -> Int
        main(d, n) = if d == 1 then n + 7 else if or(d == 2, d == 5) then n else if d == 3 then n - 2 else n + 1";
    optimised(&[program]).has(1, "7, 0, -2, 1, 0, 1").has(0, "branch");
}

#[test]
fn a_chain_that_counts_is_a_sum() {
    let program = "type Way = {N, E, S, W}
        main : Int -> Way  main(n) = if n == 0 then N else if n == 1 then E else if n == 2 then S else W";
    optimised(&[program]).has(0, "lookup").has(0, "branch");
}

#[test]
fn a_chain_that_differs_below_and_above_its_keys_stays() {
    let program = "main : Int -> Int  main(n) = if n < 1 then 5 else if n < 3 then 9 else if n < 4 then 2 else 7";
    optimised(&[program]).has(0, "lookup");
}

#[test]
fn a_loop_over_a_table_gets_its_constants() {
    let program = "main : Int -> Int
        main(n) = let (d, p) = (1, n) in (while d <= 4 do (d + 1, p * p + step(d) # 1)) # 2";
    optimised(&[STEP, program]).has(0, "lookup").has(4, "multiply");
}
