//! Subtyping and unions, against the rules of the thesis's Figure 19.

use crate::{accepted, checked, config};
use boglc_frontend::typed::Program;
use boglc_frontend::types::{Base, TypeId};
use proptest::prelude::*;
use proptest::sample::{select, subsequence};

/// An expanded type as the thesis writes it. `{A, B}` is taken as `{A} & {B}`.
#[derive(Clone, Debug, PartialEq)]
enum Term {
    Atomic(&'static str),
    Symbol(String),
    Tuple(Vec<Term>),
    And(Box<Term>, Box<Term>),
}

impl Term {
    fn and(self, right: Self) -> Self {
        Self::And(self.into(), right.into())
    }

    /// Adds the term after its parts, unless it is there.
    fn gather<'a>(&'a self, all: &mut Vec<&'a Self>) {
        match self {
            Self::Tuple(elements) => elements.iter().for_each(|element| element.gather(all)),
            Self::And(left, right) => [left, right].iter().for_each(|side| side.gather(all)),
            _ => {}
        }
        if !all.contains(&self) {
            all.push(self);
        }
    }
}

/// Applies the rules until nothing new follows. A derivation never needs a type that is not a
/// part of its conclusion.
fn derivable(sub: &Term, sup: &Term) -> bool {
    let mut terms = Vec::new();
    [sub, sup].iter().for_each(|term| term.gather(&mut terms));
    let at = |term: &Term| terms.iter().position(|each| *each == term).unwrap();
    let mut known = vec![vec![false; terms.len()]; terms.len()];
    loop {
        let holds = |t1: &Term, t2: &Term| known[at(t1)][at(t2)];
        let follows = |t1: &Term, t2: &Term| {
            let (i, j) = (at(t1), at(t2));
            let s_refl = t1 == t2;
            let s_trans = (0..terms.len()).any(|k| known[i][k] && known[k][j]);
            let s_and = matches!(t1, Term::And(l, r) if holds(l, t2) && holds(r, t2));
            let s_left = matches!(t2, Term::And(left, _) if **left == *t1);
            let s_right = matches!(t2, Term::And(_, right) if **right == *t1);
            let s_tuple = matches!((t1, t2), (Term::Tuple(a), Term::Tuple(b))
                if a.len() == b.len() && a.iter().zip(b).all(|(a, b)| holds(a, b)));
            s_refl || s_trans || s_and || s_left || s_right || s_tuple
        };
        let row = |t1| terms.iter().map(|t2| follows(t1, t2)).collect();
        let next: Vec<Vec<bool>> = terms.iter().copied().map(row).collect();
        if next == known {
            return holds(sub, sup);
        }
        known = next;
    }
}

/// `base`, extended by up to three symbols in any order and grouping.
fn extended(base: Option<Term>) -> impl Strategy<Value = Term> {
    let symbols = subsequence(&["A", "B", "C"], usize::from(base.is_none())..=3).prop_shuffle();
    (symbols, any::<bool>()).prop_map(move |(symbols, grouped)| {
        let symbols = symbols.into_iter().map(|name| Term::Symbol(name.into()));
        let symbols: Vec<_> = match grouped {
            true => symbols.reduce(|right, left| left.and(right)).into_iter().collect(),
            false => symbols.collect(),
        };
        base.clone().into_iter().chain(symbols).reduce(Term::and).unwrap()
    })
}

/// Three types, mostly of one shape: types picked apart are hardly ever related.
fn related_terms() -> impl Strategy<Value = [Term; 3]> {
    let atoms = ["Int", "Bool", "Board"].map(|name| Some(Term::Atomic(name)));
    let leaves = select([&atoms[..], &[None]].concat()).prop_flat_map(|base| {
        let base =
            prop_oneof![8 => Just(base), 1 => Just(None), 1 => Just(Some(Term::Atomic("Int")))];
        proptest::array::uniform3(base.prop_flat_map(extended))
    });
    leaves.prop_recursive(2, 4, 2, |element| {
        let size = prop_oneof![9 => Just(2), 1 => Just(3)];
        ([element.clone(), element.clone(), element], [size.clone(), size.clone(), size])
            .prop_flat_map(|(elements, sizes)| {
                std::array::from_fn(|side| {
                    let elements = elements[..sizes[side]].iter().map(|each| each[side].clone());
                    extended(Some(Term::Tuple(elements.collect())))
                })
            })
    })
}

/// A program that names each part of each term, with the terms as `Given0`, `Given1`...
fn definitions(given: &[Term]) -> String {
    let mut terms = Vec::new();
    given.iter().for_each(|term| term.gather(&mut terms));
    let name = |term: &Term| format!("T{}", terms.iter().position(|each| *each == term).unwrap());
    let mut source = String::from("game G\ntype Board = Array (1, 1) of Int\n");
    for term in &terms {
        let written = match term {
            Term::Atomic(atomic) => atomic.to_string(),
            Term::Symbol(symbol) => format!("{{{symbol}}}"),
            Term::Tuple(all) => {
                format!("({})", all.iter().map(name).collect::<Vec<_>>().join(", "))
            }
            Term::And(left, right) => format!("{} & {}", name(left), name(right)),
        };
        source += &format!("type {} = {written}\n", name(term));
    }
    for (index, term) in given.iter().enumerate() {
        source += &format!("type Given{index} = {}\n", name(term));
    }
    source + "main : Int\nmain = 0\n"
}

fn term_of(program: &Program, ty: TypeId) -> Term {
    let ty = &program.types[ty];
    let base = ty.base.as_ref().map(|base| match base {
        Base::Int => Term::Atomic("Int"),
        Base::Bool => Term::Atomic("Bool"),
        Base::Board => Term::Atomic("Board"),
        Base::Tuple(all) => Term::Tuple(all.iter().map(|&each| term_of(program, each)).collect()),
    });
    let symbols = ty.symbols.iter().map(|&symbol| Term::Symbol(program.symbols[symbol].clone()));
    base.into_iter().chain(symbols).reduce(Term::and).expect("the type is not empty")
}

proptest! {
    #![proptest_config(config(1500))]

    #[test]
    fn the_checker_allows_exactly_what_figure_19_derives([sub, sup, _] in related_terms()) {
        let expected = derivable(&sub, &sup);
        let source = definitions(&[sub, sup]);
        accepted(&source);
        let verdict = checked(&(source + "f : Given0 -> Given1\nf(x) = x"));
        prop_assert_eq!(verdict.is_ok(), expected, "{:?}", verdict.err());
    }

    #[test]
    fn a_union_is_the_least_type_that_holds_both_sides(terms in related_terms()) {
        let mut program = accepted(&(definitions(&terms) + "a : Given0 a = a b : Given1 b = b"));
        let [a, b] = ["a", "b"].map(|name| {
            program.definitions.values().find(|each| each.name == name).unwrap().result
        });
        let union = program.types.union(a, b).map(|union| term_of(&program, union));
        let [a, b, other] = &terms;
        if let Some(union) = &union {
            prop_assert!(derivable(a, union) && derivable(b, union));
        }
        if derivable(a, other) && derivable(b, other) {
            prop_assert!(union.is_some_and(|union| derivable(&union, other)));
        }
    }
}
