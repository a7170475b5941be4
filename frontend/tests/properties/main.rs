//! Properties of the language, each tried on many random cases.

mod loops;
mod soundness;
mod subtyping;

use boglc_frontend::eval::{self, Limits, Outcome};
use boglc_frontend::source::Sources;
use boglc_frontend::typed::Program;
use boglc_frontend::{Entry, Request, check, limits};
use proptest::test_runner::{Config, RngSeed};

/// The same cases on every run, unless `PROPTEST_RNG_SEED` or `PROPTEST_CASES` asks for others.
fn config(cases: u32) -> Config {
    let ours = Config { cases, rng_seed: RngSeed::Fixed(1), ..Config::default() };
    proptest::test_runner::contextualize_config(Config { failure_persistence: None, ..ours })
}

fn on_large_stack<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    let thread = std::thread::Builder::new().stack_size(limits::STACK_BYTES);
    std::thread::scope(|scope| thread.spawn_scoped(scope, work).unwrap().join().unwrap())
}

/// The program with `main` as its entry, or the checker's messages.
fn checked(source: &str) -> Result<Program, String> {
    let mut sources = Sources::default();
    let file = sources.add("game.bgl", source);
    let checked = check(&sources, &Request { entry: Entry::Default, ..Request::new(file) });
    let errors = checked.diagnostics.iter().filter(|each| each.is_error());
    checked.program.ok_or_else(|| errors.map(|error| error.human(&sources, false) + "\n").collect())
}

#[track_caller]
fn accepted(source: &str) -> Program {
    checked(source).unwrap_or_else(|errors| panic!("{source}\n{errors}"))
}

/// Lines that are not of the program's `Input` are left out.
fn run(program: &Program, inputs: &[String], fuel: u64) -> Outcome {
    let parse = |line: &String| eval::parse_literal(program, program.input, line);
    let inputs: Vec<_> = inputs.iter().filter_map(parse).collect();
    eval::run(program, &[], &inputs, Limits { fuel: Some(fuel), ..Limits::default() })
}
