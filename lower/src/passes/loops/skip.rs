//! Where a loop steps along a line of a bit plane and does nothing at cells of some kind, finds the
//! next other cell with one bit scan. The counter only moves past trips that would change nothing
//! else, and the loop still makes the trip at which it stops.

use crate::analysis::cfg::Cfg;
use crate::analysis::definitions::Definitions;
use crate::analysis::interval::Interval;
use crate::analysis::loops::{Loop, loops};
use crate::ir::builder::{Appender, Emit};
use crate::ir::*;
use crate::passes::duplicate::split_block;
use rustc_hash::{FxHashMap, FxHashSet};

/// Bound the search for an idle way round the loop.
const LONGEST_WAY: usize = 7;
const DEEPEST_EXPRESSION: u32 = 8;
/// A bound this far out is none.
const FAR: i64 = 1 << 32;

/// Arithmetic on the values that a trip starts with.
#[derive(Clone, PartialEq)]
enum Term {
    Known(Value),
    Apply(Op, Vec<Term>),
}

/// A trip is idle if the counter is in `range` and short of its far end, each of `conditions` has its truth, and the bit
/// of `word` at `index` is `idle_bit`.
struct Scan {
    header: Block,
    counter: usize,
    step: i64,
    range: Interval,
    conditions: Vec<(Term, bool)>,
    word: Term,
    index: Term,
    /// How far the index moves in a trip.
    stride: i64,
    idle_bit: bool,
    /// Whether every other trip leaves the loop.
    is_search: bool,
}

struct Finder<'a> {
    function: &'a Function,
    definitions: &'a Definitions<'a>,
    found: &'a Loop,
    varying: FxHashSet<Value>,
}

/// A way from the header so far: what it passes to blocks, and what must hold to take it.
#[derive(Clone, Default)]
struct Way {
    passed: FxHashMap<Value, Value>,
    conditions: Vec<(Value, bool)>,
    blocks: Vec<Block>,
}

pub fn run(function: &mut Function) -> bool {
    let definitions = Definitions::new(function);
    let find = |found: Loop| {
        let finder = Finder {
            function,
            definitions: &definitions,
            varying: found.definitions(function),
            found: &found,
        };
        finder.follow(found.header, Way::default())
    };
    let scans: Vec<Scan> = loops(&Cfg::new(function)).into_iter().filter_map(find).collect();
    scans.iter().for_each(|scan| scan.insert(function));
    !scans.is_empty()
}

