//! A program that the checker accepts never gets stuck, which the evaluator shows by panicking.

use crate::{accepted, checked, config, on_large_stack, run};
use boglc_frontend::eval::{ErrorKind, Outcome, Value};
use boglc_frontend::typed::Program;
use boglc_generator::{generate, mutate};
use proptest::prelude::*;

const MUTANTS_OF_EACH: u64 = 20;

fn values_have_their_types(program: &Program, outcome: &Outcome) -> bool {
    let result = program.definitions[program.entry.unwrap()].result;
    let is_content = |cell: &Value| cell.belongs_to(program.board.content, &program.types);
    let is_sound =
        |board: &Value| matches!(board, Value::Board(cells) if cells.iter().all(is_content));
    outcome.result.iter().all(|value| value.belongs_to(result, &program.types))
        && outcome.boards_each().into_iter().all(is_sound)
}

proptest! {
    #![proptest_config(config(300))]

    #[test]
    fn a_generated_program_is_accepted_and_ends(seed in any::<u64>().no_shrink()) {
        let generated = generate(seed);
        on_large_stack(|| {
            let program = accepted(&generated.source);
            let outcome = run(&program, &generated.inputs, 20_000_000);
            assert!(values_have_their_types(&program, &outcome), "{}", generated.source);
            let error = outcome.result.err().map(|error| error.kind);
            let cut_short = matches!(error, Some(ErrorKind::OutOfFuel | ErrorKind::OutOfInput));
            assert!(!cut_short, "{}", generated.source);
        });
    }

    #[test]
    fn a_mutant_is_refused_or_keeps_its_types(seed in any::<u64>().no_shrink()) {
        let mut generated = generate(seed);
        on_large_stack(|| {
            for attempt in 0..MUTANTS_OF_EACH {
                let source = mutate(&generated.source, seed ^ attempt);
                let Ok(program) = checked(&source) else { continue };
                let entry = &program.definitions[program.entry.unwrap()];
                if entry.parameters.is_none() {
                    let outcome = run(&program, &generated.inputs, 20_000);
                    assert!(values_have_their_types(&program, &outcome), "{source}");
                }
                generated.source = source;
            }
        });
    }
}
