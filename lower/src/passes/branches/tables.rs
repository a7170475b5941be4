//! Turns a chain of `if`s that tests one number and gives constants into lookups. An arm may also
//! give a constant added to a value, if every arm adds to the same one.

use crate::analysis::cfg::Cfg;
use crate::analysis::definitions::Definitions;
use crate::ir::builder::{Appender, Emit};
use crate::ir::*;
use rustc_hash::FxHashSet;

/// Fewer are as fast as selects.
const LEAST_TESTS: usize = 3;
const MOST_ENTRIES: u64 = 256;
/// How far to look into the `and`s and `or`s that make up a condition.
const CONDITION_DEPTH: u32 = 8;

struct Table {
    key: Value,
    first: i64,
    /// `None` to return.
    join: Option<Block>,
    /// For each value given: what the entries are added to, and the entries. The last entry is for
    /// every key that has none.
    columns: Vec<(Option<Value>, Values)>,
}

struct Finder<'a> {
    function: &'a Function,
    cfg: &'a Cfg,
    definitions: Definitions<'a>,
    /// No block is walked twice, whether or not its chain becomes a table.
    seen: FxHashSet<Block>,
}

pub fn run(function: &mut Function) -> bool {
    let cfg = Cfg::new(function);
    let definitions = Definitions::new(function);
    let mut finder = Finder { function, cfg: &cfg, definitions, seen: FxHashSet::default() };
    let tables: Vec<_> =
        cfg.order.iter().filter_map(|&start| Some((start, finder.table(start)?))).collect();
    for (block, table) in &tables {
        let code =
            &mut Appender { site: function.blocks[*block].exit_site, function, block: *block };
        let values = table.look_up(code);
        function.blocks[*block].exit = match table.join {
            Some(join) => Exit::jump(join, &values),
            None => Exit::Return(values),
        };
    }
    !tables.is_empty()
}

impl Table {
    fn look_up(&self, code: &mut Appender) -> Values {
        let key = code.number(self.key);
        let from_zero = code.with_int(Binary::Subtract, key, self.first);
        let value = |(root, entries): &(Option<Value>, Values)| {
            let index = code.with_int(Binary::LeastUnsigned, from_zero, entries.len() as i64 - 1);
            let entry = code.emit(Op::Lookup, &[&[index], &entries[..]].concat());
            match *root {
                Some(root) if entries.iter().all(|entry| entry.constant() == Some(0)) => root,
                Some(root) => code.binary(Binary::Add, root, entry),
                None => entry,
            }
        };
        self.columns.iter().map(value).collect()
    }
}

/// Where an arm goes, and with what.
type Arm<'a> = (Option<Block>, &'a [Value]);

impl<'a> Finder<'a> {
    fn table(&mut self, start: Block) -> Option<Table> {
        let Exit::Branch(condition, _) = self.function.blocks[start].exit else { return None };
        let (mut key, mut bounds) = (None, Vec::new());
        if self.seen.contains(&start)
            || !self.tests_only(condition, &mut key, &mut bounds, CONDITION_DEPTH)
        {
            return None;
        }
        let (mut tests, mut inside) = (FxHashSet::default(), FxHashSet::default());
        let mut pending: Vec<&Edge> =
            self.function.blocks[start].exit.edges().iter().rev().collect();
        let mut joins = FxHashSet::default();
        while let Some(edge) = pending.pop() {
            let data = &self.function.blocks[edge.target];
            if self.is_private(edge.target) {
                inside.extend(data.definitions().map(Value::from));
                if let Exit::Branch(condition, edges) = &data.exit
                    && self.tests_only(*condition, &mut key, &mut bounds, CONDITION_DEPTH)
                {
                    tests.insert(edge.target);
                    self.seen.insert(edge.target);
                    pending.extend(edges.iter().rev());
                    continue;
                }
            }
            joins.insert(self.arm(edge).0);
            if joins.len() > 1 {
                return None;
            }
        }
        let (key, &first, &last) = (key?, bounds.iter().min()?, bounds.iter().max()?);
        if 1 + tests.len() < LEAST_TESTS || first.abs_diff(last) >= MOST_ENTRIES {
            return None;
        }
        let arm_for = |number: i64| {
            let mut block = start;
            loop {
                let Exit::Branch(condition, edges) = &self.function.blocks[block].exit else {
                    unreachable!()
                };
                let edge = &edges[usize::from(self.evaluate(*condition, number) == 0)];
                if !tests.contains(&edge.target) {
                    return self.arm(edge);
                }
                block = edge.target;
            }
        };
        let arms: Vec<Arm> = (first..=last.checked_add(1)?).map(arm_for).collect();
        let (join, given) = arm_for(first.checked_sub(1)?);
        let column = |index: usize| self.column(arms.iter().map(|arm| arm.1[index]), &inside);
        let columns = (0..given.len()).map(column).collect::<Option<_>>()?;
        (arms.last() == Some(&(join, given))).then_some(Table { key, first, join, columns })
    }