impl Finder<'_> {
    /// The way that is idle on the fewest conditions.
    fn follow(&self, block: Block, mut way: Way) -> Option<Scan> {
        let data = &self.function.blocks[block];
        for instruction in &data.instructions {
            match instruction.op {
                Op::Check(_) => way.conditions.push((instruction.arguments[0], true)),
                op if op.is_arithmetic() => {}
                _ => return None,
            }
        }
        way.blocks.push(block);
        let scans = data.exit.edges().iter().enumerate().filter_map(|(index, edge)| {
            let mut way = way.clone();
            way.conditions
                .extend(data.exit.operands().iter().map(|&condition| (condition, index == 0)));
            if edge.target == self.found.header {
                return self.scan(&way, &edge.arguments);
            }
            way.passed.extend(
                self.function.parameter_values(edge.target).into_iter().zip(edge.arguments.clone()),
            );
            let may_go_on = way.blocks.len() < LONGEST_WAY
                && self.found.blocks.contains(&edge.target)
                && !way.blocks.contains(&edge.target);
            may_go_on.then(|| self.follow(edge.target, way))?
        });
        scans.min_by_key(|scan| scan.conditions.len())
    }

    fn scan(&self, way: &Way, sent: &[Value]) -> Option<Scan> {
        let state = self.function.parameter_values(self.found.header);
        let sent = sent
            .iter()
            .map(|&value| self.term(way, value, DEEPEST_EXPRESSION))
            .collect::<Option<Vec<_>>>()?;
        let changed: Vec<usize> =
            (0..state.len()).filter(|&at| sent[at] != Term::Known(state[at])).collect();
        let [counter] = changed[..] else { return None };
        let x = state[counter];
        let step = sent[counter].offset_from(x).filter(|step| matches!(step, -1 | 1))?;

        let (mut range, mut conditions, mut test) = (Interval::new(-FAR, FAR), Vec::new(), None);
        for &(condition, truth) in &way.conditions {
            let condition = self.term(way, condition, DEEPEST_EXPRESSION)?;
            if condition.slope(x) == Some(0) {
                conditions.push((condition, truth));
                continue;
            }
            let Term::Apply(Op::Compare(comparison), sides) = condition else { return None };
            let comparison = if truth { comparison } else { comparison.negated() };
            let [left, Term::Known(Value::Constant(_, right))] = &sides[..] else { return None };
            match left.offset_from(x) {
                Some(offset) => range = range.meet(passing(comparison, offset, *right, step)?),
                None if test.is_none() && *right == 0 && comparison.is_equality() => {
                    test = Some((left.as_bit_test()?, comparison == Comparison::NotEqual));
                }
                None => return None,
            }
        }
        let ((word, index), idle_bit) = test.filter(|((word, _), _)| word.slope(x) == Some(0))?;
        let stride = index
            .slope(x)?
            .checked_mul(step)
            .filter(|stride| (1..32).contains(&stride.unsigned_abs()))?;
        let is_bounded =
            !range.is_empty() && if step > 0 { range.high < FAR / 2 } else { range.low > -FAR / 2 };
        let range = range.join(range.binary(Binary::Add, Interval::only(step)));
        let header = self.found.header;
        let is_search = self.found.blocks.iter().all(|block| way.blocks.contains(block))
            && self.found.back_edges.len() == 1;
        is_bounded.then_some(Scan {
            header,
            counter,
            step,
            range,
            conditions,
            word,
            index,
            stride,
            idle_bit,
            is_search,
        })
    }

    fn term(&self, way: &Way, value: Value, depth: u32) -> Option<Term> {
        let depth = depth.checked_sub(1)?;
        match (way.passed.get(&value), self.definitions.of(value)) {
            (Some(&passed), _) => self.term(way, passed, depth),
            (None, Some((op, operands))) if self.varying.contains(&value) => {
                let operands = operands.iter().map(|&operand| self.term(way, operand, depth));
                Some(Term::Apply(op, operands.collect::<Option<_>>()?))
            }
            _ => Some(Term::Known(value)),
        }
    }
}

/// Counters for which `counter + offset` compares so with `bound`: those that come before any other.
fn passing(comparison: Comparison, offset: i64, bound: i64, step: i64) -> Option<Interval> {
    let comparison = match comparison {
        Comparison::NotEqual if step > 0 => Comparison::Less,
        Comparison::NotEqual => {
            return passing(Comparison::NotLess, offset, bound.checked_add(1)?, step);
        }
        Comparison::NotBelow => return None,
        other => other,
    };
    let (sums, _) = Interval::new(-FAR, FAR).satisfying(comparison, Interval::only(bound));
    (bound >= 0 && offset.unsigned_abs() < 1 << 16)
        .then(|| sums.binary(Binary::Subtract, Interval::only(offset)))
}

impl Term {
    /// How much it grows when `x` grows by one, if that is constant.
    fn slope(&self, x: Value) -> Option<i64> {
        let (op, operands) = match self {
            Self::Known(value) => return Some((*value == x).into()),
            Self::Apply(op, operands) => (*op, operands),
        };
        let slopes = operands.iter().map(|operand| operand.slope(x)).collect::<Option<Vec<_>>>()?;
        match (op, &slopes[..], &operands[..]) {
            (Op::Binary(Binary::Add), &[a, b], _) => a.checked_add(b),
            (Op::Binary(Binary::Subtract), &[a, b], _) => a.checked_sub(b),
            (Op::Binary(Binary::Multiply), &[a, _], &[_, Self::Known(Value::Constant(_, by))]) => {
                a.checked_mul(by)
            }
            _ => slopes.iter().all(|&slope| slope == 0).then_some(0),
        }
    }

    fn offset_from(&self, x: Value) -> Option<i64> {
        match self {
            Self::Known(value) => (*value == x).then_some(0),
            Self::Apply(Op::Binary(Binary::Add), parts) => match parts[..] {
                [ref root, Self::Known(Value::Constant(_, offset))] => {
                    root.offset_from(x)?.checked_add(offset)
                }
                _ => None,
            },
            Self::Apply(..) => None,
        }
    }

