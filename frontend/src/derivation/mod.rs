//! Proof trees, which the checker and the evaluator record and `explain` prints.

mod subtyping;

pub use subtyping::Subtyping;

#[derive(Clone, Debug)]
pub struct Derivation {
    /// Empty for a side condition, such as `x : Int ∈ Γ`.
    pub rule: &'static str,
    pub conclusion: String,
    pub premises: Vec<Derivation>,
    pub status: Status,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Holds,
    Fails,
    /// It stands for steps that were left out.
    Cut,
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
    pub fn is_culprit(&self) -> bool {
        self.status == Status::Fails
            && self.premises.last().is_none_or(|last| last.status != Status::Cut)
            && self.premises.iter().all(|premise| premise.status != Status::Fails)
    }

    pub fn has_cut(&self) -> bool {
        self.status == Status::Cut || self.premises.iter().any(Self::has_cut)
    }

    /// Cuts what lies beyond the bounds, except for the first premise there that fails.
    pub fn prune(&mut self, depth: usize, steps: &mut usize) {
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
