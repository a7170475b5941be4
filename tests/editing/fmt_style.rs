//! The style itself. Each text is as the formatter leaves it.

use boglc_frontend::format::format;

fn formatted(text: &str) -> String {
    String::from_utf8(format("game.bgl", text.as_bytes()).unwrap()).unwrap()
}

#[test]
fn code_has_one_layout() {
    let laid_out = include_str!("style/code.bgl");
    let squashed = laid_out.split_whitespace().collect::<Vec<_>>().join(" ");
    assert_eq!(formatted(&squashed), laid_out);
}

#[test]
fn comments_stay_where_they_are() {
    let laid_out = include_str!("style/comments.bgl");
    let unindented = laid_out.lines().map(|line| line.trim_start().to_owned() + "\n");
    assert_eq!(formatted(&unindented.collect::<String>()), laid_out);
}

#[test]
fn the_manual_shows_the_style() {
    let shown = crate::manual_block("bogl");
    assert_eq!(formatted(&shown.replace('\n', " ")), shown);
}

#[test]
fn blank_lines_are_added_between_definitions_and_never_doubled() {
    let text = "\n\ngame G\ntype A = Int\n\n\n\ntype B = Int\n-- One.\na : A\n\na = 1 -- so\nb : B\nb = 2\n\n\n";
    let expected =
        "game G\n\ntype A = Int\n\ntype B = Int\n\n-- One.\na : A\na = 1 -- so\n\nb : B\nb = 2\n";
    assert_eq!(formatted(text), expected);
}

#[test]
fn a_file_may_hold_no_code() {
    assert_eq!(formatted(" \n"), "");
    assert_eq!(formatted("\n-- only this  "), "-- only this\n");
}