    /// The word and the index of `word & 1 << index`.
    fn as_bit_test(&self) -> Option<(Self, Self)> {
        let Self::Apply(Op::Binary(Binary::And), parts) = self else { return None };
        (0..2).find_map(|side| match &parts[side] {
            Self::Apply(Op::Binary(Binary::ShiftLeft), shifted)
                if shifted[0] == Self::Known(Value::int(1)) =>
            {
                Some((parts[1 - side].clone(), shifted[1].clone()))
            }
            _ => None,
        })
    }

    fn emit(&self, code: &mut Appender, renamed: &FxHashMap<Value, Value>) -> Value {
        match self {
            Self::Known(value) => *renamed.get(value).unwrap_or(value),
            Self::Apply(op, operands) => {
                let operands: Values =
                    operands.iter().map(|operand| operand.emit(code, renamed)).collect();
                code.emit(*op, &operands)
            }
        }
    }
}

impl Scan {
    /// The header's code moves to a new block, and the header skips before it goes on there.
    fn insert(&self, function: &mut Function) {
        let (header, site) = (self.header, function.blocks[self.header].exit_site);
        let back_edges: Vec<_> = Cfg::new(function).back_edges(header).collect();
        let (body, skip) =
            (function.add_block(function.parameter_types(header)), function.add_block([]));
        if self.is_search {
            back_edges.iter().for_each(|edge| edge.get_mut(function).target = body);
            function.blocks[body].trip_limit = function.blocks[header].trip_limit.take();
        }
        function.blocks[body].exit = Exit::jump(split_block(function, header, 0), &[]);
        let [new, old] =
            function.blocks.get_disjoint_mut([header, body]).expect("the blocks differ");
        std::mem::swap(&mut new.parameters, &mut old.parameters);
        let mut state = function.parameter_values(header);
        let renamed = function.parameter_values(body).into_iter().zip(state.clone()).collect();

        let (code, x) = (&mut Appender { function, block: header, site }, state[self.counter]);
        let mut holds = vec![
            code.compare(Comparison::NotLess, x, Value::int(self.range.low)),
            code.compare(Comparison::Less, x, Value::int(self.range.high + 1)),
        ];
        // A test that was moved ahead of its guard may start off the board.
        let index = self.index.emit(code, &renamed);
        holds.push(code.compare(Comparison::Below, index, Value::int(64)));
        for (condition, truth) in &self.conditions {
            let condition = condition.emit(code, &renamed);
            holds.push(code.equal(condition, Value::bool(*truth)));
        }
        let may_skip = code.combine(Binary::And, &holds, Value::TRUE);
        function.blocks[header].exit =
            Exit::Branch(may_skip, [Edge::new(skip, &[]), Edge::new(body, &state)]);
        state[self.counter] =
            self.next_stop(&mut Appender { function, block: skip, site }, x, &renamed);
        function.blocks[skip].exit = Exit::jump(body, &state);
    }

    /// The first counter from `x` on whose trip is not idle, or else the far end of the range.
    fn next_stop(&self, code: &mut Appender, x: Value, renamed: &FxHashMap<Value, Value>) -> Value {
        let (word, index) = (self.word.emit(code, renamed), self.index.emit(code, renamed));
        let stops = code.with_int(Binary::Xor, word, -i64::from(self.idle_bit));
        let distance = self.stride.abs();
        let on_line = (0..64).step_by(distance as usize).fold(0u64, |bits, bit| bits | 1 << bit);
        let (ahead, on_line, zeros) = if self.stride > 0 {
            (code.binary(Binary::ShiftRight, stops, index), on_line, Op::TrailingZeros)
        } else {
            let to_top = code.binary(Binary::Subtract, Value::int(63), index);
            (
                code.binary(Binary::ShiftLeft, stops, to_top),
                on_line.reverse_bits(),
                Op::LeadingZeros,
            )
        };
        let ahead = code.with_int(Binary::And, ahead, on_line as i64);
        let bits = code.emit(zeros, &[ahead]);
        let trips = code.emit(Op::Quotient(Operands::Small), &[bits, Value::int(distance)]);
        let (toward, room) = match self.step {
            1 => (Binary::Add, code.binary(Binary::Subtract, Value::int(self.range.high), x)),
            _ => (Binary::Subtract, code.with_int(Binary::Subtract, x, self.range.low)),
        };
        let trips = code.binary(Binary::LeastUnsigned, trips, room);
        code.binary(toward, x, trips)
    }
}
