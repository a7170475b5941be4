//! How moves were drawn, in words.

use crate::planning::joined;
use boglc_frontend::typed::Program;
use boglc_frontend::types::TypeId;
use boglc_lower::playtest::Choice;
use std::ops::RangeInclusive;

/// Such as `0 to 7, Pass or Quit`.
pub fn describe(program: &Program, choice: &Choice, ty: TypeId) -> String {
    let (mut ranges, mut others) = (Vec::new(), Vec::new());
    gather(program, choice, ty, &mut ranges, &mut others);
    let numbers = joined(ranges).into_iter().map(|range| match range.into_inner() {
        (least, greatest) if least == greatest => least.to_string(),
        (least, greatest) => format!("{least} to {greatest}"),
    });
    let mut all: Vec<String> = numbers.chain(others).collect();
    let last = all.pop().unwrap_or_default();
    if all.is_empty() { last } else { format!("{} or {last}", all.join(", ")) }
}

fn gather(
    program: &Program,
    choice: &Choice,
    ty: TypeId,
    ranges: &mut Vec<RangeInclusive<i64>>,
    others: &mut Vec<String>,
) {
    match choice {
        Choice::Numbers(range) => ranges.push(range.clone()),
        Choice::Bool => others.extend(["True", "False"].map(String::from)),
        Choice::Board(_) => others.push("any board".to_owned()),
        Choice::Symbol => {
            others.extend(program.types[ty].symbols.iter().map(|&id| program.symbols[id].clone()));
        }
        Choice::Tuple(choices) => {
            let elements = choices.iter().zip(program.types[ty].elements().unwrap_or_default());
            let each: Vec<_> = elements.map(|(part, &ty)| describe(program, part, ty)).collect();
            others.push(format!("({})", each.join(", ")));
        }
        Choice::Among(choices) => {
            choices.iter().for_each(|(_, each)| gather(program, each, ty, ranges, others));
        }
    }
}
