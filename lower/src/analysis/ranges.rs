//! The range of each operand in one function.
//!
//! It walks the dominator tree until the loops' variables stop growing. A growing bound is widened
//! to the next number that the variable is compared with, which finds `i == 16` as well as `i < 16`.

use super::cfg::Cfg;
use super::definitions::Definitions;
use super::interval::Interval;
use super::range_scope::RangeScope;
use crate::ir::Grid;
use crate::ir::{
    Binary, Block, Comparison, Edge, Exit, Function, Instruction, Op, Ty, Value, Variable,
};
use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

/// After this many walks, every loop variable that remains is given up on.
const MOST_WALKS: u32 = 24;

/// How far a counter that moves by one can get. At a step a cycle, it would take over four years.
const FURTHEST_COUNT: i64 = 1 << 59;

/// What holds in the whole program.
#[derive(Clone, Copy)]
pub struct Known<'a> {
    pub fields: &'a [Interval],
    pub grid: Grid,
}

#[derive(Clone, Default)]
pub struct Ranges {
    reached: SecondaryMap<Block, bool>,
    /// For each block that can run: the range of each argument of its instructions, in order,
    /// and then of its exit's operands. It ends early at a check that must fail.
    operands: SecondaryMap<Block, Vec<Interval>>,
    /// The range of each block parameter.
    pub parameters: SecondaryMap<Variable, Interval>,
    /// How much each loop variable changes in a trip.
    pub steps: SecondaryMap<Variable, Interval>,
    /// The numbers around those that each parameter is compared with.
    pub stops: SecondaryMap<Variable, Vec<i64>>,
}

impl Ranges {
    pub fn is_reached(&self, block: Block) -> bool {
        self.reached[block]
    }

    /// Hands out a block's operand ranges, so many at a time; `None` where control cannot come.
    pub fn reader<'a>(&'a self, block: Block) -> impl FnMut(usize) -> Option<&'a [Interval]> {
        let mut rest = Some(&self.operands[block][..]);
        move |count| {
            let split = rest?.split_at_checked(count);
            rest = split.map(|(_, rest)| rest);
            split.map(|(taken, _)| taken)
        }
    }
}

/// How a variable's range grows from one walk to the next.
#[derive(Clone, Copy, Default)]
pub struct Growth {
    pub range: Interval,
    steps: u32,
}

impl Growth {
    /// Whether it had to grow.
    pub fn include(&mut self, range: Interval, stops: &[i64]) -> bool {
        if self.range.join(range) == self.range {
            return false;
        }
        self.range = match self.steps {
            0 => self.range.join(range),
            1..8 => self.range.widen(range, stops),
            _ => self.range.widen(range, &[]),
        };
        self.steps += 1;
        true
    }
}

pub fn analyse(function: &Function, arguments: &[Interval], known: Known) -> Ranges {
    let (cfg, definitions) = (Cfg::new(function), Definitions::new(function));
    let headers = cfg.order.iter().filter(|&&block| cfg.is_loop_header(block));
    let carried: Vec<Variable> =
        headers.flat_map(|&header| function.blocks[header].parameters.clone()).collect();
    let mut growths: SecondaryMap<Variable, Growth> = SecondaryMap::new();
    for (counter, end) in likely_ends(function, &cfg, &definitions) {
        growths[counter].range = Interval::only(end);
    }
    let walk = |assumed: &dyn Fn(Variable) -> Interval| {
        let mut walk = Walk::new(function, &cfg, &definitions, known);
        function
            .parameters()
            .iter()
            .zip(arguments)
            .for_each(|(&p, &range)| walk.entering[p] = range);
        carried.iter().for_each(|&variable| walk.assumed[variable] = assumed(variable));
        walk.run()
    };
    for _ in 0..MOST_WALKS {
        let (ranges, repeating) = walk(&|variable| growths[variable].range);
        let mut grew = false;
        for &variable in &carried {
            let growth = &mut growths[variable];
            growth.range = growth.range.join(ranges.parameters[variable]);
            grew |= growth.include(repeating[variable], &ranges.stops[variable]);
        }
        if !grew {
            // The ranges are sound, so what they send round each loop is too, and may be tighter.
            return if carried.is_empty() {
                ranges
            } else {
                walk(&|variable| repeating[variable]).0
            };
        }
    }
    walk(&|_| Interval::FULL).0
}

