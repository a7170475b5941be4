//! The language manual tells the truth.

use crate::support::{assert_examples_hold, compile, fenced};
use boglc_frontend::limits::*;

const MANUAL: &str = include_str!("../../../docs/language.md");

#[test]
fn every_program_runs_as_shown_and_gets_no_warning() {
    let programs = fenced(MANUAL, "bogl");
    assert!(programs.len() > 5);
    for program in programs {
        assert_eq!(compile(program, None, false).report(), "");
        assert!(assert_examples_hold(program, false) > 0);
    }
}

#[test]
fn the_table_has_each_limit() {
    let table = MANUAL.split("## Limits").nth(1).unwrap().replace(',', "");
    let rows = [
        ("source file", SOURCE_BYTES >> 20),
        ("nesting", NESTING as usize),
        ("cells of a board |", BOARD_CELLS as usize),
        ("times the scalars", BOARD_SCALARS as usize),
        ("scalars of a type", TYPE_SCALARS as usize),
        ("| symbols |", SYMBOLS),
        ("distinct types", TYPE_PARTS),
        ("state variables", LOOP_VARIABLES),
        ("checked again", WIDENING_STEPS),
        ("errors reported", DIAGNOSTICS),
    ];
    for (what, limit) in rows {
        let row = table.lines().find(|row| row.contains(what)).unwrap();
        assert!(row.contains(&format!(" {limit} ")), "{row}");
    }
}
