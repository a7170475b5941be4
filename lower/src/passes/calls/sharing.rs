//! Which top-level values may be computed once and kept until the game ends.

use crate::analysis::call_graph::CallGraph;
use crate::analysis::cfg::Cfg;
use crate::analysis::effects::{Effect, Effects};
use crate::ir::{FunctionId, Module, Op, Ty};
use cranelift_entity::SecondaryMap;

/// What a use in a loop or a recursion counts for.
const MANY_RUNS: u32 = 64;
/// The memory that kept boards may take, for values that are used a few times and many times.
const ROOM_FOR_FEW: i64 = 16 << 20;
const ROOM_FOR_MANY: i64 = 128 << 20;

pub fn allowed(
    module: &Module,
    graph: &CallGraph,
    effects: &Effects,
) -> SecondaryMap<FunctionId, bool> {
    let mut allowed = SecondaryMap::new();
    let mut runs: SecondaryMap<FunctionId, u32> = SecondaryMap::new();
    runs[module.entry] = 1;
    let mut kept_bytes = 0;
    for id in graph.callees_first().rev() {
        let (function, effect) = (&module.functions[id], effects.of_function(id));
        if graph.is_recursive[id] {
            runs[id] = MANY_RUNS;
        } else if function.parameters().is_empty() && !effect.varies() {
            let boards = function.results.iter().filter(|&&ty| ty == Ty::Board).count();
            // One that places also keeps its last board, to show it again.
            let bytes =
                module.cell_bytes() * (boards as i64 + i64::from(effect.has(Effect::PLACES)));
            let room = if runs[id] < MANY_RUNS { ROOM_FOR_FEW } else { ROOM_FOR_MANY };
            if runs[id] > 1 && (bytes == 0 || kept_bytes + bytes <= room) {
                (allowed[id], runs[id]) = (true, 1);
                kept_bytes += bytes;
            }
        }
        let headers = Cfg::new(function).nearest_headers();
        for (block, data) in &function.blocks {
            let each = if headers[block].is_some() { MANY_RUNS } else { runs[id] };
            let ops = data.instructions.iter().map(|instruction| instruction.op);
            for callee in ops.filter_map(Op::callee).chain(data.exit.callee()) {
                runs[callee] = MANY_RUNS.min(runs[callee] + each);
            }
        }
    }
    allowed
}
