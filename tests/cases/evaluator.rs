//! Examples in the reference evaluator.

use crate::case::Case;
use boglc_frontend::eval::{self, ErrorKind, Limits};
use boglc_frontend::examples::Example;
use boglc_frontend::limits::STACK_BYTES;
use boglc_frontend::source::Sources;
use boglc_frontend::{Entry, Request};
use libtest_mimic::{Completion, Failed};
use std::thread;

const FUEL: u64 = 50_000_000;

pub fn check(case: &Case) -> Result<Completion, Failed> {
    thread::scope(|scope| {
        let work = || case.check_examples(|example| evaluate(case, example));
        let worker = thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, work)?;
        worker.join().map_err(|_| "the evaluator panicked")?
    })
}

fn evaluate(case: &Case, example: &Example) -> Result<Option<Result<String, String>>, String> {
    let mut sources = Sources::default();
    let request = Request {
        entry: Entry::Expression(sources.add("example", &example.expression)),
        strict: case.is_strict(),
        ..Request::new(sources.add(&case.name, &case.text))
    };
    let checked = boglc_frontend::check(&sources, &request);
    let program = checked.program.ok_or_else(|| format!("refused: {:?}", checked.diagnostics))?;
    // The queue ends at a line that is no `Input`, where a game would stop too.
    let parse = |line: &String| eval::parse_literal(&program, program.input, line);
    let inputs: Vec<_> = example.inputs.iter().map_while(parse).collect();
    let limits = Limits { fuel: Some(FUEL), ..Limits::default() };
    Ok(match eval::run(&program, &[], &inputs, limits).result {
        Ok(value) => Some(Ok(value.display(&program).to_string())),
        Err(error) if matches!(error.kind, ErrorKind::OutOfFuel) => None,
        Err(error) => Some(Err(error.kind.to_string())),
    })
}
