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
    // For each node, how deep the open scope is by which a branch reaches it. A loop starts after
    // the block that leads to it has ended, so one number is enough.
    let mut levels = vec![0; nodes.len()];
    let (mut code, mut open_ends) = (Vec::new(), Vec::new());
    for (position, node) in nodes.into_iter().enumerate() {
        while let Some(scope) = scopes.pop_if(|scope| scope.start == position) {
            open_ends.push(scope.end);
            levels[if scope.repeats.is_some() { scope.start } else { scope.end }] = open_ends.len();
            code.push(
                scope.repeats.map_or(Op::Block, |has_dispatcher| Op::Loop { has_dispatcher }),
            );
        }
        let mut level = open_ends.len();
        for mut op in node {
            match op {
                Op::If => level += 1,
                Op::End => level -= 1,
                _ => op.targets().iter_mut().for_each(|target| *target = level - levels[*target]),
            }
            code.push(op);
        }
        while open_ends.pop_if(|end| *end == position + 1).is_some() {
            code.push(Op::End);
        }
    }
    code
}

/// The last is the first to open.
fn scopes(nodes: &mut [Vec<Op>], flow: &Flow) -> Vec<Scope> {
    let mut first_sources = vec![usize::MAX; nodes.len()];
    for (source, node) in nodes.iter_mut().enumerate() {
        for &mut target in node.iter_mut().flat_map(Op::targets) {
            first_sources[target] = first_sources[target].min(source);
        }
    }
    let loops = flow.loops.iter().rev().map(|cycle| Scope {
        start: cycle.nodes.start,
        end: cycle.nodes.end,
        repeats: Some(cycle.has_dispatcher),
    });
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