/// A first guess at how far each counter goes. Without one, the code after a loop is not reached
/// until its counter has grown, and loops in a row would take their walks one after another.
fn likely_ends(
    function: &Function,
    cfg: &Cfg,
    definitions: &Definitions,
) -> FxHashMap<Variable, i64> {
    let mut rises: FxHashMap<Value, bool> = FxHashMap::default();
    for &header in &cfg.order {
        for edge in cfg.back_edges(header) {
            for (counter, &sent) in
                function.parameter_values(header).into_iter().zip(&edge.get(function).arguments)
            {
                let (root, step) = definitions.split_offset(sent);
                rises.extend((root == counter && step != 0).then_some((counter, step > 0)));
            }
        }
    }
    // The furthest number that it is compared with. Past an equality, nothing would stop it.
    let mut ends: FxHashMap<Variable, (bool, i64, i64)> = FxHashMap::default();
    for data in function.blocks.values() {
        if let Exit::Branch(condition, _) = data.exit
            && let Some((Op::Compare(comparison), &[left, Value::Constant(_, bound)])) =
                definitions.of(condition)
            && let (root @ Value::Variable(counter), offset) = definitions.split_offset(left)
            && let Some(&rises) = rises.get(&root)
            && !matches!(comparison, Comparison::Below | Comparison::NotBelow)
        {
            let end = bound
                .wrapping_sub(offset)
                .wrapping_sub((!rises && !comparison.is_equality()).into());
            let ranked = (comparison.is_equality(), if rises { end } else { !end }, end);
            ends.entry(counter).and_modify(|best| *best = ranked.max(*best)).or_insert(ranked);
        }
    }
    ends.into_iter().map(|(counter, (.., end))| (counter, end)).collect()
}

struct Walk<'a> {
    function: &'a Function,
    cfg: &'a Cfg,
    definitions: &'a Definitions<'a>,
    known: Known<'a>,
    scope: RangeScope<'a>,
    /// What each block parameter is sent along forward edges, and along back edges.
    entering: SecondaryMap<Variable, Interval>,
    repeating: SecondaryMap<Variable, Interval>,
    /// What this walk takes the back edges to send.
    assumed: SecondaryMap<Variable, Interval>,
    ranges: Ranges,
}

impl<'a> Walk<'a> {
    fn new(
        function: &'a Function,
        cfg: &'a Cfg,
        definitions: &'a Definitions,
        known: Known<'a>,
    ) -> Self {
        let (entering, repeating, assumed, ranges) = Default::default();
        let scope = RangeScope::new(definitions);
        Self { function, cfg, definitions, known, scope, entering, repeating, assumed, ranges }
    }

    fn run(mut self) -> (Ranges, SecondaryMap<Variable, Interval>) {
        self.ranges.reached[Function::ENTRY] = true;
        let mut marks = Vec::new();
        for &(block, depth) in &self.cfg.tree_order {
            if let Some(&mark) = marks.get(depth) {
                self.scope.rewind(mark);
                marks.truncate(depth);
            }
            marks.push(self.scope.mark());
            if self.ranges.reached[block] {
                self.block(block);
            }
        }
        (self.ranges, self.repeating)
    }

    fn block(&mut self, block: Block) {
        let data = &self.function.blocks[block];
        self.ranges.operands[block].reserve(3 * data.instructions.len() + 1);
        if let Some(edge) = self.cfg.only_entry(block)
            && let Exit::Branch(condition, _) = self.function.blocks[edge.from].exit
        {
            self.scope.assume(condition, edge.index == 0);
        }
        for (index, &parameter) in data.parameters.iter().enumerate() {
            let mut range = self.entering[parameter]
                .join(self.assumed[parameter])
                .meet(self.of_type(parameter));
            if self.counts_by_one(block, index) {
                let furthest = data.trip_limit.map_or(FURTHEST_COUNT, |trips| trips as i64);
                let travel = Interval::new(-furthest, furthest);
                range = range.meet(self.entering[parameter].binary(Binary::Add, travel));
            }
            self.scope.define(parameter, range);
            self.ranges.parameters[parameter] = range;
        }
        if !data.instructions.iter().all(|instruction| self.instruction(block, instruction)) {
            return;
        }
        self.observe(block, data.exit.operands());
        for (index, edge) in data.exit.edges().iter().enumerate() {
            let mark = self.scope.mark();
            if data
                .exit
                .operands()
                .iter()
                .all(|&condition| self.scope.assume(condition, index == 0))
            {
                self.follow(block, edge);
            }
            self.scope.rewind(mark);
        }
    }

