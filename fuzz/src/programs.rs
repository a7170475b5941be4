//! Programs, through the frontend.

use boglc_frontend::eval::{self, Limits};
use boglc_frontend::source::Sources;
use boglc_frontend::{Entry, Request, check, decode, limits, loops_text};

/// The evaluator keeps every board that is placed, so large ones would use up the fuzzer's memory.
const MOST_CELLS_EVALUATED: u32 = 1_000;

/// Any bytes, as a source file.
pub fn source(data: &[u8]) {
    through_the_frontend(&decode(data), &[], data.len().is_multiple_of(8));
}

/// A generated program with words changed. It nearly always parses, so the checker does the work.
pub fn checker(data: &[u8]) {
    let mut seeds = data.as_chunks().0.iter().map(|&bytes| u32::from_le_bytes(bytes).into());
    let program = boglc_generator::generate(seeds.next().unwrap_or(0));
    let mutant = seeds.fold(program.source, |text, seed| boglc_generator::mutate(&text, seed));
    through_the_frontend(&mutant, &program.inputs, data.len() % 16 == 15);
}

fn through_the_frontend(text: &str, inputs: &[String], strict: bool) {
    let thread = std::thread::Builder::new().stack_size(limits::STACK_BYTES);
    std::thread::scope(|scope| {
        thread.spawn_scoped(scope, || check_and_run(text, inputs, strict)).expect("a thread");
    });
}

fn check_and_run(text: &str, inputs: &[String], strict: bool) {
    let mut sources = Sources::default();
    let file = sources.add("game.bgl", text);
    let entry = if text.contains("main") { Entry::Default } else { Entry::None };
    let checked = check(&sources, &Request { entry, strict, ..Request::new(file) });
    for diagnostic in &checked.diagnostics {
        let human = diagnostic.human(&sources, false);
        assert!(!human.contains('\x1b'), "the source's escapes reach the terminal: {human:?}");
        let json = diagnostic.json(&sources);
        serde_json::from_str::<serde_json::Value>(&json).expect("a message is JSON");
    }
    let has_error = checked.diagnostics.iter().any(|diagnostic| diagnostic.is_error());
    assert_eq!(checked.program.is_none(), has_error);
    let Some(program) = checked.program else { return };
    assert!(!loops_text(&sources, file).is_empty() && !program.to_string().is_empty());
    let is_value =
        program.entry.is_some_and(|entry| program.definitions[entry].parameters.is_none());
    if is_value && program.board.width * program.board.height <= MOST_CELLS_EVALUATED {
        let parse = |line: &String| eval::parse_literal(&program, program.input, line);
        let inputs: Vec<_> = inputs.iter().filter_map(parse).collect();
        eval::run(&program, &[], &inputs, Limits { fuel: Some(2_000), ..Limits::default() });
    }
}
