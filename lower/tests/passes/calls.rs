use crate::*;

const TREE: &str = "tree : Int -> Int  tree(n) = if n < 2 then n else tree(n / 2) * tree(n / 3) ";

#[test]
fn tail_calls_between_two_functions_become_a_loop() {
    let program = "even : Int -> Bool  even(n) = if n == 0 then True else odd(n - 1)
        odd : Int -> Bool  odd(n) = if n == 0 then False else even(n - 1)
        main : Int -> Bool  main(n) = even(n)";
    optimised(&[program]).has(0, "call");
}

#[test]
fn a_repeated_pure_call_is_made_once_and_a_read_twice() {
    optimised(&[TREE, "main : Int -> Int  main(n) = tree(n) + tree(n)"]).has(1, "call tree(v0)");
    optimised(&["next : Int  next = input  main : Int  main = next + next"]).has(2, "read_input");
}

#[test]
fn a_repeated_call_that_places_is_shared_only_if_nothing_was_placed_between() {
    let search = "search : (Board, Int) -> Int
        search(b, n) = if count(X, b) > n then count(O, place(O, b, (1, n))) else search(place(X, b, (n, n)), n + 1) / 3 "
        ;
    let calls = |body: &str| {
        let printed = optimised(&[SMALL_BOARD, search, "main : Int -> Int  main(n) = ", body]).0;
        printed[printed.find("function main").unwrap()..].matches("call search").count()
    };
    assert_eq!(calls("search(blank, n) + search(blank, n)"), 1);
    assert_eq!(calls("search(blank, n) + count(X, place(X, blank, (1, 1))) + search(blank, n)"), 2);
}

#[test]
fn a_costly_value_is_computed_once_unless_it_reads() {
    let main = "main : Int -> Int  main(n) = while n < 99 do n + value";
    optimised(&[TREE, "value : Int  value = tree(1000) ", main]).has(1, "shared value()");
    optimised(&[TREE, "value : Int  value = tree(input) ", main]).has(0, "shared");
}

#[test]
fn each_player_gets_a_copy_of_a_search_without_the_parameter() {
    let program = "walk : (Player, Int) -> Int
        walk(p, n) = if input == n then (if p == X then 1 else 2) else walk(if p == X then O else X, n + 1) / 3
        main : Int  main = walk(X, input)";
    optimised(&[SMALL_BOARD, program]).has_some("function walk.").has(0, ": tag");
}

#[test]
fn overlapping_recursive_calls_are_shared() {
    let program = "ways : Int -> Int  ways(n) = if n < 2 then 1 else ways(n - 1) + ways(n - 2)
        main : Int -> Int  main(n) = ways(n)";
    // One level down there are four calls, two of them for `n - 3`. The last is in `main`.
    optimised(&[program]).has(4, "call ways");
}

#[test]
fn a_caller_tests_the_base_case() {
    let printed = optimised(&[TREE, "main : Int -> Int  main(n) = tree(n)"]).0;
    Printed(printed[printed.find("function main").unwrap()..].to_owned())
        .has(1, "return v0")
        .has(1, "tail_call tree");
}

#[test]
fn a_sum_over_recursion_becomes_a_loop_that_counts_its_depth() {
    let sum = "sum : Int -> Int  sum(n) = if n == 0 then 0 else n * n + sum(n - 1) + 1 ";
    optimised(&[sum, "main : Int -> Int  main(n) = sum(n)"])
        .has(0, "call")
        .has(1, "check.recursion");
    optimised(&[sum, "main : Int -> Int  main(n) = sum(n % 100)"]).has(0, "call").has(0, "check");
}

#[test]
fn recursion_stays_if_something_can_happen_after_the_call() {
    let sum = "sum : Int -> Int  sum(n) = if n == 0 then 0 else sum(n - 1) + input ";
    optimised(&[sum, "main : Int -> Int  main(n) = sum(n)"]).has_some("call sum");
}

#[test]
fn a_value_that_places_is_computed_once() {
    let program = "table : Board  table = place(1, place(2, blank, (2, 1)), (1, 1))
        main : Int -> Int  main(n) = while table!(n, 1) > 0 do n + 1";
    optimised(&[LARGE_BOARD, program]).has_some("shared table()");
}

#[test]
fn a_value_that_is_used_once_is_not_kept() {
    optimised(&[TREE, "value : Int  value = tree(1000)  main : Int  main = value + 1"])
        .has(0, "shared");
}

#[test]
fn kept_boards_stay_within_a_budget() {
    let mut program = "type Board = Array (1000, 1000) of Int ".to_owned();
    let names = (0..40).map(|number| format!("b{number}"));
    names.clone().for_each(|name| {
        program += &format!("{name} : Board  {name}!(x, y) = x * y + {} ", &name[1..])
    });
    let sum = names.map(|name| format!("{name}!(n, 1)")).collect::<Vec<_>>().join(" + ");
    optimised(&[&program, "main : Int -> Int  main(n) = while n < 99 do ", &sum])
        .has(16, "= shared");
}

#[test]
fn a_sum_of_costly_terms_gives_up_at_the_depth_of_the_stack() {
    let sum = "sum : (Board, Int) -> Int  sum(b, n) = if n == 0 then 0 else longestRow(0, b) + sum(b, n - 2)
        main : Int -> Int  main(n) = sum(blank, n)";
    optimised(&[LARGE_BOARD, sum]).has_some(&format!(" {}", 1 << 23));
}

#[test]
fn each_draw_counts_even_if_it_is_repeated_or_unused() {
    let program = "die : Int  die = random(6)  main : Int  main = let unused = die in die + die";
    optimised(&[program]).has(3, "draw").has(0, "shared").has(0, "check");
}

#[test]
fn a_sum_becomes_a_loop_when_its_call_is_in_one_arm() {
    let sum = "sum : Int -> Int  sum(n) = input + (if n == 0 then 0 else sum(n - 1)) ";
    optimised(&[sum, "main : Int -> Int  main(n) = sum(n)"])
        .has(0, "call sum")
        .has(1, "check.recursion");
}
