//! Tries one generated program after another.

use crate::compare::compare;
use crate::failure::{Failure, Kind, catching_panics};
use crate::plan::Plan;
use crate::reference::{Patience, Reference};
use crate::shrink::shrink;
use boglc_generator::{Program, generate, mutate};
use std::collections::BTreeMap;
use std::fmt::{self, Display};

/// One program in eight has had words changed, which leads where the generator never goes.
pub fn program(seed: u64) -> Program {
    let original = generate(seed);
    if seed % 8 != 7 {
        return original;
    }
    let mut mutant = original.clone();
    for attempt in 0..8 {
        let source = mutate(&mutant.source, seed ^ attempt << 56);
        // One that makes the checker panic is a find.
        if catching_panics(|| Ok(Reference::new(&source).is_ok())).unwrap_or(true) {
            mutant.source = source;
        }
    }
    match compare(&mutant, &[], Patience::Little) {
        Err(failure) if failure.kind == Kind::Refused => original,
        _ => mutant,
    }
}

#[derive(Default)]
pub struct Tally {
    pub results: u64,
    pub run_time_errors: u64,
    pub failures: u64,
    /// How many programs were tried in each way.
    builds: BTreeMap<&'static str, u64>,
}

impl Tally {
    pub fn programs(&self) -> u64 {
        self.results + self.run_time_errors + self.failures
    }

    pub fn try_seed(&mut self, seed: u64, plan: &Plan) -> Option<Finding> {
        let (program, variants) = (program(seed), plan.variants(seed));
        for variant in &variants {
            *self.builds.entry(variant.label()).or_default() += 1;
        }
        match compare(&program, &variants, Patience::Ample) {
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
        let builds = self.builds.iter().map(|(label, count)| format!("{count} {label}"));
        write!(
            f,
            "{} programs ({}): {} right results, {} right errors, {} failures",
            self.programs(),
            builds.collect::<Vec<_>>().join(", "),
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
pub mod tests {
    use super::*;
    use crate::on_large_stack;
    use std::io::Write;

    const PROGRAMS: u64 = 250;

    pub fn is_testable(ready: Result<(), String>) -> bool {
        let Err(why) = ready else { return true };
        assert!(std::env::var("CI").as_deref() != Ok("true"), "{why}");
        // The test harness would hide an `eprintln!`.
        let thread = std::thread::current();
        writeln!(std::io::stderr(), "SKIPPED {}: {why}", thread.name().unwrap_or("test")).unwrap();
        false
    }

    /// Each test has seeds of its own, since all of them try `-O2` on this machine too.
    fn agree(first: u64, plan: Plan) {
        if !is_testable(plan.is_ready()) {
            return;
        }
        let mut tally = Tally::default();
        on_large_stack(|| {
            let mut seeds = first..first + PROGRAMS;
            if let Some(finding) = seeds.find_map(|seed| tally.try_seed(seed, &plan)) {
                panic!("{}", finding.shrunk());
            }
        });
        assert!(tally.results > PROGRAMS * 3 / 4 && tally.run_time_errors > 0, "{tally}");
    }

    #[test]
    fn compiled_programs_agree_with_the_evaluator() {
        agree(0, Plan { plain_every: 1, ..Plan::default() });
    }

    #[test]
    fn so_do_those_for_the_other_processor() {
        agree(1000, Plan { emulate_every: 1, ..Plan::default() });
    }

    #[test]
    fn so_do_webassembly_modules() {
        agree(2000, Plan { web_every: 1, ..Plan::default() });
    }

    #[test]
    fn so_do_those_for_windows() {
        agree(3000, Plan { wine_every: 1, ..Plan::default() });
    }

    #[test]
    fn optimising_makes_none_much_slower() {
        agree(4000, Plan { count_every: 1, ..Plan::default() });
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