    fn column(
        &self,
        values: impl Iterator<Item = Value>,
        inside: &FxHashSet<Value>,
    ) -> Option<(Option<Value>, Values)> {
        let split = |value: Value| match self.definitions.split_offset(value) {
            (Value::Constant(..), _) => (None, value),
            (root, offset) => (Some(root), Value::int(offset)),
        };
        let (roots, entries): (Vec<_>, Values) = values.map(split).unzip();
        let is_usable = roots.iter().all(|root| *root == roots[0])
            && roots[0].is_none_or(|root| !inside.contains(&root))
            && entries.iter().all(|&entry| self.function.type_of(entry) != Ty::Board);
        is_usable.then_some((roots[0], entries))
    }

    /// Whether the block only does arithmetic, for the one edge that leads to it.
    fn is_private(&self, block: Block) -> bool {
        let data = &self.function.blocks[block];
        self.cfg.only_predecessor(block).is_some()
            && data.parameters.is_empty()
            && data.instructions.iter().all(|instruction| instruction.op.is_arithmetic())
    }

    fn arm(&self, edge: &'a Edge) -> Arm<'a> {
        match &self.function.blocks[edge.target].exit {
            Exit::Jump(onward) if self.is_private(edge.target) => {
                (Some(onward.target), &onward.arguments)
            }
            Exit::Return(values) if self.is_private(edge.target) => (None, values),
            _ => (Some(edge.target), &edge.arguments),
        }
    }

    /// Whether the condition only compares `key` with constants, which it adds to `bounds`.
    fn tests_only(
        &self,
        condition: Value,
        key: &mut Option<Value>,
        bounds: &mut Vec<i64>,
        depth: u32,
    ) -> bool {
        match self.definitions.of(condition).filter(|_| depth > 0) {
            Some((Op::Compare(comparison), &[left, Value::Constant(_, bound)])) => {
                let is_usable = !matches!(comparison, Comparison::Below | Comparison::NotBelow)
                    && *key.get_or_insert(left) == left;
                bounds.extend(is_usable.then_some(bound));
                is_usable
            }
            Some((Op::Binary(Binary::And | Binary::Or | Binary::Xor), parts)) => {
                parts.iter().all(|&part| {
                    part.constant().is_some() || self.tests_only(part, key, bounds, depth - 1)
                })
            }
            _ => false,
        }
    }

    fn evaluate(&self, condition: Value, key: i64) -> i64 {
        match self.definitions.of(condition) {
            Some((Op::Compare(comparison), &[_, Value::Constant(_, bound)])) => {
                comparison.holds(key, bound).into()
            }
            Some((Op::Binary(op), &[left, right])) => {
                op.apply(self.evaluate(left, key), self.evaluate(right, key))
            }
            _ => condition.constant().expect("`tests_only` accepted it"),
        }
    }
}
