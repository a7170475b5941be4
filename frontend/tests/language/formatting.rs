//! Comments that go on over several lines.

use boglc_frontend::format::format;

#[test]
fn a_comment_that_continues_below_code_stays_whole() {
    let formatted = |text: &str| String::from_utf8(format("", text.as_bytes()).unwrap()).unwrap();
    let written =
        "a : Int\na  =  3 -- one\n        -- two\n  -- three\n-- about b\nb : Int\nb = 5\n";
    let expected =
        "a : Int\na = 3 -- one\n      -- two\n      -- three\n\n-- about b\nb : Int\nb = 5\n";
    assert_eq!(formatted(written), expected);
    assert_eq!(formatted(expected), expected);
}
