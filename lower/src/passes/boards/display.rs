//! Drops the stores that remember a board where another must be placed before any is shown.

use crate::analysis::call_graph::CallGraph;
use crate::analysis::cfg::EdgeId;
use crate::analysis::effects::{Effect, Effects};
use crate::analysis::survey;
use crate::ir::{Block, BlockData, Exit, Function, FunctionId, Module, Op};
use crate::passes::duplicate::split_edge;
use cranelift_entity::SecondaryMap;

/// In each function, "seen" means that the board remembered at that point may yet be shown.
struct Display<'a> {
    effects: &'a Effects,
    /// Functions that place on every way to their return, before they read.
    always_places: SecondaryMap<FunctionId, bool>,
}

pub fn run(module: &mut Module) {
    let (graph, effects) = survey(module);
    let mut display = Display { effects: &effects, always_places: SecondaryMap::new() };
    for id in graph.callees_first() {
        display.always_places[id] =
            !display.seen_at_starts(&module.functions[id], true)[Function::ENTRY];
    }
    display.drop_unseen(module, &graph);
}

impl Display<'_> {
    fn drop_unseen(&self, module: &mut Module, graph: &CallGraph) {
        let mut seen_at_return: SecondaryMap<FunctionId, bool> = SecondaryMap::new();
        for group in graph.groups.iter().rev() {
            // Functions that call each other may return into one another.
            let at_return = group.iter().any(|&id| {
                seen_at_return[id]
                    || graph.is_recursive[id] && self.effects.of_function(id).has(Effect::TALKS)
            });
            for &id in group {
                let function = &mut module.functions[id];
                let at_starts = self.seen_at_starts(function, at_return);
                for data in function.blocks.values_mut() {
                    data.exit
                        .callee()
                        .into_iter()
                        .for_each(|callee| seen_at_return[callee] |= at_return);
                    let mut seen = self.seen_at_exit(data, &at_starts, at_return);
                    data.instructions.reverse();
                    data.instructions.retain(|instruction| {
                        let after = seen;
                        seen = self.seen_before(instruction.op, after);
                        instruction
                            .op
                            .callee()
                            .into_iter()
                            .for_each(|to| seen_at_return[to] |= after);
                        after || instruction.op != Op::Remember
                    });
                    data.instructions.reverse();
                }
                function
                    .blocks
                    .keys()
                    .for_each(|block| self.move_to_seeing_edge(function, block, &at_starts));
            }
        }
    }

    /// A loop that places on every trip then remembers its board once, on the way out.
    fn move_to_seeing_edge(
        &self,
        function: &mut Function,
        from: Block,
        at_starts: &SecondaryMap<Block, bool>,
    ) {
        let data = &mut function.blocks[from];
        let Exit::Branch(_, edges) = &data.exit else { return };
        let is_seen = edges.each_ref().map(|edge| at_starts[edge.target]);
        let last = data.instructions.iter().rposition(|i| !self.effects.of(i.op).is_repeatable());
        if let Some(at) =
            last.filter(|&at| data.instructions[at].op == Op::Remember && is_seen[0] != is_seen[1])
        {
            let remember = data.instructions.remove(at);
            let block = split_edge(function, EdgeId { from, index: is_seen[1].into() });
            function.blocks[block].instructions.push(remember);
        }
    }

    fn seen_at_starts(&self, function: &Function, at_return: bool) -> SecondaryMap<Block, bool> {
        let order = function.reverse_postorder();
        let mut at_starts = SecondaryMap::new();
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for &block in order.iter().rev() {
                let data = &function.blocks[block];
                let at_exit = self.seen_at_exit(data, &at_starts, at_return);
                let seen =
                    data.instructions.iter().rfold(at_exit, |seen, i| self.seen_before(i.op, seen));
                changed |= std::mem::replace(&mut at_starts[block], seen) != seen;
            }
        }
        at_starts
    }

    fn seen_at_exit(
        &self,
        data: &BlockData,
        at_starts: &SecondaryMap<Block, bool>,
        at_return: bool,
    ) -> bool {
        match &data.exit {
            Exit::Return(_) => at_return,
            Exit::TailCall(callee, _) => self.seen_before(Op::Call(*callee), at_return),
            exit => exit.edges().iter().any(|edge| at_starts[edge.target]),
        }
    }

    fn seen_before(&self, op: Op, after: bool) -> bool {
        match op {
            Op::Remember => false,
            Op::Call(callee) if self.always_places[callee] => false,
            _ => after || self.effects.of(op).has(Effect::TALKS),
        }
    }
}
