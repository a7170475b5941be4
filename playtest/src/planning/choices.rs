//! How to draw each argument and move, from its type and from what the program does with it.

use super::facts::Drawn;
use super::flow::{Use, Uses};
use super::formula::Formula;
use boglc_frontend::typed::{DefinitionId, Program};
use boglc_frontend::types::{Base, TypeId, Types};
use boglc_lower::playtest::Choice;
use std::collections::BTreeSet;
use std::ops::RangeInclusive;

/// Numbers go up to this if nothing says otherwise.
const USUAL_GREATEST: i64 = 10;
/// A wider range is searched at its ends and among small numbers too.
const MOST_EVENLY_DRAWN: i64 = 32;
/// A wide range stays within this of 0.
const FARTHEST: i64 = 1 << 30;
const MOST_SINGLED_OUT: usize = 32;
/// So that a symbol beside many numbers or positions is still drawn.
const MOST_WEIGHT: u64 = 100;

struct Chooser<'a> {
    program: &'a Program,
    uses: &'a Uses,
}

/// For the entry's arguments, and for a move.
pub fn choose(program: &Program, entry: DefinitionId, uses: &Uses) -> (Vec<Choice>, Choice) {
    let chooser = Chooser { program, uses };
    let whole = |argument, ty| chooser.value(ty, &Drawn::whole(argument));
    let definition = &program.definitions[entry];
    let parameters = definition.parameters.iter().flat_map(|pattern| &pattern.locals).enumerate();
    let arguments = parameters.map(|(at, &local)| whole(Some(at), definition.locals[local].ty));
    (arguments.collect(), whole(None, program.input))
}

impl Chooser<'_> {
    fn value(&self, ty: TypeId, drawn: &Drawn) -> Choice {
        let ty = &self.program.types[ty];
        let base = match &ty.base {
            None => return Choice::Symbol,
            Some(Base::Int) => self.number(drawn),
            Some(Base::Bool) => Choice::Bool,
            Some(Base::Board) => {
                Choice::Board(self.value(self.program.board.content, drawn).into())
            }
            Some(Base::Tuple(elements)) => self.position(elements, drawn).unwrap_or_else(|| {
                let elements = elements.iter().enumerate();
                Choice::Tuple(
                    elements.map(|(at, &ty)| self.value(ty, &drawn.element(at))).collect(),
                )
            }),
        };
        match ty.symbols.len() as u32 {
            0 => base,
            symbols => Choice::Among(vec![(weight(&base), base), (symbols, Choice::Symbol)]),
        }
    }

    /// A pair of Ints is a position, unless the program treats one of them as a mere number.
    fn position(&self, elements: &[TypeId], drawn: &Drawn) -> Option<Choice> {
        let parts = [0, 1].map(|index| drawn.element(index));
        let is_position = elements == [Types::INT; 2]
            && self.sizes() != [1, 1]
            && parts.iter().all(|part| {
                self.coordinates(part).next().is_some() || self.uses_of(part).next().is_none()
            });
        let is_used_as = |part: usize, axis: usize| {
            let mut coordinates = self.coordinates(&parts[part]);
            coordinates
                .any(|(used, formula, _)| used == axis && formula.is_some_and(Formula::is_empty))
        };
        if !is_position {
            return None;
        }
        let mut sizes = self.sizes();
        if is_used_as(0, 1) && is_used_as(1, 0) && !is_used_as(0, 0) && !is_used_as(1, 1) {
            sizes.reverse();
        }
        let inside = sizes.map(|size| Choice::Numbers(1..=size));
        let outside = |part: usize, is_wanted: fn(&Use) -> bool| {
            let checks = self.checks(&parts[part]).filter(|found| is_wanted(found));
            let numbers = checks.flat_map(landmarks).filter(|it| !(1..=sizes[part]).contains(it));
            let ranges: Vec<_> = numbers.map(|number| number..=number).collect();
            (!ranges.is_empty()).then(|| any_of(ranges))
        };
        let off_board = [
            // A signal, such as (0, 0) to give up.
            [0, 1].map(|part| outside(part, |found| matches!(found, Use::Equals { .. }))),
            [outside(0, |found| matches!(found, Use::Boundary { .. })), None],
            [None, outside(1, |found| matches!(found, Use::Boundary { .. }))],
        ];
        let off_board = off_board.into_iter().filter(|pair| *pair != [None, None]).map(|pair| {
            let parts = pair.into_iter().zip(inside.clone());
            (1, Choice::Tuple(parts.map(|(outside, inside)| outside.unwrap_or(inside)).collect()))
        });
        let on_board = Choice::Tuple(inside.to_vec());
        Some(among([(weight(&on_board), on_board)].into_iter().chain(off_board).collect()))
    }

    fn number(&self, drawn: &Drawn) -> Choice {
        if let Some(range) = self.on_board(drawn) {
            return with_others(range, self.checks(drawn).flat_map(landmarks));
        }
        // A guess and its secret are drawn alike, or they might never be equal.
        let partners = self.uses_of(drawn).filter_map(|found| match found {
            Use::ComparedWith(partner) => Some(partner),
            _ => None,
        });
        let uses: Vec<&Use> = partners.chain([drawn]).flat_map(|each| self.uses_of(each)).collect();
        let all = || uses.iter().copied().flat_map(landmarks);
        let bounds = uses.iter().copied().filter(|found| !matches!(found, Use::Equals { .. }));
        let bounds: Vec<i64> = bounds.flat_map(landmarks).collect();
        let usual = match self.sizes() {
            [1, 1] => USUAL_GREATEST,
            [1, size] | [size, _] => size,
        };
        let least = bounds.iter().copied().fold(1, i64::min).max(-FARTHEST);
        // A low bound, as in `n < 1`, is the bottom of a range and not its top.
        let greatest = bounds.iter().copied().max().filter(|&bound| bound > 3);
        let greatest = greatest.unwrap_or(usual).min(FARTHEST);
        if greatest - least < MOST_EVENLY_DRAWN {
            return with_others(least..=greatest, all());
        }
        let close = with_others(1..=USUAL_GREATEST, all());
        Choice::Among(vec![(3, Choice::Numbers(least..=greatest)), (1, close)])
    }

    /// The numbers for which its plainest use as a coordinate is inside the board. Any other use,
    /// such as for a neighbour, is the program's to guard.
    fn on_board(&self, drawn: &Drawn) -> Option<RangeInclusive<i64>> {
        let sizes = self.sizes();
        let rank = |formula: Option<&Formula>, places: bool| {
            (formula.is_none(), !places, formula.map(Formula::len))
        };
        let plainest = [0, 1].map(|axis| {
            let own = self.coordinates(drawn).filter(|&(used, ..)| used == axis);
            own.map(|(_, formula, places)| (rank(formula, places), formula)).min()
        });
        let best =
            plainest.iter().flatten().map(|((is_lost, looks, _), _)| (is_lost, looks)).min()?;
        let fits = |number: &i64| {
            plainest.iter().zip(sizes).all(|(plainest, size)| match plainest {
                Some(((is_lost, looks, _), formula)) if (is_lost, looks) == best => {
                    let coordinate = formula.map_or(Some(*number), |it| it.apply(*number));
                    coordinate.is_some_and(|coordinate| (1..=size).contains(&coordinate))
                }
                _ => true,
            })
        };
        let mut fitting = (0..=sizes[0] * sizes[1]).skip_while(|it| !fits(it)).take_while(fits);
        let least = fitting.next();
        Some(least.map_or(1..=sizes[0], |least| least..=fitting.last().unwrap_or(least)))
    }

    /// Each use's axis and formula, and whether it places.
    fn coordinates(&self, drawn: &Drawn) -> impl Iterator<Item = (usize, Option<&Formula>, bool)> {
        self.uses_of(drawn).filter_map(|found| match found {
            Use::Coordinate { axis, formula, places } => Some((*axis, formula.as_ref(), *places)),
            _ => None,
        })
    }

    /// The comparisons by which the program checks what it was given.
    fn checks(&self, drawn: &Drawn) -> impl Iterator<Item = &Use> {
        self.uses_of(drawn).filter(|found| match found {
            Use::Equals { is_checked, .. } | Use::Boundary { is_checked, .. } => *is_checked,
            _ => false,
        })
    }

    fn uses_of(&self, drawn: &Drawn) -> impl Iterator<Item = &Use> + use<'_> {
        self.uses.get(drawn).into_iter().flatten()
    }

    fn sizes(&self) -> [i64; 2] {
        [self.program.board.width.into(), self.program.board.height.into()]
    }
}