    fn counts_by_one(&self, block: Block, index: usize) -> bool {
        let counter = self.function.blocks[block].parameters[index];
        !self.assumed[counter].is_empty()
            && self.cfg.back_edges(block).all(|edge| {
                let (root, step) =
                    self.definitions.split_offset(edge.get(self.function).arguments[index]);
                root == counter.into() && (-1..=1).contains(&step)
            })
    }

    fn follow(&mut self, from: Block, edge: &Edge) {
        self.ranges.reached[edge.target] = true;
        let is_back = self.cfg.dominates(edge.target, from);
        let parameters = &self.function.blocks[edge.target].parameters;
        for (&parameter, &argument) in parameters.iter().zip(&edge.arguments) {
            let range = self.scope.get(argument);
            if !is_back {
                self.entering[parameter] = self.entering[parameter].join(range);
                continue;
            }
            self.repeating[parameter] = self.repeating[parameter].join(range);
            let step = match self.definitions.split_offset(argument) {
                (root, offset) if root == parameter.into() => Interval::only(offset),
                _ => range.binary(Binary::Subtract, self.scope.get(parameter.into())),
            };
            self.ranges.steps[parameter] = self.ranges.steps[parameter].join(step);
        }
    }

    fn observe(&mut self, block: Block, values: &[Value]) -> SmallVec<[Interval; 3]> {
        let seen = &mut self.ranges.operands[block];
        seen.extend(values.iter().map(|&value| self.scope.get(value)));
        SmallVec::from_slice(&seen[seen.len() - values.len()..])
    }

    /// Whether control can go on after it.
    fn instruction(&mut self, block: Block, instruction: &Instruction) -> bool {
        let operands = self.observe(block, &instruction.arguments);
        if operands.iter().any(|range| range.is_empty()) {
            return false;
        }
        let grid = self.known.grid;
        let range = match (instruction.op, &operands[..]) {
            (Op::Check(_), _) => return self.scope.assume(instruction.arguments[0], true),
            (Op::Binary(op), &[left, right]) => left.binary(op, right),
            (Op::Quotient(_), &[left, right]) => left.quotient(right),
            (Op::Remainder(_), &[left, right]) => left.remainder(right),
            (Op::Compare(comparison), &[left, right]) => {
                // A check narrows its number wherever that lands, and its stops would only add walks.
                if comparison != Comparison::Below {
                    self.note_stops(instruction.arguments[0], right);
                    self.note_stops(instruction.arguments[1], left);
                }
                left.compare(comparison, right)
            }
            (Op::Select, &[condition, if_true, if_false]) => match condition.single() {
                Some(truth) => [if_false, if_true][truth as usize],
                None => if_true.join(if_false),
            },
            (Op::Number | Op::Tag, &[operand]) => operand,
            (Op::Lookup, [index, entries @ ..]) => {
                let reached =
                    entries.iter().zip(0..).filter(|&(_, at)| index.low <= at && at <= index.high);
                reached.fold(Interval::EMPTY, |all, (&entry, _)| all.join(entry))
            }
            (Op::Draw, &[bound]) => Interval::new(0, bound.high.max(1) - 1),
            (Op::CountOnes | Op::LeadingZeros | Op::TrailingZeros, _) => Interval::new(0, 64),
            (Op::Gather { symbols }, _) => Interval::new(0, i64::from(symbols) - 1),
            (Op::Count, _) => Interval::new(0, grid.cell_count()),
            (Op::LongestRun(_), _) => Interval::new(0, grid.width.max(grid.height)),
            (Op::Cell(field), _) => self.known.fields[field as usize],
            _ => Interval::FULL,
        };
        for &result in &instruction.results {
            self.scope.define(result, range.meet(self.of_type(result)));
        }
        true
    }

    fn note_stops(&mut self, compared: Value, with: Interval) {
        let (root, offset) = self.definitions.split_offset(compared);
        let (Some(variable), None) = (root.variable(), self.definitions.of(root)) else { return };
        let stops = &mut self.ranges.stops[variable];
        for end in [with.low, with.high].map(|end| end.wrapping_sub(offset)) {
            if stops.len() < 48
                && !stops.chunks(3).any(|around| around[1] == end)
                && end.unsigned_abs() < 1 << 62
            {
                stops.extend([end - 1, end, end + 1]);
            }
        }
    }

    fn of_type(&self, variable: Variable) -> Interval {
        match self.function.variables[variable] {
            Ty::Bool => Interval::BOOL,
            // A tag that was worked out ahead of its guard may be any number.
            Ty::Tag | Ty::Int | Ty::Board | Ty::Lanes(_) => Interval::FULL,
        }
    }
}
