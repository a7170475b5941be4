//! Past a limit, there is a message that names it, and no output file.

use crate::support::Folder;
use crate::{capped, compile, programs};
use boglc_frontend::limits;

#[track_caller]
fn is_refused(source: &str, complaint: &str) {
    let folder = Folder::with_game(source);
    let ran = compile(&folder, "--message-format json");
    ran.failed(1, complaint);
    assert!(ran.json_messages().iter().all(|message| message["code"] == "limit"), "{}", ran.stderr);
    assert_eq!(folder.entries(), ["game.bgl"]);
}

#[test]
fn nesting_of_every_kind() {
    use programs::{brackets, calls, else_ifs, lets, loops, sum, widening_loops};
    for program in [brackets, calls, sum, lets, else_ifs, loops, widening_loops] {
        for depth in [limits::NESTING as usize + 1, 100_000] {
            is_refused(&program(depth), "nested too deeply");
        }
    }
}

#[test]
fn sixty_doublings() {
    is_refused(&programs::doubled_type(60), "type is too large");
    is_refused(&programs::doubled_value(60), "type is too large");
}

#[test]
fn too_many_parameters() {
    is_refused(&programs::parameters(limits::TYPE_SCALARS as usize), "type is too large");
}

#[test]
fn too_many_symbols() {
    is_refused(&programs::symbols(limits::SYMBOLS + 1), "too many symbols");
}

#[test]
fn too_many_cells() {
    for side in [limits::BOARD_CELLS.isqrt() as usize + 1, 1 << 32, i64::MAX as usize] {
        is_refused(&programs::board(side, "Int", ["0", "1"]), "board is too large");
    }
}

#[test]
fn too_much_source() {
    is_refused(&programs::padded_to(limits::SOURCE_BYTES + 1), "file is too large");
}

#[test]
fn recursion_and_input_lines_that_never_end() {
    let folder = Folder::with_game(&programs::functions(2));
    compile(&folder, "").succeeded();
    capped(&folder, "echo -1 | ./game").failed(1, "recursion");
    capped(&folder, "yes 1 | tr -d '\\n' | ./game").failed(1, "input");
}
