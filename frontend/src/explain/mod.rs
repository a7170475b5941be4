//! Derivations, recorded from the real checker and the real evaluator.

mod evaluation;
mod latex;
mod subtyping;
mod text;

pub(crate) use subtyping::Subtyping;

use crate::check::{Checker, Dialect};

use crate::eval::{self, Value};
use crate::loops::TransformedText;
use crate::pipeline::Request;
use crate::source::Sources;
use crate::trees;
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

#[derive(Clone, Debug)]
pub(crate) struct Derivation {
    /// Empty for a side condition, such as `x : Int ∈ Γ`.
    pub rule: &'static str,
    pub conclusion: String,
    pub premises: Vec<Derivation>,
    pub status: Status,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Status {
    Holds,
    Fails,
    /// It stands for steps that were left out.
    Cut,
}

/// The typing derivation of the request's [`Entry::TypeOf`](crate::Entry::TypeOf) expression,
/// even if that is ill-typed. For the name of a definition, its equations' derivations follow.
pub fn typing(sources: &Sources, request: &Request, bounds: Bounds) -> Explanation {
    let trees = trees::read(sources, request);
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
    let trees = trees::read(sources, request);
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

impl Derivation {
    /// It fails if a premise does.
    pub fn new(rule: &'static str, conclusion: String, premises: Vec<Derivation>) -> Self {
        let fails = premises.iter().any(|premise| premise.status == Status::Fails);
        Self {
            rule,
            conclusion,
            premises,
            status: if fails { Status::Fails } else { Status::Holds },
        }
    }

    pub fn fact(conclusion: String) -> Self {
        Self::new("", conclusion, Vec::new())
    }

    pub fn failure(conclusion: String) -> Self {
        Self { status: Status::Fails, ..Self::fact(conclusion) }
    }

    pub fn cut() -> Self {
        Self { status: Status::Cut, ..Self::fact("... (cut)".into()) }
    }

    /// Whether this is where a failure starts. After a cut, it may have started inside that.
    fn is_culprit(&self) -> bool {
        self.status == Status::Fails
            && self.premises.last().is_none_or(|last| last.status != Status::Cut)
            && self.premises.iter().all(|premise| premise.status != Status::Fails)
    }

    fn has_cut(&self) -> bool {
        self.status == Status::Cut || self.premises.iter().any(Self::has_cut)
    }

    /// Cuts what lies beyond the bounds, except for the first premise there that fails.
    fn prune(&mut self, depth: usize, steps: &mut usize) {
        let mut rest = std::mem::take(&mut self.premises).into_iter();
        while depth > 1
            && *steps > 0
            && let Some(mut premise) = rest.next()
        {
            *steps -= 1;
            premise.prune(depth - 1, steps);
            self.premises.push(premise);
        }
        if rest.len() > 0 {
            self.premises.push(Self::cut());
            self.premises.extend(
                first_failure(rest).map(|culprit| Self { premises: Vec::new(), ..culprit }),
            );
        }
    }
}

fn first_failure(mut premises: impl Iterator<Item = Derivation>) -> Option<Derivation> {
    let failure = premises.find(|premise| premise.status == Status::Fails)?;
    if failure.is_culprit() { Some(failure) } else { first_failure(failure.premises.into_iter()) }
}
