//! Derivations, recorded from the real checker and the real evaluator.

mod evaluation;
mod latex;
mod text;

use crate::check::{Checker, Dialect};
use crate::derivation::{Derivation, Status};
use crate::eval::{self, Value};
use crate::read::TransformedText;
use crate::read::{Request, read};
use crate::source::Sources;
use crate::typed::Program;

/// Enough for a second or so.
const EVALUATION_FUEL: u64 = 50_000_000;

/// How much of a derivation is shown.
#[derive(Clone, Copy, Debug)]
pub struct Bounds {
    pub depth: usize,
    pub steps: usize,
}

#[derive(Clone, Debug)]
pub struct Explanation {
    derivations: Vec<Derivation>,
    bounds: Bounds,
}

/// The typing derivation of the request's [`Entry::TypeOf`](crate::Entry::TypeOf) expression,
/// even if that is ill-typed. For the name of a definition, its equations' derivations follow.
pub fn typing(sources: &Sources, request: &Request, bounds: Bounds) -> Explanation {
    let trees = read(sources, request);
    let mut checker = Checker::new(sources, &trees, Dialect::new(request.strict));
    checker.start_recording();
    checker.program(request.entry);
    let mut derivations = checker.finish_recording();
    let mut steps = bounds.steps;
    derivations.iter_mut().for_each(|derivation| derivation.prune(bounds.depth, &mut steps));
    Explanation { derivations, bounds }
}

/// The evaluation of `program`'s entry expression. `request` is what it was checked with.
pub fn evaluation(
    sources: &Sources,
    request: &Request,
    program: &Program,
    inputs: &[Value],
    bounds: Bounds,
) -> (Explanation, Result<Value, eval::Error>) {
    evaluation_seeded(sources, request, program, inputs, bounds, eval::DEFAULT_SEED)
}

/// Like [`evaluation`], with the seed from which `random` draws.
pub fn evaluation_seeded(
    sources: &Sources,
    request: &Request,
    program: &Program,
    inputs: &[Value],
    bounds: Bounds,
    seed: u64,
) -> (Explanation, Result<Value, eval::Error>) {
    let trees = read(sources, request);
    let text = TransformedText::without_comments(sources, &trees);
    let mut recorder = evaluation::Recorder::new(program, &text, bounds);
    let limits = eval::Limits { fuel: Some(EVALUATION_FUEL), ..Default::default() };
    let result = eval::observe(program, &[], inputs, limits, seed, &mut recorder);
    (Explanation { derivations: recorder.finish(), bounds }, result)
}

impl Explanation {
    /// A syntax error leaves nothing to derive.
    pub fn is_empty(&self) -> bool {
        self.derivations.is_empty()
    }

    /// What to tell the reader if something was left out.
    fn cut_notice(&self) -> Option<String> {
        let Bounds { depth, steps } = self.bounds;
        self.derivations.iter().any(Derivation::has_cut).then(|| {
            format!("This was cut at depth {depth} and at {steps} steps. Raise --depth or --steps to see more.")
        })
    }
}
