//! The loop transformation, and its text, keep the meaning that the thesis gives to loops.

use crate::{accepted, config, on_large_stack, run};
use boglc_frontend::source::Sources;
use proptest::prelude::*;
use proptest::sample::subsequence;

/// The primed names tempt the renaming into capturing one.
const NAMES: [&str; 3] = ["x", "x'", "x''"];

type Values = [i64; NAMES.len()];

/// Just enough of BoGL to nest loops and `let`s in every way. Variables index [`NAMES`].
#[derive(Clone, Debug)]
enum Term {
    Number(i64),
    Variable(usize),
    Sum(Box<[Term; 2]>),
    Let {
        variables: Vec<usize>,
        values: Vec<Term>,
        body: Box<Term>,
    },
    /// Adds a little to each variable of the state until the first is large enough.
    While {
        limit: Box<Term>,
        steps: Vec<Term>,
    },
}

fn terms() -> impl Strategy<Value = Term> {
    let leaves =
        prop_oneof![(0..9i64).prop_map(Term::Number), (0..3usize).prop_map(Term::Variable)];
    leaves.prop_recursive(4, 40, 3, |term| {
        let three = || proptest::collection::vec(term.clone(), 3);
        let variables = subsequence(&[0, 1, 2], 1..=3).prop_shuffle();
        prop_oneof![
            [term.clone(), term.clone()].prop_map(|sides| Term::Sum(sides.into())),
            (variables, three(), term.clone().prop_map(Box::new))
                .prop_map(|(variables, values, body)| Term::Let { variables, values, body }),
            (term.clone().prop_map(Box::new), three())
                .prop_map(|(limit, steps)| Term::While { limit, steps }),
        ]
    })
}

fn list(items: impl Iterator<Item = String>) -> String {
    let items: Vec<_> = items.collect();
    if let [only] = &items[..] { only.clone() } else { format!("({})", items.join(", ")) }
}

impl Term {
    fn text(&self, context: &[usize]) -> String {
        match self {
            Self::Number(number) => number.to_string(),
            Self::Variable(variable) => NAMES[*variable].into(),
            Self::Sum(sides) => {
                format!("({} + {})", sides[0].text(context), sides[1].text(context))
            }
            Self::Let { variables, values, body } => format!(
                "(let {} = {} in {})",
                list(variables.iter().map(|&variable| NAMES[variable].into())),
                list(values[..variables.len()].iter().map(|value| value.text(context))),
                body.text(variables)
            ),
            Self::While { limit, steps } => {
                let next = |(&variable, step): (&usize, &Self)| {
                    format!("{} + 1 + {} % 5", NAMES[variable], step.text(context))
                };
                format!(
                    "(while {} < 8 + {} % 7 do {}){}",
                    NAMES[context[0]],
                    limit.text(context),
                    list(context.iter().zip(steps).map(next)),
                    if context.len() > 1 { format!(" # {}", context.len()) } else { String::new() }
                )
            }
        }
    }

    /// The meaning with no transformation (the thesis's footnote 10): the binding context keeps
    /// its variables' first values, and each loop starts from those.
    fn value(&self, mut now: Values, context: &[usize], first: Values) -> i64 {
        match self {
            Self::Number(number) => *number,
            Self::Variable(variable) => now[*variable],
            Self::Sum(sides) => sides.iter().map(|side| side.value(now, context, first)).sum(),
            Self::Let { variables, values, body } => {
                let mut inner = now;
                for (&variable, value) in variables.iter().zip(values) {
                    inner[variable] = value.value(now, context, first);
                }
                body.value(inner, variables, inner)
            }
            Self::While { limit, steps } => {
                context.iter().for_each(|&variable| now[variable] = first[variable]);
                while now[context[0]] < 8 + limit.value(now, context, first) % 7 {
                    let before = now;
                    for (&variable, step) in context.iter().zip(steps) {
                        now[variable] += 1 + step.value(before, context, first) % 5;
                    }
                }
                now[context[context.len() - 1]]
            }
        }
    }
}

fn transformed(source: &str) -> String {
    let mut sources = Sources::default();
    let file = sources.add("game.bgl", source);
    boglc_frontend::loops_text(&sources, file)
}

/// The result or the error, the number of reads, and the boards placed.
fn behaviour(source: &str, inputs: &[String]) -> (String, usize, Vec<String>) {
    let program = accepted(source);
    let outcome = run(&program, inputs, u64::MAX);
    let result = match &outcome.result {
        Ok(value) => value.display(&program).to_string(),
        Err(error) => error.kind.to_string(),
    };
    let boards = outcome.boards_each().iter().map(|board| board.grid(&program)).collect();
    (result, outcome.inputs_consumed(), boards)
}

proptest! {
    #![proptest_config(config(500))]

    #[test]
    fn each_loop_starts_from_its_binding_context(term in terms()) {
        let (context, arguments) = ([0, 1, 2], [1, 2, 3]);
        let source = format!(
            "game G main : Int main = f(1, 2, 3)\nf : (Int, Int, Int) -> Int\nf(x, x', x'') = {}",
            term.text(&context)
        );
        let expected = term.value(arguments, &context, arguments).to_string();
        for source in [transformed(&source), source] {
            prop_assert_eq!(&on_large_stack(|| behaviour(&source, &[]).0), &expected, "{}", source);
        }
    }

    #[test]
    fn the_transformed_text_behaves_as_the_source_does(seed in any::<u64>().no_shrink()) {
        let program = boglc_generator::generate(seed);
        let [before, after] = on_large_stack(|| {
            [&program.source, &transformed(&program.source)].map(|text| behaviour(text, &program.inputs))
        });
        prop_assert_eq!(before, after, "{}", program.source);
    }
}
