//! Lets a long loop move on to optimised code.
//!
//! A browser first compiles a function quickly, and optimises it once it is hot, but uses the new
//! code only from the next call. So in a function that is seldom called, each outermost loop now
//! and then saves its values, calls the function in tail position, and is resumed by that call. The
//! gap between such calls grows by an eighth each time, so they cost next to nothing.

use super::{Writer, signature_types};
use crate::wasm::code::{Local, Op};
use crate::wasm::flow::{Node, successors};
use cranelift_codegen::ir::{Block, Value, ValueDef};
use std::collections::BTreeSet;
use wasm_encoder::Instruction::*;
use wasm_encoder::ValType;

/// Each costs a pass over the function.
const MOST_LOOPS: usize = 32;

pub(super) struct Reentry {
    function: u32,
    /// Of the loop's first node.
    position: usize,
    live: Vec<Value>,
    /// A global: how many more trips than one lie between calls.
    gap: u32,
    trips_left: Local,
}

impl Writer<'_> {
    pub(super) fn plan_reentries(&mut self, function: u32) -> Vec<Reentry> {
        let flow = self.flow;
        let starts =
            flow.loops.iter().filter(|cycle| cycle.is_outermost).map(|cycle| cycle.nodes.start);
        let plan = |position: usize| {
            let Node::Block(header) = flow.nodes[position] else { return None };
            let (gap, trips_left) =
                (self.links.globals.add(ValType::I32), self.types.push(ValType::I32));
            Some(Reentry { function, position, live: self.live_into(header), gap, trips_left })
        };
        starts.filter_map(plan).take(MOST_LOOPS).collect()
    }

    /// Starts the function.
    pub(super) fn resume(&mut self, reentries: &[Reentry]) {
        for reentry in reentries {
            self.emit([GlobalGet(reentry.gap), I32Const(2), I32Add]);
            self.code.push(Op::Set(reentry.trips_left));
        }
        for Reentry { position, live, .. } in reentries {
            let resumed = self.links.globals.resumed_loop();
            self.emit([GlobalGet(resumed), I32Const(*position as i32), I32Eq]);
            self.code.push(Op::If);
            self.emit([I32Const(0), GlobalSet(resumed)]);
            for (at, &value) in live.iter().enumerate() {
                let (global, local) = (self.passing(at, value), self.local(value));
                self.code.extend([Op::Plain(GlobalGet(global)), Op::Set(local)]);
            }
            self.code.extend([Op::Branch(*position), Op::End]);
        }
    }

    /// Starts a node.
    pub(super) fn reenter(&mut self, reentries: &[Reentry]) {
        let Some(reentry) = reentries.iter().find(|reentry| reentry.position == self.position)
        else {
            return;
        };
        let (left, gap) = (reentry.trips_left, reentry.gap);
        self.code.push(Op::Get(left));
        self.emit([I32Const(1), I32Sub]);
        self.code.extend([
            Op::Set(left),
            Op::Get(left),
            Op::Plain(I32Eqz),
            Op::Hint(false),
            Op::If,
        ]);
        self.emit([GlobalGet(gap), GlobalGet(gap), I32Const(3), I32ShrU, I32Add]);
        // It wraps before it can reach -1, which would allow no trip.
        self.emit([I32Const(1), I32Add, I32Const(i32::MAX), I32And, GlobalSet(gap)]);
        for (at, &value) in reentry.live.iter().enumerate() {
            let global = self.passing(at, value);
            self.push(value);
            self.emit([GlobalSet(global)]);
        }
        let resumed = self.links.globals.resumed_loop();
        self.emit([I32Const(reentry.position as i32), GlobalSet(resumed)]);
        let [parameters, _] = signature_types(&self.function.signature);
        self.emit(parameters.into_iter().map(|ty| match ty {
            ValType::I32 => I32Const(0),
            ValType::I64 => I64Const(0),
            _ => V128Const(0),
        }));
        self.code.extend([Op::Plain(ReturnCall(reentry.function)), Op::End]);
    }

    /// The locals that hold something at the start of an outermost loop: its parameters, and those
    /// that are used in what it reaches but not defined there.
    fn live_into(&self, header: Block) -> Vec<Value> {
        let (dfg, layout) = (&self.function.dfg, &self.function.layout);
        let (mut reached, mut found) = (BTreeSet::from([header]), vec![header]);
        while let Some(block) = found.pop() {
            found.extend(successors(self.function, block).filter(|&target| reached.insert(target)));
        }
        let comes_before = |&value: &Value| {
            let home = match dfg.value_def(value) {
                ValueDef::Param(block, _) => Some(block),
                other => other.inst().and_then(|instruction| layout.inst_block(instruction)),
            };
            self.awaited(value).is_none() && home.is_some_and(|home| !reached.contains(&home))
        };
        let instructions = reached.iter().flat_map(|&block| layout.block_insts(block));
        let used = instructions.flat_map(|instruction| dfg.inst_values(instruction));
        let live: BTreeSet<Value> = used.filter(comes_before).collect();
        dfg.block_params(header).iter().copied().chain(live).collect()
    }
}
