use crate::*;

fn sum_of_row(last_test: &str) -> Printed {
    let program = format!(
        "sum : (Board, Int, Int) -> Int  sum(b, x, total) = if {last_test} then total else sum(b, x + 1, total + b!(x, 1))
        main : Int  main = sum(place(input, blank, (2, 1)), 1, 0)"
    );
    optimised(&[LARGE_BOARD, &program])
}

#[test]
fn a_counter_that_stays_on_the_board_needs_no_check() {
    sum_of_row("x > 30").has(0, "check");
    sum_of_row("x == 31").has(0, "check");
}

#[test]
fn a_counter_that_can_leave_the_board_keeps_its_check() {
    sum_of_row("x > 31").has_some("check.get_outside_board");
    sum_of_row("x == 0").has_some("check.get_outside_board");
}

#[test]
fn ranges_follow_calls() {
    let program = "down : (Board, Int) -> Int  down(b, y) = if y > 20 then input else b!(1, y) - down(b, y + 1)
        main : Int  main = down(blank, 1)";
    optimised(&[LARGE_BOARD, program]).has(0, "check");
}

#[test]
fn division_is_cheaper_the_more_is_known() {
    let divide = |condition: &str| {
        optimised(&["main : Int -> Int  main(n) = if ", condition, " then n / 7 else input"])
    };
    divide("n < 100").has(1, "quotient.any");
    divide("n > 0").has(1, "quotient.non_negative");
    divide("and(n > 0, n < 100)").has(1, "quotient.small");
}

#[test]
fn cells_are_as_narrow_as_what_is_placed() {
    for (cell, width) in [
        ("n % 256", "u8"),
        ("n % 257", "i16"),
        ("n % 5 - 1", "i8"),
        ("n % 40000", "i32"),
        ("n", "i64"),
    ] {
        let program = format!("main : Int -> Board  main(n) = place({cell}, blank, (1, 1))");
        let module =
            module(&[LARGE_BOARD, &program], Options { optimise: true, boards: Boards::Last });
        Printed(module.to_string()).has(1, &format!("cells {width}\n"));
    }
}

#[test]
fn a_cell_that_is_zero_or_one_is_its_own_count() {
    let program = "main : Int -> Int  main(n) = let b = place(1, blank, (n, 1)) in n * (if b!(2, 1) == 1 then 1 else 0)";
    optimised(&[LARGE_BOARD, program]).has(0, "equal").has(0, "select");
}
