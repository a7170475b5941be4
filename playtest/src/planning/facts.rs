//! What the Ints in a value may be.

use super::formula::{Formula, Operation};
use boglc_frontend::typed::Program;
use boglc_frontend::types::{Base, TypeId};
use std::collections::{BTreeMap, BTreeSet};

/// The indices that lead through tuples to one Int.
pub type Path = Vec<usize>;

/// An Int that is drawn: its path in an argument, or else in a move.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Drawn {
    argument: Option<usize>,
    path: Path,
}

/// One thing that an Int may be.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fact {
    Drawn(Drawn, Option<Formula>),
    Constant(i64),
    /// From `random`.
    Between(i64, i64),
    Unknown,
}

/// What each Int of a value may be.
pub type Facts = BTreeMap<Path, BTreeSet<Fact>>;

pub fn drawn(program: &Program, origin: &Drawn, ty: TypeId) -> Facts {
    match &program.types[ty].base {
        Some(Base::Int) => only(Fact::Drawn(origin.clone(), Some(Formula::default()))),
        Some(Base::Tuple(elements)) => {
            let elements = elements.iter().enumerate();
            tuple(elements.map(|(index, &ty)| drawn(program, &origin.element(index), ty)))
        }
        _ => Facts::new(),
    }
}

pub fn only(fact: Fact) -> Facts {
    [(Path::new(), [fact].into())].into()
}

pub fn tuple(elements: impl Iterator<Item = Facts>) -> Facts {
    let within = |(index, facts): (usize, Facts)| {
        facts.into_iter().map(move |(path, facts)| ([vec![index], path].concat(), facts))
    };
    elements.enumerate().flat_map(within).collect()
}

pub fn element(tuple: &Facts, index: usize) -> Facts {
    let own = tuple.range(vec![index]..vec![index + 1]);
    own.map(|(path, facts)| (path[1..].to_vec(), facts.clone())).collect()
}

pub fn union(all: impl IntoIterator<Item = Facts>) -> Facts {
    let mut union = Facts::new();
    all.into_iter()
        .flatten()
        .for_each(|(path, facts)| union.entry(path).or_default().extend(facts));
    union
}

pub fn map(mut facts: Facts, change: impl Fn(&Path, Fact) -> Fact) -> Facts {
    for (path, known) in &mut facts {
        *known = std::mem::take(known).into_iter().map(|fact| change(path, fact)).collect();
    }
    facts
}

impl Fact {
    pub fn formula(&self) -> Option<(&Drawn, &Formula)> {
        if let Self::Drawn(drawn, Some(formula)) = self { Some((drawn, formula)) } else { None }
    }

    /// With no operation, after something that depends on other variables.
    pub fn after(self, operation: Option<Operation>) -> Self {
        let apply = |number: i64| operation?.apply(number);
        match self {
            Self::Drawn(drawn, formula) => {
                Self::Drawn(drawn, formula.zip(operation).and_then(|(old, next)| old.then(next)))
            }
            Self::Constant(number) => apply(number).map_or(Self::Unknown, Self::Constant),
            Self::Between(least, greatest) => match (apply(least), apply(greatest)) {
                (Some(one), Some(other)) => Self::Between(one.min(other), one.max(other)),
                _ => Self::Unknown,
            },
            Self::Unknown => self,
        }
    }
}

impl Drawn {
    pub fn whole(argument: Option<usize>) -> Self {
        Self { argument, path: Path::new() }
    }

    pub fn element(&self, index: usize) -> Self {
        Self { argument: self.argument, path: [&self.path[..], &[index]].concat() }
    }
}
