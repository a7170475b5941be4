//! Joins the code of a function's nodes, inside the scopes that its branches need: a `loop` around
//! each loop, and a `block` that ends just before each node that is reached from further up.

use super::code::Op;
use super::flow::Flow;

#[derive(Clone, Copy)]
struct Scope {
    start: usize,
    end: usize,
    /// For a loop: whether it has a dispatcher.
    repeats: Option<bool>,
}

/// `nodes` has the code of each of the flow's nodes.
pub fn nest(mut nodes: Vec<Vec<Op>>, flow: &Flow) -> Vec<Op> {
    let mut scopes = scopes(&mut nodes, flow);
    // For each node, how deep the innermost open scope is by which a branch reaches it.
    let mut levels = vec![0; nodes.len()];
    let (mut code, mut open) = (Vec::new(), Vec::new());
    for (position, node) in nodes.into_iter().enumerate() {
        while let Some(scope) = scopes.pop_if(|scope| scope.start == position) {
            let target = if scope.repeats.is_some() { scope.start } else { scope.end };
            open.push((scope.end, target, levels[target]));
            levels[target] = open.len();
            code.push(
                scope.repeats.map_or(Op::Block, |has_dispatcher| Op::Loop { has_dispatcher }),
            );
        }
        let mut level = open.len();
        for mut op in node {
            match op {
                Op::If => level += 1,
                Op::End => level -= 1,
                _ => op.targets().iter_mut().for_each(|target| *target = level - levels[*target]),
            }
            code.push(op);
        }
        while let Some((_, target, outer)) = open.pop_if(|(end, ..)| *end == position + 1) {
            levels[target] = outer;
            code.push(Op::End);
        }
    }
    code
}

/// The last is the first to open.
fn scopes(nodes: &mut [Vec<Op>], flow: &Flow) -> Vec<Scope> {
    let mut first_sources = vec![usize::MAX; nodes.len()];
    let mut first_latches = first_sources.clone();
    for (source, node) in nodes.iter_mut().enumerate() {
        for &mut target in node.iter_mut().flat_map(Op::targets) {
            let firsts = if target <= source { &mut first_latches } else { &mut first_sources };
            firsts[target] = firsts[target].min(source);
        }
    }
    let loops = flow.loops.iter().rev().map(|cycle| Scope {
        start: cycle.nodes.start,
        end: cycle.nodes.end,
        repeats: Some(cycle.has_dispatcher),
    });
    let loops = short_ways(flow, &first_latches).chain(loops);
    let blocks = first_sources.into_iter().enumerate().filter(|&(end, start)| start < end);
    let blocks = blocks.map(|(end, start)| Scope { start, end, repeats: None });
    let mut scopes: Vec<Scope> = loops.chain(blocks).collect();
    scopes.sort_by_key(|scope| scope.end);

    // A block may start early, so it grows to hold each scope that it would otherwise cross.
    let mut outermost: Vec<Scope> = Vec::new();
    for scope in &mut scopes {
        while let Some(inner) = outermost.pop_if(|earlier| earlier.end > scope.start) {
            scope.start = scope.start.min(inner.start);
        }
        outermost.push(*scope);
    }
    scopes.sort_by_key(|scope| std::cmp::Reverse(scope.start));
    scopes
}

/// Where a trip can end early, as in a scan that skips most cells, that way is a loop of its own
/// inside the other. The browser then unrolls it, and keeps only its values in registers.
fn short_ways(flow: &Flow, first_latches: &[usize]) -> impl Iterator<Item = Scope> {
    flow.loops.iter().enumerate().filter_map(|(index, cycle)| {
        let (start, end) = (cycle.nodes.start, first_latches[cycle.nodes.start] + 1);
        let holds_loop = flow.loops.get(index + 1).is_some_and(|next| next.nodes.start < end);
        let is_short = 2 * (end - start) < cycle.nodes.len();
        let scope = Scope { start, end, repeats: Some(false) };
        (is_short && !holds_loop && !cycle.has_dispatcher).then_some(scope)
    })
}
