//! Makes a nest of a loop that counts in several places, as one over rows and columns does, so that
//! what depends on the row alone can leave the inner loop.

use crate::analysis::cfg::{Cfg, EdgeId};
use crate::analysis::definitions::Definitions;
use crate::ir::{Block, Exit, Function, Value};
use crate::passes::duplicate::split_block;

const MOST_LEVELS: usize = 3;

pub fn run(function: &mut Function) -> bool {
    (0..MOST_LEVELS).take_while(|_| add_level(function)).count() > 0
}

fn add_level(function: &mut Function) -> bool {
    let (cfg, definitions) = (Cfg::new(function), Definitions::new(function));
    let find = |&header: &Block| Some((header, inner_edges(function, &cfg, &definitions, header)?));
    let nests: Vec<(Block, Vec<EdgeId>)> = cfg.order.iter().filter_map(find).collect();
    // Edges are redirected before any header is split, which may move the exit that holds them.
    let mut inner_headers = Vec::new();
    for (header, edges) in &nests {
        let inner = function.add_block(function.parameter_types(*header));
        edges.iter().for_each(|edge| edge.get_mut(function).target = inner);
        inner_headers.push(inner);
    }
    for (&(header, _), inner) in nests.iter().zip(inner_headers) {
        let body = split_block(function, header, 0);
        function.blocks[inner].exit = Exit::jump(body, &[]);
        let [outer_data, inner_data] =
            function.blocks.get_disjoint_mut([header, inner]).expect("the blocks differ");
        std::mem::swap(&mut outer_data.parameters, &mut inner_data.parameters);
        function.blocks[header].exit = Exit::jump(inner, &function.parameter_values(header));
    }
    !nests.is_empty()
}

/// The back edges that step a counter which the other back edges start afresh, if they all leave
/// some other variable alone.
fn inner_edges(
    function: &Function,
    cfg: &Cfg,
    definitions: &Definitions,
    header: Block,
) -> Option<Vec<EdgeId>> {
    let state = function.parameter_values(header);
    let sent = |edge: &EdgeId, index: usize| -> Value { edge.get(function).arguments[index] };
    cfg.back_edges(header).nth(1)?;
    (0..state.len()).find_map(|counter| {
        let (inner, outer): (Vec<EdgeId>, Vec<EdgeId>) = cfg
            .back_edges(header)
            .partition(|edge| definitions.split_offset(sent(edge, counter)).0 == state[counter]);
        let steps = inner.iter().any(|edge| sent(edge, counter) != state[counter]);
        let is_kept =
            |edges: &[EdgeId], at: usize| edges.iter().all(|edge| sent(edge, at) == state[at]);
        let has_outer_variable =
            || (0..state.len()).any(|at| is_kept(&inner, at) && !is_kept(&outer, at));
        (steps && has_outer_variable()).then_some(inner)
    })
}
