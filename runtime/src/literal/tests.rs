use super::{describe::Expected, *};
use crate::schema::sample::*;

fn read(ty: u64, line: &str) -> Result<String, String> {
    let (schema, mut words) = (schema(), Words::new());
    let ty = schema.ty(ty);
    Parser::default().parse(line, ty, &mut words).map_err(|mistake| mistake.to_string())?;
    Ok(words.as_value(ty).to_string())
}

#[test]
fn literals_are_read_and_written() {
    let cases = [
        (INT, "-9223372036854775808", "-9223372036854775808"),
        (INT, "+9223372036854775807", "9223372036854775807"),
        (INT, "-0x1F", "-31"),
        (INT, " ((0O17)) ", "15"),
        (BOOL, "false", "False"),
        (PAIR, "1,2", "(1, 2)"),
        (PAIR, "1\u{A0}-2", "(1, -2)"),
        (PAIR, "(( 1 ,\t2 ))", "(1, 2)"),
        (WORD, "rOCK", "Rock"),
        (WORD, "AB", "AB"),
        (WORD, "e\u{301}PE\u{301}e", "Épée"),
        (WORD, "Viê\u{323}t", "Việt"),
        (WORD, "K\u{1112}\u{1161}\u{11AB}", "K한"),
        (MOVE, "(1, 2), Rock", "((1, 2), Rock)"),
        (MOVE, "pass", "Pass"),
        (BOARD, "[X, O; Empty, X]", "[X, O; Empty, X]"),
        (BOARD, "x o; empty x", "[X, O; Empty, X]"),
    ];
    for (ty, line, literal) in cases {
        assert_eq!(read(ty, line).as_deref(), Ok(literal));
    }
}

#[test]
fn mistakes_are_explained() {
    let cases = [
        (INT, "9223372036854775808", "is too large"),
        (INT, "1.5", "`1.5` is not a whole number."),
        (INT, "-", "`-` is not a whole number."),
        (INT, "0x", "`0x` is not a whole number."),
        (INT, "1 000", "`1 000` is not a whole number."),
        (INT, "–3", "`–` is an en dash (U+2013). Type `-` instead."),
        (INT, "\x1B[2J", "A `[` is never closed."),
        (INT, "\x1Bc", "`<U+001B>c` is not"),
        (PAIR, "3", "`3` is not a pair such as (1, 2)."),
        (PAIR, "(1, 2, 3)", "should have 2 values"),
        (PAIR, "()", "should have 2 values"),
        (PAIR, "1; 2", "should have 2 values"),
        (PAIR, "1,,2", "A value is missing before `,`."),
        (PAIR, "1,2,", "A value is missing after `,`."),
        (PAIR, "(1, 2]", "A `]` has no bracket to match it."),
        (PAIR, "1，2", "Type `,` instead."),
        (WORD, "Rcok", "Did you mean Rock?"),
        (WORD, "ab", "`ab` could be Ab or AB"),
        (WORD, "Pass", "`Pass` is not Rock, Épée, Ab, AB, Việt or K한."),
        (BOARD, "[X, O, X, O]", "should have 2 rows of 2 cells"),
        (BOARD, "[X, O; X, O; X, O]", "should have 2 rows of 2 cells"),
    ];
    for (ty, line, message) in cases {
        let found = read(ty, line).unwrap_err();
        assert!(found.contains(message), "{line}: {found}");
    }
}

#[test]
fn deep_brackets_need_no_stack() {
    let line = format!("{}7{}", "(".repeat(1_000_000), ")".repeat(1_000_000));
    assert_eq!(read(INT, &line).as_deref(), Ok("7"));
}

#[test]
fn types_are_described_by_example() {
    let schema = schema();
    let described = |ty| Expected::brief(schema.ty(ty)).to_string();
    assert_eq!(described(BOOL), "True or False");
    assert_eq!(described(CONTENT), "X, O or Empty");
    assert_eq!(described(MOVE), "a pair such as ((1, 2), Rock) or Pass");
    assert_eq!(described(BOARD), "a 2 by 2 board such as [X, X; X, X]");
}
