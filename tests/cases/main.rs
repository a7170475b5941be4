//! Every program in `tests/cases` and `examples`, through every back end.
//!
//! `tests/cases/README.md` describes the marks that a case file can carry.

mod case;
mod evaluator;
mod executable;
#[path = "../support/mod.rs"]
mod support;

use case::Case;
use executable::Build;
use libtest_mimic::{Arguments, Completion, Failed, Trial};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

const GAMES: &str = "examples";
/// Where the programs are, and the options that all of them must pass.
const SHELVES: [(&str, &[&str]); 2] = [("tests/cases", &[]), (GAMES, &["--deny-warnings"])];

fn main() -> ExitCode {
    let builds = Build::all();
    let mut trials = Vec::new();
    for (shelf, flags) in SHELVES {
        let paths = programs(&support::repository(shelf));
        assert!(!paths.is_empty(), "no programs in {shelf}");
        for case in paths.iter().flat_map(|path| Case::read(path, flags)) {
            trials.extend(trials_of(&case, &builds));
            if shelf == GAMES && !case.is_strict() {
                trials.push(trial(&case, "playtest", Case::check_playtest));
            }
        }
    }
    libtest_mimic::run(&Arguments::from_args(), trials).exit_code()
}

fn programs(place: &Path) -> Vec<PathBuf> {
    let Ok(entries) = fs::read_dir(place) else {
        return place
            .extension()
            .filter(|&end| end == "bgl")
            .map(|_| place.into())
            .into_iter()
            .collect();
    };
    let mut paths: Vec<_> = entries.flat_map(|entry| programs(&entry.unwrap().path())).collect();
    paths.sort();
    paths
}

fn trials_of(case: &Case, builds: &[Build]) -> Vec<Trial> {
    let mut trials = vec![trial(case, "messages", Case::check_messages)];
    if !case.examples.is_empty() {
        trials.push(trial(case, "evaluator", evaluator::check));
        for build in builds.iter().cloned() {
            trials.push(trial(case, build.name, move |case| build.check(case)));
        }
    }
    trials
}

fn trial(
    case: &Case,
    back_end: &str,
    check: impl FnOnce(&Case) -> Result<Completion, Failed> + Send + 'static,
) -> Trial {
    let case = case.clone();
    Trial::ignorable_test(format!("{}::{back_end}", case.name), move || check(&case))
}
