//! Who calls whom, among the functions that the entry reaches.

use crate::ir::{FunctionId, Module};
use cranelift_entity::{EntityRef, SecondaryMap};
use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::{DfsPostOrder, Walker};

pub struct CallGraph {
    /// Groups of functions that call each other. Callees come before their callers, and within
    /// a group the function that is entered first comes last.
    pub groups: Vec<Vec<FunctionId>>,
    /// An index into `groups`.
    pub group_of: SecondaryMap<FunctionId, usize>,
    pub is_recursive: SecondaryMap<FunctionId, bool>,
    pub call_counts: SecondaryMap<FunctionId, u32>,
}

impl CallGraph {
    pub fn new(module: &Module) -> Self {
        let node = |id: FunctionId| NodeIndex::new(id.index());
        let mut graph: DiGraph<(), ()> = DiGraph::new();
        for _ in module.functions.keys() {
            graph.add_node(());
        }
        for (id, function) in &module.functions {
            for callee in function.callees() {
                graph.add_edge(node(id), node(callee), ());
            }
        }

        let mut finished: SecondaryMap<FunctionId, Option<usize>> = SecondaryMap::new();
        let mut call_counts: SecondaryMap<FunctionId, u32> = SecondaryMap::new();
        let postorder = DfsPostOrder::new(&graph, node(module.entry)).iter(&graph);
        for (time, id) in postorder.map(|node| FunctionId::new(node.index())).enumerate() {
            finished[id] = Some(time);
            module.functions[id].callees().for_each(|callee| call_counts[callee] += 1);
        }

        let mut groups: Vec<Vec<FunctionId>> = Vec::new();
        let mut is_recursive = SecondaryMap::new();
        for nodes in kosaraju_scc(&graph) {
            let recursive = nodes.len() > 1 || graph.contains_edge(nodes[0], nodes[0]);
            let mut group: Vec<_> = nodes.iter().map(|n| FunctionId::new(n.index())).collect();
            group.iter().for_each(|&id| is_recursive[id] = recursive);
            group.sort_by_key(|&id| finished[id]);
            groups.extend(finished[group[0]].map(|_| group));
        }
        let group_of = (0..)
            .zip(&groups)
            .flat_map(|(at, group)| group.iter().map(move |&id| (id, at)))
            .collect();
        Self { groups, group_of, is_recursive, call_counts }
    }

    pub fn callees_first(&self) -> impl DoubleEndedIterator<Item = FunctionId> {
        self.groups.iter().flatten().copied()
    }
}
