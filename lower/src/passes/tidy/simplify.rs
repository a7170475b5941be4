//! One walk down the dominator tree that folds, shares repeated work, and uses what the branches
//! and checks above have shown.

use super::fold::{self, Folder};
use crate::analysis::cfg::Cfg;
use crate::analysis::effects::{Effect, Effects};
use crate::ir::builder::Emit;
use crate::ir::*;
use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashMap;
use smallvec::smallvec;
use std::collections::hash_map::Entry;

/// How far to look into the `and`s and `or`s that make up a condition.
const CONDITION_DEPTH: u32 = 6;

/// A call that places boards leaves the display as it was if it is repeated straight away.
/// An era lasts while nothing is placed or read; work without effects has era 0.
type Key = (Op, Values, u32);

enum Undo {
    Available(Key),
    Fact(Variable),
}

struct Simplifier<'a> {
    function: &'a mut Function,
    effects: &'a Effects,
    cfg: &'a Cfg,
    replacements: SecondaryMap<Variable, Option<Value>>,
    definitions: SecondaryMap<Variable, Option<(Op, Values)>>,
    available: FxHashMap<Key, Values>,
    facts: SecondaryMap<Variable, Option<Value>>,
    undo: Vec<Undo>,
    /// The era at the end of each block that can run; 0 for the others.
    eras: SecondaryMap<Block, u32>,
    era: u32,
    last_era: u32,
    output: Vec<Instruction>,
    site: Site,
}

/// The function needs cleaning afterwards.
pub fn run(function: &mut Function, effects: &Effects) {
    let cfg = Cfg::new(function);
    // Each result that is kept is made afresh.
    let variables = 2 * function.variables.len();
    let mut simplifier = Simplifier {
        effects,
        cfg: &cfg,
        replacements: SecondaryMap::with_capacity(variables),
        definitions: SecondaryMap::with_capacity(variables),
        available: FxHashMap::default(),
        facts: SecondaryMap::with_capacity(variables),
        undo: Vec::new(),
        eras: SecondaryMap::with_capacity(function.blocks.len()),
        era: 0,
        last_era: 0,
        output: Vec::new(),
        site: Site::default(),
        function,
    };
    let mut marks = Vec::new();
    for &(block, depth) in &cfg.tree_order {
        if let Some(&mark) = marks.get(depth) {
            simplifier.rewind(mark);
            marks.truncate(depth);
        }
        marks.push(simplifier.undo.len());
        if simplifier.enter(block) {
            simplifier.block(block);
        }
    }
}