/// The numbers at which a comparison changes its answer.
fn landmarks(found: &Use) -> Vec<i64> {
    match *found {
        Use::Equals { number, .. } => vec![number],
        Use::Boundary { below, .. } => vec![below, below.saturating_add(1)],
        Use::Against { least, greatest } => vec![least, greatest],
        Use::Coordinate { .. } | Use::ComparedWith(_) => Vec::new(),
    }
}

/// Each number of the range and each of the others is as likely.
fn with_others(range: RangeInclusive<i64>, others: impl Iterator<Item = i64>) -> Choice {
    let others: BTreeSet<i64> = others.filter(|number| !range.contains(number)).collect();
    let mut ranges = vec![range];
    ranges.extend(others.into_iter().take(MOST_SINGLED_OUT).map(|number| number..=number));
    any_of(ranges)
}

fn any_of(ranges: Vec<RangeInclusive<i64>>) -> Choice {
    let choices = joined(ranges).into_iter().map(Choice::Numbers);
    among(choices.map(|each| (weight(&each), each)).collect())
}

fn among(mut choices: Vec<(u32, Choice)>) -> Choice {
    if choices.len() == 1 { choices.remove(0).1 } else { Choice::Among(choices) }
}

/// The same numbers, in order and in as few ranges as can hold them.
pub fn joined(mut ranges: Vec<RangeInclusive<i64>>) -> Vec<RangeInclusive<i64>> {
    ranges.sort_by_key(|range| *range.start());
    ranges.dedup_by(|next, range| {
        let touches = *next.start() <= range.end().saturating_add(1);
        if touches {
            *range = *range.start()..=*next.end().max(range.end());
        }
        touches
    });
    ranges
}

/// Roughly how many values it gives.
fn weight(choice: &Choice) -> u32 {
    let of = |part| u64::from(weight(part));
    let values = match choice {
        Choice::Numbers(range) => range.end().abs_diff(*range.start()) + 1,
        Choice::Bool | Choice::Symbol => 2,
        Choice::Tuple(elements) => elements.iter().map(of).fold(1, u64::saturating_mul),
        Choice::Board(_) => MOST_WEIGHT,
        Choice::Among(choices) => choices.iter().map(|(_, each)| of(each)).sum(),
    };
    values.min(MOST_WEIGHT) as u32
}
