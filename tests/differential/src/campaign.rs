//! Tries one generated program after another.

use crate::compare::compare;
use crate::failure::{Failure, Kind};
use crate::reference::Patience;
use crate::shrink::shrink;
use crate::variant::Variant;
use boglc_codegen::Architecture;
use boglc_generator::{Program, generate, mutate};
use std::fmt::{self, Display};

/// One program in eight has had words changed, which leads where the generator never goes.
pub fn program(seed: u64) -> Program {
    let mut program = generate(seed);
    for attempt in 0..if seed % 8 == 7 { 8 } else { 0 } {
        let mutant =
            Program { source: mutate(&program.source, seed ^ attempt << 56), ..program.clone() };
        if !compare(&mutant, &[], Patience::Little)
            .is_err_and(|failure| failure.kind == Kind::Refused)
        {
            program = mutant;
        }
    }
    program
}

#[derive(Default)]
pub struct Tally {
    pub results: u64,
    pub run_time_errors: u64,
    pub failures: u64,
    on_every_target: u64,
}

impl Tally {
    pub fn programs(&self) -> u64 {
        self.results + self.run_time_errors + self.failures
    }

    pub fn try_seed(&mut self, seed: u64, architectures: &[Architecture]) -> Option<Finding> {
        let program = program(seed);
        self.on_every_target += u64::from(architectures == Architecture::ALL);
        match compare(&program, &Variant::selection(seed, architectures), Patience::Ample) {
            Ok(true) => self.results += 1,
            Ok(false) => self.run_time_errors += 1,
            Err(failure) => {
                self.failures += 1;
                return Some(Finding { seed, program, failure });
            }
        }
        None
    }
}

impl Display for Tally {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(
            f,
            "{} programs ({} on every target): {} right results, {} right errors, {} failures",
            self.programs(),
            self.on_every_target,
            self.results,
            self.run_time_errors,
            self.failures
        )
    }
}

pub struct Finding {
    pub seed: u64,
    pub program: Program,
    pub failure: Failure,
}

impl Finding {
    pub fn shrunk(mut self) -> Self {
        // Almost any broken edit is refused too.
        if self.failure.kind == Kind::Refused {
            return self;
        }
        let variant = self.failure.variant;
        self.program.source = shrink(&self.program.source, |source| {
            let candidate = Program { source: source.into(), inputs: self.program.inputs.clone() };
            let failure = compare(&candidate, variant.as_slice(), Patience::Little).err();
            let same = failure.filter(|failure| failure.kind == self.failure.kind);
            same.map(|failure| self.failure = failure).is_some()
        });
        self
    }
}

/// A BoGL file that ends with a comment on what went wrong.
impl Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        writeln!(f, "{}\n\n-- seed {}", self.program.source.trim_end(), self.seed)?;
        self.failure.to_string().lines().try_for_each(|line| writeln!(f, "-- {line}"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{machine, on_large_stack};
    use std::io::Write;

    const PROGRAMS: u64 = 250;

    fn is_testable(architecture: Architecture) -> bool {
        let Err(why) = machine::supports(architecture) else { return true };
        assert!(std::env::var("CI").as_deref() != Ok("true"), "{why}");
        // The test harness would hide an `eprintln!`.
        writeln!(std::io::stderr(), "SKIPPED {}: {why}", architecture.name()).unwrap();
        false
    }

    #[test]
    fn compiled_programs_agree_with_the_evaluator() {
        let architectures: Vec<_> =
            Architecture::ALL.into_iter().filter(|&a| is_testable(a)).collect();
        let mut tally = Tally::default();
        on_large_stack(|| {
            if let Some(finding) =
                (0..PROGRAMS).find_map(|seed| tally.try_seed(seed, &architectures))
            {
                panic!("{}", finding.shrunk());
            }
        });
        assert!(tally.results > PROGRAMS * 3 / 4 && tally.run_time_errors > 0, "{tally}");
    }

    #[test]
    fn a_slow_program_is_not_taken_for_an_endless_one() {
        let source = "game Slow  main : Int  main = let n = 0 in while n < 200000 do n + 1";
        let program = Program { source: source.into(), inputs: Vec::new() };
        let verdict = |patience| compare(&program, &[], patience).map_err(|failure| failure.kind);
        assert_eq!(verdict(Patience::Little), Err(Kind::Refused));
        assert_eq!(verdict(Patience::Ample), Ok(true));
    }
}