impl Simplifier<'_> {
    fn rewind(&mut self, mark: usize) {
        for undo in self.undo.drain(mark..) {
            match undo {
                Undo::Available(key) => drop(self.available.remove(&key)),
                Undo::Fact(variable) => self.facts[variable] = None,
            }
        }
    }

    /// Learns from the edges that still lead to the block. False if none does.
    fn enter(&mut self, block: Block) -> bool {
        self.begin_era();
        let sources = self.cfg.predecessors[block].iter().map(|edge| edge.from);
        let edges = sources.filter(|&from| self.eras[from] != 0);
        let edges = edges.flat_map(|from| self.function.blocks[from].exit.edges());
        let edges: Vec<&Edge> = edges.filter(|edge| edge.target == block).collect();
        let Some(first) = edges.first() else { return block == Function::ENTRY };
        if !self.cfg.is_loop_header(block) {
            for (index, &parameter) in self.function.blocks[block].parameters.iter().enumerate() {
                if edges.iter().all(|edge| edge.arguments[index] == first.arguments[index]) {
                    self.replacements[parameter] = Some(first.arguments[index]);
                }
            }
        }
        if let Some(edge) = self.cfg.only_predecessor(block) {
            self.era = self.eras[edge.from];
        }
        if let Some(edge) = self.cfg.only_entry(block)
            && let Exit::Branch(condition, [then, _]) = &self.function.blocks[edge.from].exit
        {
            self.assume(*condition, then.target == block, CONDITION_DEPTH);
        }
        true
    }

    fn block(&mut self, block: Block) {
        let instructions = std::mem::take(&mut self.function.blocks[block].instructions);
        let exit = std::mem::take(&mut self.function.blocks[block].exit);
        if instructions.into_iter().all(|instruction| self.instruction(instruction)) {
            self.function.blocks[block].exit = self.exit(exit);
        }
        self.function.blocks[block].instructions = std::mem::take(&mut self.output);
        self.eras[block] = self.era;
    }

    /// Whether control can go on after it.
    fn instruction(&mut self, mut instruction: Instruction) -> bool {
        self.site = instruction.site;
        instruction.arguments.iter_mut().for_each(|value| *value = self.sharpest(*value));
        let (op, arguments) = (instruction.op, &instruction.arguments);
        if let Op::Check(_) = op {
            let holds = arguments[0];
            self.assume(holds, true, CONDITION_DEPTH);
            self.output.extend((holds != Value::TRUE).then_some(instruction));
            return holds != Value::FALSE;
        }
        let known = match op {
            Op::Cell(field) => fold::cell(self, field, arguments).map(|cell| [cell][..].into()),
            Op::Quotient(_) | Op::Remainder(_) | Op::LongestRun(_) | Op::SameCells | Op::Lookup => {
                Some(smallvec![self.emit(op, arguments)])
            }
            _ if op.is_arithmetic() => Some(smallvec![self.emit(op, arguments)]),
            _ => None,
        };
        match known.or_else(|| self.earlier(op, arguments)) {
            Some(values) => {
                for (&result, value) in instruction.results.iter().zip(values) {
                    self.replacements[result] = Some(value);
                }
            }
            None => self.keep(instruction),
        }
        true
    }

    fn exit(&mut self, mut exit: Exit) -> Exit {
        exit.operands_mut().iter_mut().for_each(|value| *value = self.sharpest(*value));
        for value in exit.edges_mut().iter_mut().flat_map(|edge| &mut edge.arguments) {
            // A number that a branch has pinned down goes on as the variable, or it would look changed.
            let is_bool = self.function.type_of(*value) == Ty::Bool;
            *value = if is_bool { self.sharpest(*value) } else { self.replaced(*value) };
        }
        match exit {
            Exit::Branch(Value::TRUE, [taken, _]) | Exit::Branch(Value::FALSE, [_, taken]) => {
                Exit::Jump(taken)
            }
            Exit::Branch(condition, [then, otherwise]) => match self.definition(condition) {
                Some((Op::Binary(Binary::Xor), &[negated, Value::TRUE])) => {
                    Exit::Branch(negated, [otherwise, then])
                }
                _ => Exit::Branch(condition, [then, otherwise]),
            },
            Exit::TailCall(callee, ref arguments) => {
                self.earlier(Op::Call(callee), arguments).map_or(exit, Exit::Return)
            }
            _ => exit,
        }
    }

    fn key(&self, op: Op, arguments: &[Value]) -> Option<Key> {
        let effect = self.effects.of(op);
        let era = if effect.has(Effect::PLACES) { self.era } else { 0 };
        // Equations fill a new board in place, which a second use of it would prevent.
        let is_its_own =
            matches!(op, Op::NewBoard | Op::Unshare | Op::LoadNote(_) | Op::StoreNote(_));
        (!effect.varies() && !is_its_own).then(|| (op, Values::from_slice(arguments), era))
    }

    fn earlier(&self, op: Op, arguments: &[Value]) -> Option<Values> {
        self.available.get(&self.key(op, arguments)?).cloned()
    }

    fn keep(&mut self, instruction: Instruction) {
        let Instruction { op, arguments, results, .. } = &instruction;
        if !self.effects.of(*op).is_repeatable() {
            self.begin_era();
        }
        if let Some(key) = self.key(*op, arguments) {
            self.make_available(key, instruction.result_values());
        }
        if let ([result], None) = (&results[..], op.callee()) {
            self.definitions[*result] = Some((*op, Values::from_slice(arguments)));
        }
        self.output.push(instruction);
    }

    fn make_available(&mut self, key: Key, values: Values) {
        if let Entry::Vacant(place) =
            self.available.entry((key.0, Values::from_slice(&key.1), key.2))
        {
            place.insert(values);
            self.undo.push(Undo::Available(key));
        }
    }

    fn assume(&mut self, condition: Value, truth: bool, depth: u32) {
        self.learn(condition, Value::bool(truth));
        let Some((op, &[left, right])) = self.definition(condition).filter(|_| depth > 0) else {
            return;
        };
        match (op, truth) {
            (Op::Compare(comparison), _) => {
                let opposite = Op::Compare(comparison.negated());
                match self.earlier(opposite, &[left, right]) {
                    Some(values) => self.learn(values[0], Value::bool(!truth)),
                    None => {
                        let key = (opposite, [left, right][..].into(), 0);
                        self.make_available(key, [Value::bool(!truth)][..].into());
                    }
                }
                let holding = if truth { comparison } else { comparison.negated() };
                if holding == Comparison::Equal && right.constant().is_some() {
                    self.learn(left, right);
                }
            }
            (Op::Binary(Binary::And), true) | (Op::Binary(Binary::Or), false) => {
                [left, right].into_iter().for_each(|part| self.assume(part, truth, depth - 1));
            }
            (Op::Binary(Binary::Xor), _) if right == Value::TRUE => {
                self.assume(left, !truth, depth - 1)
            }
            _ => {}
        }
    }

    fn learn(&mut self, value: Value, constant: Value) {
        if let Some(variable) = value.variable().filter(|&variable| self.facts[variable].is_none())
        {
            self.facts[variable] = Some(constant);
            self.undo.push(Undo::Fact(variable));
        }
    }

    fn begin_era(&mut self) {
        self.last_era += 1;
        self.era = self.last_era;
    }

    fn replaced(&self, value: Value) -> Value {
        value.variable().and_then(|variable| self.replacements[variable]).unwrap_or(value)
    }

    fn sharpest(&self, value: Value) -> Value {
        let value = self.replaced(value);
        value.variable().and_then(|variable| self.facts[variable]).unwrap_or(value)
    }
}

impl Emit for Simplifier<'_> {
    fn function(&self) -> &Function {
        self.function
    }

    fn typed(&mut self, op: Op, arguments: &[Value], ty: Ty) -> Value {
        let mut arguments = Values::from_slice(arguments);
        arguments.iter_mut().for_each(|value| *value = self.sharpest(*value));
        if let Some(simpler) = fold::fold(self, op, &arguments) {
            return simpler;
        }
        if let Some(values) = self.earlier(op, &arguments) {
            return values[0];
        }
        let instruction = self.function.define(op, &arguments, ty, self.site);
        let result = instruction.results[0].into();
        self.keep(instruction);
        result
    }
}

impl Folder for Simplifier<'_> {
    fn definition(&self, value: Value) -> Option<(Op, &[Value])> {
        self.definitions[value.variable()?].as_ref().map(|(op, arguments)| (*op, &arguments[..]))
    }
}
